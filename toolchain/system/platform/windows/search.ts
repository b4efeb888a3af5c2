import { win32 } from "node:path";
import { isFile } from "../../files/paths.ts";

/** PATHEXT also lists scripts, such as .js, which only a shell could start. */
const STARTABLE = [".com", ".exe", ".bat", ".cmd"];

function isStartable(path: string): boolean {
  return STARTABLE.includes(win32.extname(path).toLowerCase());
}

export function isExecutable(path: string): boolean {
  return isStartable(path) && isFile(path);
}

/** Unlike cmd.exe it does not try the working folder first, where a project could have put a g++.exe. */
export function placesOf(name: string, base: string, { PATH = "", PATHEXT } = process.env): string[] {
  const listed = PATHEXT?.toLowerCase().split(";") ?? STARTABLE;
  const names = isStartable(name) ? [name] : listed.filter((one) => STARTABLE.includes(one)).map((one) => name + one);
  const onPath = (PATH.match(/(?:"[^"]*"|[^;])+/g) ?? []).map((folder) => folder.replaceAll('"', ""));
  const folders = /[\\/:]/.test(name) ? [""] : onPath;
  return folders.flatMap((folder) => names.map((one) => win32.resolve(base, folder, one)));
}
