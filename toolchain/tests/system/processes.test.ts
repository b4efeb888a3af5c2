// Needs Linux: it looks at signals and terminals through /proc.

import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { join as joinWords } from "shlex";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { PROC_TABLE } from "../../system/platform/linux/proc.ts";
import { runTool } from "../../system/processes/tools.ts";
import { SAPPEUR, start } from "../support/commands.ts";
import { withVariables } from "../support/environment.ts";
import { has } from "../support/peers.ts";
import { folderWith, MAIN } from "../support/project-fixture.ts";

const COMMAND = joinWords([process.execPath, ...SAPPEUR]);
/** The program becomes a shell script, so that one build serves every test. */
const cwd = folderWith({
  ...MAIN,
  "Main.ai": 'int Main::main() { inline_cpp[[ execlp("sh", "sh", "program.txt", nullptr); ]] return 1; }',
});
const setProgram = (script: string) => writeFileSync(join(cwd, "program.txt"), script);

test("no shell's start-up code reaches a tool, and its arguments arrive as they are", async () => {
  const home = folderWith({ ".bashrc": "echo noise", tool: '#!/bin/bash\nprintf "[%s]" "$@"\n' });
  chmodSync(join(home, "tool"), 0o755);
  const variables = {
    HOME: home,
    SHLVL: "0",
    BASH_ENV: join(home, ".bashrc"),
    SHELLOPTS: "xtrace",
    "BASH_FUNC_printf%%": "() { echo noise; }",
  };
  const { output } = await withVariables(variables, () => runTool([join(home, "tool"), "", "$HOME *", "a\nb"], home));
  assert.is(output, "[][$HOME *][a\nb]");
  assert.match((await runTool([join(home, "none")], home)).output, "could not be started: no such file");
});

test("a signal that the caller ignores is ignored by the program, and any other reaches it", async () => {
  setProgram('echo "<$PPID>"; read line; echo survived');
  const outcomeOf = async (script: string, signal: NodeJS.Signals) => {
    const { child, until, ended } = start("bash", ["-c", `${script}; exit $?`], { cwd });
    await until("stdout", "<");
    process.kill(Number(await until("stdout", ">")), signal);
    await sleep(200);
    child.stdin.end("\n");
    const { status, stdout } = await ended;
    return `${status} ${stdout.trim()}`;
  };
  const outcomes = await Promise.all([
    outcomeOf(`nohup ${COMMAND} run`, "SIGHUP"),
    outcomeOf(`trap '' TERM; ${COMMAND} run`, "SIGTERM"),
    outcomeOf(`trap '' HUP; ${COMMAND} run`, "SIGUSR2"),
  ]);
  assert.equal(outcomes, ["0 survived", "0 survived", "140 "]);
});

if (has("script")) {
  /** An interactive shell on a terminal of its own. dash never resets the terminal's modes itself. */
  const inTerminal = async (use) => {
    const env = { SHELL: "/bin/sh", PS1: "ready> ", ENV: undefined };
    const { child, until, ended } = start("script", ["-qec", "exec dash -i", "/dev/null"], { cwd, env });
    try {
      await until("stdout", "ready> ");
      await use({ type: (text: string) => child.stdin.write(text), shows: (text: string) => until("stdout", text) });
    } finally {
      child.kill("SIGKILL");
      await ended;
    }
  };
  const REPORT_ECHO = 'echo "<$(stty -a < /dev/tty | grep -ow -- "-\\?echo")>"';

  test("under a watch the program has the terminal and job control, and leaves neither modes nor processes", () =>
    inTerminal(async ({ type, shows }) => {
      setProgram(`${REPORT_ECHO}; stty -echo; (trap '' INT; sleep 100 & echo "orphan $!.")
        while read line; do echo "got $line"; done`);
      const orphan = async () => Number(await shows("orphan ").then(() => shows(".")));
      const isGone = (pid: number) => PROC_TABLE.statusOf(pid)?.hasEnded ?? true;
      type(`${COMMAND} watch --run\n`);
      await shows("<echo>");
      const first = await orphan();
      type("\x1a");
      await shows("ready> ");
      type("fg\nhello\n");
      await shows("got hello");

      writeFileSync(join(cwd, "Main.ai"), `${readFileSync(join(cwd, "Main.ai"))}\n`);
      await shows("<echo>");
      const second = await orphan();
      assert.ok(isGone(first));
      type("\x03");
      await shows("ready> ");
      assert.ok(isGone(second));
      type(`${REPORT_ECHO}\n`);
      await shows("<echo>");
    }));

  test("a run stops only when its program does, and restores the terminal after Ctrl-C", () =>
    inTerminal(async ({ type, shows }) => {
      setProgram(
        `trap '' TSTP; stty -echo; echo started; read line; echo "got $line"; kill -STOP $$; echo again; exec sleep 100`,
      );
      type(`${COMMAND} run\n`);
      await shows("started");
      type("\x1ahello\n");
      await shows("got hello");
      await shows("ready> ");
      type("fg\n");
      await shows("again");
      type("\x03");
      await shows("ready> ");
      type(`${REPORT_ECHO}\n`);
      await shows("<echo>");
    }));
}

test.run();
