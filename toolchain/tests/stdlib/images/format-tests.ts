import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Test } from "uvu";
import * as assert from "uvu/assert";
import { execute } from "../../support/commands.ts";
import { has } from "../../support/peers.ts";
import { folderWith } from "../../support/project-fixture.ts";
import { Random } from "../../support/random.ts";
import { type Chunk, chunksOf, decodePng, encodeJpeg, encodePng, pngHeader, pngOf } from "./encoders.ts";

const random = new Random(1);
const times = <Item>(count: number, make: () => Item) => Array.from({ length: count }, make);
const noise = (width: number, height: number, channels: number, depth = 8) =>
  times(height, () => times(width, () => times(channels, () => random.below(2 ** depth))));
/** As the peer prints an image. */
const printed = (rgba: number[][][]) =>
  `${rgba[0].length} ${rgba.length} ${Buffer.from(rgba.flat(2)).toString("base64")}`;
const printedBlocks = (...colours: number[][]) =>
  printed(Array(8).fill(colours.flatMap((rgb) => Array(8).fill([...rgb, 255]))));

/** A file of each colour type and depth, plain and interlaced, with what it shows. */
function everyKindOfPng() {
  const kinds = { 0: [1, 2, 4, 8, 16], 2: [8, 16], 3: [1, 2, 4, 8], 4: [8, 16], 6: [8, 16] };
  const withDepths = Object.entries(kinds).flatMap(([type, depths]) => depths.map((depth) => [Number(type), depth]));
  return withDepths.flatMap(([type, depth]) =>
    [false, true].map((isInterlaced) => {
      const samples = noise(11, 9, { 2: 3, 4: 2, 6: 4 }[type] ?? 1, depth);
      const [palette] = noise(type === 3 ? 2 ** depth : 0, 1, 4);
      const extras: Chunk[] = [
        ["PLTE", palette.flatMap((entry) => entry.slice(0, 3))],
        ["tRNS", palette.map((entry) => entry[3])],
      ];
      const rgbaOf = (pixel: number[]) => {
        const [a, b, c, d] = pixel.map((sample) => Math.round((sample * 255) / (2 ** depth - 1)));
        return { 0: [a, a, a, 255], 2: [a, b, c, 255], 3: palette[pixel[0]], 4: [a, a, a, b] }[type] ?? [a, b, c, d];
      };
      const file = encodePng(samples, depth, type, isInterlaced, type === 3 ? extras : []);
      return { file, shown: printed(samples.map((row) => row.map(rgbaOf))) };
    }),
  );
}

function mutated(bytes: Buffer) {
  const copy = Buffer.from(bytes);
  for (let left = 1 + random.below(3); left > 0; left--)
    copy[random.below(copy.length)] = random.pick([0, 1, 255, random.below(256)]);
  return copy;
}

/** Its checksums are right, so the damage gets past them. */
function withMutatedChunk(file: Buffer) {
  const chunks = chunksOf(file);
  const chunk = random.pick(chunks);
  chunk[1] = mutated(chunk[1]);
  return pngOf(chunks);
}

