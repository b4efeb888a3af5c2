/** Writers of PNG and JPEG that share no code with libpng and libjpeg, and a reader of PNG. */
import { deflateSync, inflateSync } from "node:zlib";

const SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
/** The first column and row of each interlaced pass, and its steps. */
const PASSES = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

const word = (number: number) => [(number >>> 8) & 255, number & 255];
const long = (number: number) => [...word(number >>> 16), ...word(number)];
const bitsOf = (number: number, count: number) => number.toString(2).padStart(count, "0");
const packed = (bits: string, fill: string) =>
  (bits.match(/.{1,8}/g) ?? []).map((byte) => Number.parseInt(byte.padEnd(8, fill), 2));
const steps = (first: number, step: number, end: number) =>
  Array.from({ length: Math.max(0, Math.ceil((end - first) / step)) }, (_, index) => first + index * step);

function crc(bytes: Uint8Array) {
  let sum = ~0;
  for (const byte of bytes) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? 0xedb88320 : 0);
  }
  return ~sum;
}

export type Chunk = [name: string, data: Iterable<number>];

export function pngOf(chunks: Chunk[]) {
  const framed = chunks.map(([name, data]) => {
    const body = Buffer.from([...Buffer.from(name), ...data]);
    return Buffer.from([...long(body.length - 4), ...body, ...long(crc(body))]);
  });
  return Buffer.concat([SIGNATURE, ...framed]);
}

export function chunksOf(file: Buffer) {
  const chunks: [string, Buffer][] = [];
  for (let at = SIGNATURE.length; at < file.length; at += 12 + file.readUInt32BE(at)) {
    chunks.push([file.toString("latin1", at + 4, at + 8), file.subarray(at + 8, at + 8 + file.readUInt32BE(at))]);
  }
  return chunks;
}

export function pngHeader(width: number, height: number, depth = 8, type = 6, isInterlaced = false): Chunk {
  return ["IHDR", [...long(width), ...long(height), depth, type, 0, 0, Number(isInterlaced)]];
}

/** The samples are given by row, column and channel. */
export function encodePng(
  samples: number[][][],
  depth: number,
  type: number,
  isInterlaced = false,
  extras: Chunk[] = [],
) {
  const [width, height] = [samples[0].length, samples.length];
  const rows = (isInterlaced ? PASSES : [[0, 0, 1, 1]]).flatMap(([left, top, across, down]) =>
    steps(top, down, height).map((y) => steps(left, across, width).flatMap((x) => samples[y][x])),
  );
  const raw = rows
    .filter((row) => row.length > 0)
    .flatMap((row) => [0, ...packed(row.map((one) => bitsOf(one, depth)).join(""), "0")]);
  return pngOf([
    pngHeader(width, height, depth, type, isInterlaced),
    ...extras,
    ["IDAT", deflateSync(Buffer.from(raw))],
    ["IEND", []],
  ]);
}

/** For RGB and RGBA of 8 bits, without interlacing. */
export function decodePng(file: Buffer) {
  const chunks = chunksOf(file);
  const [width, height, channels] = [file.readUInt32BE(16), file.readUInt32BE(20), file[25] === 6 ? 4 : 3];
  const raw = inflateSync(Buffer.concat(chunks.filter(([name]) => name === "IDAT").map(([, data]) => data)));
  const stride = width * channels;
  const bytes = Buffer.alloc(stride * height);
  const at = (x: number, y: number) => (x < 0 || y < 0 ? 0 : bytes[y * stride + x]);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < stride; x++) {
      const [left, up, corner] = [at(x - channels, y), at(x, y - 1), at(x - channels, y - 1)];
      const distance = (value: number) => Math.abs(left + up - corner - value);
      const [nearest] = [left, up, corner].sort((a, b) => distance(a) - distance(b));
      bytes[y * stride + x] =
        raw[y * (stride + 1) + 1 + x] + [0, left, up, (left + up) >> 1, nearest][raw[y * (stride + 1)]];
    }
  }
  return { width, height, channels, bytes };
}

/** A row of flat blocks of 8 x 8 pixels, each given by its components. With scans it is progressive, and repeats its only one. */
export function encodeJpeg(blocks: number[][], { scans = 0, isAdobe = false } = {}) {
  const segment = (marker: number, data: number[]) => [0xff, marker, ...word(data.length + 2), ...data];
  const ids = blocks[0].map((_, index) => index + 1);
  const table = (id: number, length: number, symbols: number[]) =>
    segment(0xc4, [id, ...steps(1, 1, 17).map((one) => (one === length ? symbols.length : 0)), ...symbols]);
  const codes = blocks.flatMap((block, index) =>
    block.map((value, component) => {
      const change = value - (blocks[index - 1]?.[component] ?? 128);
      const size = 32 - Math.clz32(Math.abs(change));
      const digits = size === 0 ? "" : bitsOf(change < 0 ? change + 2 ** size - 1 : change, size);
      return bitsOf(size, 4) + digits + (scans ? "" : "0");
    }),
  );
  const scan = [
    ...segment(0xda, [ids.length, ...ids.flatMap((id) => [id, 0]), 0, scans ? 0 : 63, 0]),
    ...packed(codes.join(""), "1").flatMap((byte) => (byte === 0xff ? [byte, 0] : [byte])),
  ];
  return Buffer.from([
    ...[0xff, 0xd8],
    ...(isAdobe ? segment(0xee, [...Buffer.from("Adobe"), 0, 100, 0, 0, 0, 0, 0]) : []),
    ...segment(0xdb, [0, ...Array(64).fill(8)]),
    ...segment(scans ? 0xc2 : 0xc0, [
      8,
      ...word(8),
      ...word(8 * blocks.length),
      ids.length,
      ...ids.flatMap((id) => [id, 0x11, 0]),
    ]),
    ...table(0x00, 4, steps(0, 1, 12)),
    ...table(0x10, 1, [0]),
    ...Array(scans || 1)
      .fill(scan)
      .flat(),
    ...[0xff, 0xd9],
  ]);
}
