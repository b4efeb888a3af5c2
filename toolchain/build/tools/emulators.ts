/** Running a program that was built for another machine. */
import { HOST } from "../../system/platform/host.ts";
import { installHint } from "../../system/platform/install-hints.ts";
import { findProgram } from "../../system/processes/tools.ts";
import { UsageError } from "../../system/usage-error.ts";
import { isArm32, isIntel32, type Target, targetOf } from "./targets.ts";

/** qemu's names, where they differ from those of Node.js. */
const HOST_PROCESSORS: Readonly<Record<string, string>> = { x64: "x86_64", arm64: "aarch64", ia32: "i386" };
const WINE_PACKAGES = {
  apt: "wine wine64",
  dnf: "wine",
  apk: "wine",
  pacman: "wine",
  zypper: "wine",
  brew: "wine-stable",
};
const QEMU_PACKAGES = { apt: "qemu-user", dnf: "qemu-user", pacman: "qemu-user", zypper: "qemu-linux-user" };
const SYSTEM_NAMES: Readonly<Record<Target["system"], string>> = {
  linux: "Linux",
  darwin: "macOS",
  windows: "Windows",
  other: "its own system",
};

/** What must stand in front of a program to run it here. */
export function emulatorFor(triple: string | undefined): string[] {
  if (!triple) return [];
  const target = targetOf(triple);
  if (target.system === HOST.system) return target.system === "linux" ? qemuFor(target) : [];
  if (target.system === "windows") return startedWine();
  throw new UsageError(
    `A program for ${triple} runs only on ${SYSTEM_NAMES[target.system]}.`,
    "Use 'sappeur build' or 'sappeur package', and copy the result there.",
  );
}

function qemuFor(target: Target): string[] {
  const processor = isArm32(target) ? "arm" : isIntel32(target) ? "i386" : target.processor.replace("powerpc", "ppc");
  if (processor === (HOST_PROCESSORS[process.arch] ?? process.arch)) return [];
  const name = `qemu-${processor}`;
  const found = findProgram(name) ?? findProgram(`${name}-static`);
  if (found) return [found, "-L", `/usr/${target.triple}`];
  throw new UsageError(`Running a program for ${target.triple} needs ${name}.`, installHint(QEMU_PACKAGES));
}

function startedWine(): string[] {
  const wine = findProgram("wine") ?? findProgram("wine64");
  if (!wine) throw new UsageError("Running a Windows program needs Wine.", installHint(WINE_PACKAGES));
  const { WINEDEBUG, WINEDLLOVERRIDES, LC_ALL, LC_CTYPE, LANG } = process.env;
  const variables = [
    `WINEDEBUG=${WINEDEBUG ?? "-all"}`,
    // A new Wine would offer to download .NET and a browser.
    `WINEDLLOVERRIDES=${WINEDLLOVERRIDES ?? "mscoree,mshtml="}`,
    // Wine reads arguments and file names in the locale's encoding.
    ...(/utf-?8/i.test(LC_ALL || LC_CTYPE || LANG || "") ? [] : ["LC_ALL=C.UTF-8"]),
  ];
  // The first program sets Wine up and starts its services. They would print into our program's output, keep its pipes
  // open, and be ended with it.
  HOST.processes.runApart(["env", ...variables, wine, "cmd", "/c", "exit"]);
  return ["env", ...variables, wine];
}