export function testImageFormats(test: Test, peer: string) {
  async function decode(files: Buffer[], maxPixels = 100_000) {
    const stdin = files.map((file) => `${file.toString("base64")}\n`).join("");
    const { status, stdout, stderr } = await execute(peer, ["decode", String(maxPixels)], { stdin });
    assert.equal([status, stderr], [0, ""]);
    return stdout.split("\n").slice(0, -1);
  }
  const pngs = everyKindOfPng();
  const colours = [
    [76, 85, 255],
    [128, 128, 128],
  ];
  const jpegs = [
    { file: encodeJpeg([[0], [200], [255]]), shown: printedBlocks([0, 0, 0], [200, 200, 200], [255, 255, 255]) },
    { file: encodeJpeg(colours), shown: printedBlocks([254, 0, 0], [128, 128, 128]) },
    { file: encodeJpeg([colours[0]], { scans: 1 }), shown: printedBlocks([254, 0, 0]) },
    { file: encodeJpeg([[255, 0, 51, 200]], { isAdobe: true }), shown: printedBlocks([200, 0, 40]) },
    { file: encodeJpeg([[255, 0, 0, 55]]), shown: printedBlocks([0, 200, 200]) },
  ];
  const seeds = [...pngs, ...jpegs].map(({ file }) => file);

  test("every kind of PNG and JPEG gives its pixels", async () => {
    assert.equal(
      await decode(seeds),
      [...pngs, ...jpegs].map(({ shown }) => shown),
    );
  });

  test("a saved PNG holds the pixels, and has alpha only where it needs that", async () => {
    const folder = folderWith({});
    const [source, target] = [join(folder, "source"), join(folder, "target")];
    for (const [width, height, channels] of [
      [1, 1, 4],
      [1, 500, 3],
      [150, 100, 4],
    ]) {
      const samples = noise(width, height, channels);
      writeFileSync(source, encodePng(samples, 8, channels === 4 ? 6 : 2));
      await execute(peer, ["convert", source, target]);
      assert.equal(decodePng(readFileSync(target)), { width, height, channels, bytes: Buffer.from(samples.flat(2)) });
    }
  });

  test("a failure names the file, and leaves none", async () => {
    const cwd = folderWith({ text: "hello" });
    const failure = async (...args: string[]) => (await execute(peer, args, { cwd })).stderr;
    assert.match(await failure("convert", "text", "out"), "cannot load text: it is neither PNG nor JPEG");
    assert.match(await failure("convert", "gone", "out"), "cannot read gone: not found");
    assert.match(await failure("empty", "out"), "it has no pixels");
    assert.not.ok(existsSync(join(cwd, "out")));
  });

  test("too many pixels or scans are refused", async () => {
    const claim = (width: number, height: number) => pngOf([pngHeader(width, height), ["IDAT", []]]);
    const sizes = [
      [2 ** 31 - 1, 2 ** 31 - 1],
      [65536, 65536],
      [10_001, 10_000],
      [1_000_001, 1],
    ];
    assert.equal(
      await decode(
        sizes.map(([width, height]) => claim(width, height)),
        2 ** 31 - 1,
      ),
      sizes.map(([width, height]) => `cannot load the image: ${width} x ${height} pixels are too many`),
    );
    assert.equal(await decode([jpegs[0].file, jpegs[1].file, encodeJpeg(colours, { scans: 101 })], 128), [
      "cannot load the image: 24 x 8 pixels are too many",
      jpegs[1].shown,
      "cannot load the image: it has too many scans",
    ]);
  });

  test("a file that is cut anywhere throws, and so does a PNG with any bit changed", async () => {
    const [png] = seeds;
    const cut = [png, jpegs[1].file, jpegs[2].file].flatMap((file) =>
      [...file.keys()].map((length) => file.subarray(0, length)),
    );
    const changed = [...png.keys()].map((at) => Buffer.from(png).fill(png[at] ^ (1 << (at % 8)), at, at + 1));
    const results = await decode([...cut, ...changed]);
    assert.is(results.filter((result) => result.startsWith("cannot load")).length, cut.length + changed.length);
  });

  if (has("cjpeg", "djpeg")) {
    test("subsampled and progressive JPEG give the pixels that djpeg gives", async () => {
      const [width, height] = [37, 21];
      const input = Buffer.concat([
        Buffer.from(`P6 ${width} ${height} 255 `),
        Buffer.from(noise(width, height, 3).flat(2)),
      ]);
      for (const flags of ["-baseline", "-progressive", "-sample 4x1", "-restart 1", "-arithmetic", "-rgb"]) {
        const file = execFileSync("cjpeg", flags.split(" "), { input });
        const rgb = execFileSync("djpeg", { input: file }).subarray(-3 * width * height);
        const rgba = [...rgb].flatMap((value, at) => (at % 3 === 2 ? [value, 255] : [value]));
        assert.equal(await decode([file]), [`${width} ${height} ${Buffer.from(rgba).toString("base64")}`]);
        seeds.push(file, file, file);
      }
    });
  }

  test("a mutated file gives an image or an error", async () => {
    const count = 5000;
    const files = [
      ...times(count, () => mutated(random.pick(seeds))),
      ...times(count, () => withMutatedChunk(random.pick(pngs).file)),
    ];
    const results = await decode(files, 5000);
    assert.is(results.filter((result) => /^(cannot load the image: .|\d+ \d+ )/.test(result)).length, files.length);
  });
}
