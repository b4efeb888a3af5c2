import { Command, InvalidArgumentError, Option } from "commander";
import { INSTALLATION } from "../system/installation.ts";
import { UsageError } from "../system/usage-error.ts";

const FOLDER = ["[dir]", "the project's folder (default: the project around the current folder)"] as const;
const TARGET = ["--target <triple>", "build for another machine, such as aarch64-linux-gnu"] as const;
const STATIC = ["--static", "link statically"] as const;
const FILTER = ["--filter <text>", "run only the tests whose Class::method holds this text"] as const;
const USAGE_WITH_ARGUMENTS = "[options] [dir] [-- arguments for the program]";

/** Only definitions stand here. A command's code is imported when it is called, which keeps start-up quick. */
export function defineCommands(programArguments: readonly string[]): Command {
  const sappeur = new Command("sappeur")
    .description("Checks, builds and runs programs in the Sappeur language.")
    .version(INSTALLATION.version, "-V, --version", "print the version")
    .helpOption("-h, --help", "print this help")
    .helpCommand("help [command]", "print a command's help")
    .configureOutput({ outputError: (text, write) => write(`sappeur: ${withHint(text)}`) })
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
    .option("--tests", "also check tests/, and need no Main")
    .option("--portable", "also warn of what the original compiler would refuse")
    .action(async (folder, flags) => finish(await (await import("./commands/check.ts")).check(folder, flags)));

  const buildCommand = (name: string, description: string, ...examples: string[]): Command =>
    command(name, description, ...examples)
      .argument(...FOLDER)
      .option("--release", "optimise; every check stays")
      .addOption(new Option("--sanitize <kind>", "build with a sanitizer").choices(["address", "thread"]))
      .option("--leaks", "at the program's end, name the objects that are lost in cycles")
      .option("--trap-unsafe", "put a trap in the place of each of the project's inline C++ statements")
      .option(...TARGET, parseTriple)
      .option(...STATIC)
      .option("--launcher <command>", "put ccache, sccache or distcc in front of the compiler")
      .option("--explain", "say why each piece is rebuilt")
      .option("--timings", "write a trace of the build, which Perfetto opens")
      .option("-o, --output <file>", "write the program to this file")
      .option("-j, --jobs <count>", "compilers to run at once (default: one more than there are cores)", parseCount);

  buildCommand("build", "compile the program", "sappeur build", "sappeur build --release -o demo")
    .addOption(
      new Option("--emit <form>", "print the project's methods in this form, and compile nothing")
        .choices(["lowered"])
        .conflicts("output"),
    )
    .action(async (folder, flags) => finish(await (await import("./commands/build.ts")).build(folder, flags)));

  buildCommand("run", "build the program and run it", "sappeur run", "sappeur run --release -- input.txt")
    .usage(USAGE_WITH_ARGUMENTS)
    .action(async (folder, flags) =>
      finish(await (await import("./commands/run.ts")).run(folder, flags, programArguments)),
    );

  buildCommand("watch", "build again on every change", "sappeur watch --check", "sappeur watch --run -- input.txt")
    .usage(USAGE_WITH_ARGUMENTS)
    .option("--run", "restart the program after each build")
    .addOption(new Option("--check", "only check, without a C++ compiler").conflicts("run"))
    .addOption(new Option("--test", "run the tests after each build").conflicts(["run", "check"]))
    .option(...FILTER)
    .addOption(timeoutOption())
    .option("--poll", "look for changes at intervals, where the file system sends no events")
    .action(async (folder, flags) =>
      finish(await (await import("./commands/watch.ts")).watch(folder, flags, programArguments)),
    );

  buildCommand(
    "test",
    "run each test in tests/, in a process of its own",
    "sappeur test",
    "sappeur test --filter Greeter --junit report.xml",
  )
    .option(...FILTER)
    .addOption(timeoutOption())
    .option("--junit <file>", "also write the results as JUnit XML")
    .action(async (folder, flags) => finish(await (await import("./commands/test.ts")).test(folder, flags)));

  command(
    "package",
    "build a release, and pack it with its data files",
    "sappeur package",
    "sappeur package --format deb --static",
  )
    .argument(...FOLDER)
    .addOption(
      new Option("--format <format>", "source is C++ with a Makefile (default: zip for Windows, else tar)").choices([
        "tar",
        "zip",
        "deb",
        "source",
      ]),
    )
    .option(...TARGET, parseTriple)
    .option(...STATIC)
    .option("-o, --output <path>", "a file, or an existing folder (default: build/package/)")
    .action(async (folder, flags) => finish(await (await import("./commands/package.ts")).pack(folder, flags)));

  command(
    "cc",
    "compile and link as a C compiler does, for a Makefile",
    "sappeur cc -c Main.ai",
    "sappeur cc -O2 Main.o Shapes.o -lm -o demo",
  )
    .argument(
      "[inputs...]",
      ".ai, .cpp, .o and .a files, with the flags -c -o -E -I -L -l -D -U -g -O -MD -Wc, -Wl, and --save-temps",
    )
    .allowUnknownOption()
    .action(async (words) => finish(await (await import("./commands/cc.ts")).cc(words)));

  command("generate", "write the generic classes in use to generated/", "sappeur generate")
    .argument(...FOLDER)
    .addOption(new Option("--add <name>", "record one more instance in the configuration").conflicts(["list", "check"]))
    .addOption(new Option("--list", "print the templates, and the instances in use").conflicts("check"))
    .option("--check", "fail if generated/ is not up to date, and write nothing")
    .action(async (folder, flags) => finish(await (await import("./commands/generate.ts")).generate(folder, flags)));

  command("migrate", "turn .m4 files and old scripts into templates and a configuration", "sappeur migrate --dry-run")
    .argument(...FOLDER)
    .option("--dry-run", "show the plan, and write nothing")
    .action(async (folder, flags) => finish(await (await import("./commands/migrate.ts")).migrate(folder, flags)));

  command("audit", "list the project's unsafe code", "sappeur audit", "sappeur audit --check --format sarif")
    .argument(...FOLDER)
    .addOption(new Option("--format <format>", "of the list").choices(["text", "json", "sarif"]).default("text"))
    .option("--accept", "record all of it as reviewed, in sappeur.audit.json")
    .addOption(new Option("--check", "fail if any of it is new or changed since --accept").conflicts("accept"))
    .action(async (folder, flags) => finish(await (await import("./commands/audit.ts")).audit(folder, flags)));

  command("fmt", "format .ad and .ai files", "sappeur fmt", "sappeur fmt --check src")
    .argument("[paths...]", "files and folders (default: the project around the current folder)")
    .option("--check", "fail if a file would change, and write nothing")
    .action(async (paths, flags) => finish(await (await import("./commands/fmt.ts")).fmt(paths, flags)));

  command("explain", "describe a diagnostic, with an example", "sappeur explain by-value")
    .argument("[code]", "the word in brackets at the end of a message (default: list them all)")
    .action(async (code) => finish((await import("./commands/explain.ts")).explain(code)));

  command("lsp", "serve an editor through the Language Server Protocol", "sappeur lsp --stdio")
    .option("--stdio", "talk on stdin and stdout, which is the only way")
    .addOption(new Option("--clientProcessId <id>").hideHelp())
    .action(async () => (await import("./commands/lsp.ts")).lsp());

  command("clean", "remove what the toolchain wrote into the project", "sappeur clean")
    .argument(...FOLDER)
    .action(async (folder) => finish(await (await import("./commands/clean.ts")).clean(folder)));

  command("doctor", "test that this machine can build programs", "sappeur doctor", "CXX=clang++ sappeur doctor")
    .argument(...FOLDER)
    .action(async (folder) => finish(await (await import("./commands/doctor.ts")).doctor(folder)));

  return sappeur.hook("preAction", (_, called) => {
    if (programArguments.length === 0 || called.name() === "run" || called.opts().run) return;
    throw new UsageError("Nothing is run that could take the arguments after '--'.", "Use 'run' or 'watch --run'.");
  });
}

