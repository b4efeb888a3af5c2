/** Runs each test file in a process of its own. uvu alone can exit with 0 after a failure, and waits for ever on a hang. */
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import pLimit from "p-limit";
import { bundle } from "../../scripts/bundle.ts";
import { withSlashes } from "../system/files/paths.ts";
import { HOST } from "../system/platform/host.ts";
import { bundleTests } from "./support/bundle-tests.ts";
import { SHARED_CACHE } from "./support/commands.ts";
import { IS_FOR_WINDOWS, TARGET } from "./support/matrix.ts";
import { startWine } from "./support/wine.ts";

const HERE = import.meta.dirname;
const FOLDER = resolve(process.env.SAPPEUR_TEST_FOLDER ?? HERE);
const LONGEST_SILENCE_MS = Number(process.env.SAPPEUR_TEST_TIMEOUT_MS ?? 300_000);
const LONGEST = /^(?:cases|docs|fuzz|stdlib|projects)\//;
const CASES = "cases/cases.test.ts";

mkdirSync(SHARED_CACHE, { recursive: true });
const BUNDLED = mkdtempSync(join(SHARED_CACHE, "files-"));
process.once("exit", () => rmSync(BUNDLED, { recursive: true }));

async function runFile(name: string, caseFilters: string[]) {
  const env = {
    ...process.env,
    XDG_CACHE_HOME: SHARED_CACHE,
    SAPPEUR_TEST_CASES: caseFilters.join("|"),
    ...(isSlow(name) && { SAPPEUR_TEST_ALL: "1" }),
  };
  const args = [join(FOLDER, name), join(BUNDLED, `${name}.mjs`)];
  const command = [process.execPath, "--enable-source-maps", join(BUNDLED, "run-file.mjs"), ...args];
  const { child, send } = HOST.processes.startGroup(command, { env, stdio: ["pipe", "pipe", "pipe", "ipc"] });
  const kill = () => child.exitCode === null && send("SIGKILL");
  process.once("exit", kill);
  let output = "";
  let counts = { passed: 0, failed: 1, missing: [], unfit: [] };
  const silence = setTimeout(() => {
    output += "\nA test hangs.";
    kill();
  }, LONGEST_SILENCE_MS);
  for (const stream of [child.stdout, child.stderr]) {
    stream?.on("data", (data) => {
      output += data;
      silence.refresh();
    });
  }
  child.on("message", (message) => {
    counts = message as typeof counts;
  });
  const start = performance.now();
  await once(child, "close");
  clearTimeout(silence);
  process.off("exit", kill);
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  console.log(`${counts.failed > 0 ? "FAIL" : "ok  "} ${name} (${counts.passed} passed, ${seconds} s)`);
  for (const reason of counts.unfit) console.log(`     Some were left out, since they need ${reason}.`);
  if (counts.failed > 0) console.log(output);
  return counts;
}

/** A file that can't run on every system says so in its first line, as "// Needs POSIX: why" or "// Needs Linux: why". */
function fitsHost(name: string): boolean {
  const [, need, why] = /^\/\/ Needs (POSIX|Linux): (.*)/.exec(readFileSync(join(FOLDER, name), "utf8")) ?? [];
  const fits = !need || (need === "Linux" ? HOST.system === "linux" : HOST.system !== "windows");
  if (!fits) console.log(`skip ${name} (it needs ${need}: ${why.replace(/\.$/, "")})`);
  return fits;
}

/** A file that starts with "// Slow: why" runs only in a thorough run, or when it is asked for by name. Then it is thorough. */
function isSlow(name: string): boolean {
  return /^(?:\/\/ .*\n)?\/\/ Slow: /.test(readFileSync(join(FOLDER, name), "utf8"));
}

for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

if (FOLDER === HERE) await bundle(join(SHARED_CACHE, "bundle"));

// A filter that matches no file's name chooses cases.
const filters = process.argv.slice(2);
const all = readdirSync(FOLDER, { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".test.ts"))
  .map(withSlashes)
  .sort();
const caseFilters = filters.filter((filter) => !all.some((name) => name.includes(filter)));
const isChosen = (name: string) =>
  filters.length === 0 || filters.some((filter) => name.includes(filter)) || (name === CASES && caseFilters.length > 0);
// The longest start first, so that no core idles at the end.
const chosen = all
  .filter(isChosen)
  .filter((name) => filters.length > 0 || process.env.SAPPEUR_TEST_ALL || !isSlow(name))
  .filter(fitsHost)
  .sort((a, b) => Number(LONGEST.test(b)) - Number(LONGEST.test(a)));
const entries = Object.fromEntries(chosen.map((name) => [name, join(FOLDER, name)]));
await bundleTests({ ...entries, "run-file": join(HERE, "support/run-file.ts") }, BUNDLED);
const wine = TARGET && IS_FOR_WINDOWS && HOST.system !== "windows" ? await startWine() : undefined;
Object.assign(process.env, wine?.env);
const results = await pLimit(availableParallelism()).map(chosen, (name) => runFile(name, caseFilters));
await wine?.stop();
const passed = results.reduce((sum, counts) => sum + counts.passed, 0);
const failed = results.reduce((sum, counts) => sum + counts.failed, 0);
const missing = [...new Set(results.flatMap((counts) => counts.missing))];
if (missing.length > 0)
  console.log(`Some tests were left out for want of ${missing.join(", ")}; .ci/run installs these.`);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 || passed === 0 || (missing.length > 0 && process.env.SAPPEUR_TEST_ALL) ? 1 : 0;
