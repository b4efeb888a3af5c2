import { test } from "uvu";
import { digestOf } from "../../system/digest.ts";
import { listCases, marked, readCase } from "../support/case-file.ts";
import { IS_FOR_WINDOWS, MATRIX, TARGET } from "../support/matrix.ts";
import { has, IS_THOROUGH } from "../support/peers.ts";
import { isLeftUnbuilt, runCase, type Setup } from "../support/run-case.ts";
import { sideBySide } from "../support/side-by-side.ts";

const COMPILERS = ["g++", "clang++"].filter((name) => has(name));
const EVERY_BUILD: Setup[] = COMPILERS.flatMap((cxx) => [false, true].map((release) => ({ cxx, release })));
/** One in four is a release, which takes longer. */
const QUICK_BUILDS = EVERY_BUILD.flatMap((setup) => (setup.release ? [setup] : [setup, setup, setup]));
const { SAPPEUR_TEST_CASES: filter = "" } = process.env;

/** A quick run builds a case at most once. Its name picks the build, so that the suite as a whole tries them all. */
function quickBuildOf(name: string): Setup {
  return QUICK_BUILDS[Number.parseInt(digestOf(name)[0], 16) % QUICK_BUILDS.length];
}

function setupsFor(name: string): Setup[] {
  if (MATRIX === "address" || MATRIX === "thread") return [{ cxx: COMPILERS[0], sanitize: MATRIX }];
  if (MATRIX === "split") return COMPILERS.map((cxx) => ({ cxx, release: true, splitsRelease: true }));
  if (TARGET || MATRIX === "portable") {
    const profiles = IS_THOROUGH ? [false, true] : [quickBuildOf(name).release];
    return profiles.map((release) => ({ target: TARGET, release }));
  }
  if (MATRIX === "full" || (IS_THOROUGH && name.startsWith("core/"))) return EVERY_BUILD;
  if (!IS_THOROUGH && !filter) return [quickBuildOf(name)];
  if (/threads|long-chain|stack-overflow/.test(name))
    return [
      ...EVERY_BUILD.slice(0, 2),
      { release: /reassigned/.test(name), sanitize: /threads/.test(name) ? "thread" : "address" },
    ];
  // The first and the last differ in both profile and compiler. Every fourth release has several units, as a large one would.
  return [EVERY_BUILD[0], { ...EVERY_BUILD[EVERY_BUILD.length - 1], splitsRelease: quickBuildOf(name).release }];
}

const add = sideBySide(test);
for (const name of listCases().filter((one) => new RegExp(filter).test(one))) {
  const given = readCase(name);
  if (given.needs && given.needs !== (IS_FOR_WINDOWS ? "Windows" : "POSIX")) continue;
  const isOnlyChecked = !filter && !MATRIX && isLeftUnbuilt(given);
  for (const setup of marked(given.files, "error").length > 0 ? [{}] : setupsFor(name)) {
    add(`${name} ${JSON.stringify(setup)}`, () => runCase(given, { ...setup, isOnlyChecked }));
  }
}

test.run();
