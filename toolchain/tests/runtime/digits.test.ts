import { test } from "uvu";
import { checkConversions } from "../fuzz/conversions.ts";
import { boundarySamples, checkDigits, randomSamples } from "../fuzz/digits.ts";
import { TARGET } from "../support/matrix.ts";
import { IS_THOROUGH } from "../support/peers.ts";

test("doubles and floats are written with the shortest digits, as JavaScript lays them out", () =>
  checkDigits([...boundarySamples(), ...randomSamples(IS_THOROUGH ? 100_000 : 4_000, 0)]));

test("numbers are written and read as printf and strtod do, ties, subnormals and long texts too", () =>
  checkConversions(IS_THOROUGH && !TARGET ? 200_000 : 10_000, 0, { target: TARGET }));

test.run();
