import type { PackageManager } from "../platform.ts";

const MANAGERS: ReadonlyMap<string, PackageManager> = new Map([
  ["debian", "apt"],
  ["ubuntu", "apt"],
  ["fedora", "dnf"],
  ["rhel", "dnf"],
  ["alpine", "apk"],
  ["arch", "pacman"],
  ["suse", "zypper"],
  ["opensuse", "zypper"],
]);

/** From the text of os-release(5), in which a distribution names itself and those that it is derived from. */
export function managersOf(osRelease: string): PackageManager[] {
  const lists = [...osRelease.matchAll(/^ID(?:_LIKE)?=["']?([^"'\n]*)/gm)];
  const names = lists.flatMap(([, list = ""]) => list.split(" "));
  return names.flatMap((name) => MANAGERS.get(name) ?? []).slice(0, 1);
}
