/**
 * Wine for the tests, apart from the user's own. A prefix takes 700 MB and some seconds to make, so all test processes
 * share one, which is kept. With its server running, a program starts in a tenth of the time.
 */
import { execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readlinkSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { digestOf } from "../../system/digest.ts";

/** The server ends by itself when it has had no program for this long, in case a test is killed. */
const IDLE_SECONDS = 600;
const LOCK_POLL_MS = 50;

export interface Wine {
  /** To be added to the environment of whatever starts a Windows program. */
  readonly env: Record<string, string>;
  /** The last user to call it ends the server, and with it every program that is left. */
  stop(): Promise<void>;
}

/** Several processes may call it at once. */
export async function startWine(): Promise<Wine> {
  const folder = sharedFolder();
  const env = {
    WINEPREFIX: join(folder, "prefix"),
    WINEDEBUG: "-all",
    // Wine would offer to download .NET and a browser, and add entries to the desktop's menu.
    WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe=",
    // Arguments and file names are read in the locale's encoding.
    LC_ALL: "C.UTF-8",
  };
  const users = join(folder, "users");
  const user = join(users, `${process.pid}-${randomUUID()}`);
  const isInUse = () => readdirSync(users).some((name) => isAlive(Number.parseInt(name, 10)));
  mkdirSync(users, { recursive: true });
  await whileLocked(folder, async () => {
    if (!isInUse()) await boot(env, join(folder, "is-ready"));
    writeFileSync(user, "");
  });
  const stop = () =>
    whileLocked(folder, async () => {
      rmSync(user, { force: true });
      if (!isInUse()) await endServer(env);
    });
  return { env, stop };
}

function sharedFolder(): string {
  const version = execFileSync("wine", ["--version"], { encoding: "utf8", stdio: "pipe" });
  return join(tmpdir(), `sappeur-wine-${userInfo().uid}-${digestOf(version).slice(0, 8)}`);
}

async function boot(env: Wine["env"], readyMark: string): Promise<void> {
  await endServer(env);
  const isNew = !existsSync(readyMark);
  if (isNew) rmSync(env.WINEPREFIX, { recursive: true, force: true });
  mkdirSync(env.WINEPREFIX, { recursive: true });
  const steps = [
    ["wineserver", `-p${IDLE_SECONDS}`],
    // The first program starts Wine's services, which would keep a test's pipes open.
    ["wineboot", ...(isNew ? ["--init"] : [])],
    // Node.js refuses an older Windows.
    ...(isNew ? [["wine", "winecfg", "-v", "win10"]] : []),
  ];
  for (const step of steps) {
    if (!(await succeeds(step, env))) throw new Error(`Wine could not be set up: ${step.join(" ")} failed.`);
  }
  writeFileSync(readyMark, "");
}

/** Both calls fail, harmlessly, if there is no server. */
async function endServer(env: Wine["env"]): Promise<void> {
  await succeeds(["wineserver", "--kill"], env);
  await succeeds(["wineserver", "--wait"], env);
}

async function succeeds([program, ...args]: string[], env: Wine["env"]): Promise<boolean> {
  const child = spawn(program, args, { env: { ...process.env, ...env }, stdio: "ignore", detached: true });
  const [status] = await once(child, "exit");
  return status === 0;
}

/** The lock is a link, because that gets its name and its content, the holder's process, in one step. */
async function whileLocked(folder: string, act: () => Promise<void>): Promise<void> {
  const lock = join(folder, "lock");
  while (!tryLocking(lock)) await sleep(LOCK_POLL_MS);
  try {
    await act();
  } finally {
    rmSync(lock, { force: true });
  }
}

function tryLocking(lock: string): boolean {
  try {
    symlinkSync(String(process.pid), lock);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  }
  try {
    if (!isAlive(Number(readlinkSync(lock)))) rmSync(lock);
  } catch {
    // Its holder has just let go.
  }
  return false;
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
