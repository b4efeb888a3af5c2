import { HOST } from "./host.ts";
import type { PackageManager } from "./platform.ts";

/** What one thing is called by each manager that has it. For MSYS2 the name lacks its prefix, as in "gcc". */
export type Packages = Readonly<Partial<Record<PackageManager, string>>>;

const COMMANDS: Readonly<Record<PackageManager, (name: string) => string>> = {
  apt: (name) => `apt install ${name}`,
  dnf: (name) => `dnf install ${name}`,
  apk: (name) => `apk add ${name}`,
  pacman: (name) => `pacman -S ${name}`,
  zypper: (name) => `zypper install ${name}`,
  // It has one package only.
  xcode: () => "xcode-select --install",
  brew: (name) => `brew install ${name}`,
  winget: (name) => `winget install ${name}`,
  msys2: (names) => `pacman -S ${names.replace(/\S+/g, (name) => `${msys2Prefix()}-${name}`)} (in MSYS2)`,
};

function msys2Prefix(): string {
  return process.env.MINGW_PACKAGE_PREFIX ?? "mingw-w64-ucrt-x86_64";
}

export const COMPILER_PACKAGES: Packages = {
  apt: "g++",
  dnf: "gcc-c++",
  apk: "g++",
  pacman: "gcc",
  zypper: "gcc-c++",
  xcode: "Command Line Tools",
  winget: "BrechtSanders.WinLibs.POSIX.UCRT",
  msys2: "gcc",
};

export const PKG_CONFIG_PACKAGES: Packages = {
  apt: "pkgconf",
  dnf: "pkgconf-pkg-config",
  apk: "pkgconf",
  pacman: "pkgconf",
  zypper: "pkgconf-pkg-config",
  brew: "pkgconf",
  msys2: "pkgconf",
};

/** Says how to get something on this system. It ends in a command, so it belongs at the end of a hint. */
export function installHint(packages: Packages, managers = HOST.packageManagers()): string {
  const commands = managers.flatMap((manager) => {
    const name = packages[manager];
    return name === undefined ? [] : COMMANDS[manager](name);
  });
  if (commands.length > 0) return `To install it: ${commands.join(", or ")}`;
  return packages.apt ? `Install it. Debian calls its package ${packages.apt}.` : "Install it.";
}
