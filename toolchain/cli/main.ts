import { CommanderError } from "commander";
import { HOST } from "../system/platform/host.ts";
import { defineCommands } from "./command-line.ts";
import { EXIT } from "./exit-status.ts";
import { reportFailure } from "./output/failure.ts";

HOST.processes.keepIgnoringSignals();

// A reader that has seen enough, such as `head`, is no failure.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

// Everything after "--" belongs to the user's program, even what looks like one of our options.
const given = process.argv.slice(2);
const divider = given.includes("--") ? given.indexOf("--") : given.length;

// Node.js ends when nothing is left to wait for, even if a configuration script has never settled.
function failAsUnsettled(): void {
  process.exitCode ??= EXIT.wrongCall;
}

process.once("beforeExit", failAsUnsettled);
defineCommands(given.slice(divider + 1))
  .parseAsync(given.slice(0, divider), { from: "user" })
  .catch((error: unknown) => {
    // commander has printed its own message.
    if (!(error instanceof CommanderError)) reportFailure(error);
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.success : EXIT.wrongCall;
  })
  .finally(() => {
    process.off("beforeExit", failAsUnsettled);
    // Left to itself, Node.js would first take its heap apart.
    process.once("beforeExit", () => process.exit());
  });