function parseCount(text: string): number {
  if (!/^[1-9]\d{0,5}$/.test(text)) throw new InvalidArgumentError("It must be a whole number from 1.");
  return Number(text);
}

function timeoutOption(): Option {
  const parseSeconds = (text: string): number => {
    if (!(Number(text) > 0 && Number(text) < 1e6))
      throw new InvalidArgumentError("It must be a number of seconds above 0.");
    return Number(text);
  };
  return new Option("--timeout <seconds>", "how long each test may take").argParser(parseSeconds).default(30);
}

function parseTriple(text: string): string {
  if (!/^\w+(-[\w.]+)+$/.test(text)) throw new InvalidArgumentError("It must look like aarch64-linux-gnu.");
  return text;
}

function withHint(error: string): string {
  const [, , called = ""] = process.argv;
  const hint =
    /too many arguments|unknown option/.test(error) && ["run", "watch"].includes(called)
      ? "The program's own arguments go after '--'."
      : /unknown (option|command)/.test(error) &&
        `'sappeur help${error.includes("unknown option") && !called.startsWith("-") ? ` ${called}` : ""}' lists them.`;
  return hint ? `${error}      hint: ${hint}\n` : error;
}

function finish(status: number): void {
  process.exitCode = status;
}

function examplesText(examples: readonly string[]): string {
  return `\n${examples.length > 1 ? "Examples" : "Example"}:\n${examples.map((line) => `  ${line}`).join("\n")}`;
}
