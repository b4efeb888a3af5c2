import { Command, InvalidArgumentError, Option } from "commander";
import { INSTALLATION } from "../project/installation.ts";
import { UsageError } from "../project/usage-error.ts";

const FOLDER = ["[dir]", "the project's folder (default: the project around the current folder)"] as const;

/** Only definitions stand here. A command's code is imported when it is called, which keeps start-up quick. */
export function defineCommands(programArguments: readonly string[]): Command {
  const sappeur = new Command("sappeur")
    .description("Checks, builds and runs programs in the Sappeur language.")
    .version(INSTALLATION.version, "-V, --version", "print the version")
    .helpOption("-h, --help", "print this help")
    .helpCommand("help [command]", "print a command's help")
    .configureOutput({ outputError: (text, write) => write(`sappeur: ${text}`) })
    .addHelpText("after", examplesText(["sappeur new demo", "sappeur run demo"]))
    .exitOverride();
  const command = (name: string, description: string, ...examples: string[]): Command =>
    sappeur.command(name).description(description).addHelpText("after", examplesText(examples));

  command("new", "start a project that runs and has one test", "sappeur new demo")
    .argument("<name>", "the folder to create")
    .action(async (name) => finish((await import("./commands/new.ts")).createProject(name)));

  command("check", "report errors, without a C++ compiler", "sappeur check", "sappeur check --format json")
    .argument(...FOLDER)
    .addOption(new Option("--format <format>", "json goes to stdout").choices(["text", "json"]).default("text"))
    .action(async (folder, flags) => finish(await (await import("./commands/check.ts")).check(folder, flags)));

  command("generate", "write the generic classes in use to generated/", "sappeur generate")
    .argument(...FOLDER)
    .action(async (folder) => finish(await (await import("./commands/generate.ts")).generate(folder)));

  return sappeur;
}

function finish(status: number): void {
  process.exitCode = status;
}

function examplesText(examples: readonly string[]): string {
  return `\n${examples.length > 1 ? "Examples" : "Example"}:\n${examples.map((line) => `  ${line}`).join("\n")}`;
}
