import * as v from "valibot";

const matching = (pattern: RegExp, expected: string) => v.pipe(v.string("a text"), v.regex(pattern, expected));
const text = matching(/^[^\0]+$/, "a text that is not empty");
const texts = (description: string, item: v.GenericSchema<string> = text) =>
  v.optional(v.pipe(v.array(item, "a list of texts"), v.description(description)), []);

const fileName = matching(/^(?!\.\.?$)[^/\\\0]+$/, "a file name without folders");
const identifier = matching(/^[A-Za-z_]\w*$/, "a name made of letters, digits and _");
const macroValue = v.union([v.string(), v.number(), v.boolean()], "a text, a number, true or false");

const INSTANCES = "a list of names, or an object of names and definitions";
const namedInstances = v.record(identifier, text, INSTANCES);
const isObject = (input: unknown): boolean => typeof input === "object" && input !== null && !Array.isArray(input);
/** A plain union would blame the whole value, so the value's shape picks the form. The JSON schema asks with none. */
const objectOr = <Other>(other: v.GenericSchema<Other>): v.GenericSchema<Other | Record<string, string>> =>
  v.lazy((input) =>
    input === undefined ? v.union([other, namedInstances]) : isObject(input) ? namedInstances : other,
  );
const instances = objectOr(v.array(objectOr(identifier), INSTANCES));

const line = matching(/^[^\0\r\n]+$/, "a text of one line");
const described = <Value>(schema: v.GenericSchema<Value>, description: string) =>
  v.optional(v.pipe(schema, v.description(description)));

const PACKAGE = v.strictObject(
  {
    version: described(
      matching(/^\d[\dA-Za-z.+~]*(-[\dA-Za-z.+~]+)*$/, 'a version in quotes, such as "1.2.0"'),
      "The default is 0.1.0.",
    ),
    description: described(line, "One line on what the program does."),
    maintainer: described(line, "For a Debian package: a name and an address in angle brackets."),
    files: texts("Data files and folders to ship beside the program."),
    depends: texts("The Debian packages that the program needs, beside the C and C++ libraries.", line),
    service: v.optional(
      v.pipe(
        v.strictObject({ arguments: texts("The program's arguments.", line) }, "an object with 'arguments'"),
        v.description("Adds a systemd unit that runs the program."),
      ),
    ),
  },
  "an object of package settings",
);

/** Each message says what was expected. Projects store these names, so a released one keeps its meaning. */
export const SETTINGS = v.strictObject(
  {
    $schema: v.optional(v.pipe(text, v.description("This schema, for editors."))),
    name: v.optional(v.pipe(fileName, v.description("The program's file name. The default is the folder's name."))),
    sources: v.optional(
      v.pipe(
        v.array(text, "a list of texts"),
        v.description("Files, folders and globs that hold the .ad and .ai files. The default is the folder and src/."),
      ),
    ),
    exclude: texts("Files, folders and globs that are left out of the sources."),
    instances: v.optional(
      v.pipe(
        instances,
        v.description("Generic classes to generate even if no code names them, and names of your own for them."),
      ),
      [],
    ),
    expand: v.optional(
      v.pipe(
        v.record(
          matching(/^[^\0]+\.a[di]$/, "the name of a .ad or .ai file"),
          text,
          "an object of file names and templates",
        ),
        v.description("Project files that are made from a template without parameters."),
      ),
      {},
    ),
    safety: v.optional(
      v.pipe(
        v.picklist(["default", "strict", "forbid"], '"default", "strict" or "forbid"'),
        v.description("Where the project's own code may hold inline C++."),
      ),
      "default",
    ),
    cxx: v.optional(v.pipe(text, v.description("The C++ compiler. The variable CXX overrides it."))),
    launcher: v.optional(
      v.pipe(text, v.description("A command in front of the C++ compiler, such as ccache or distcc.")),
    ),
    backEnd: v.optional(
      v.pipe(
        v.picklist(["native", "portable"], '"native" or "portable"'),
        v.description("With 'portable', a program for Linux uses only the POSIX calls that it would on macOS."),
      ),
      "native",
    ),
    flags: texts("More arguments for the C++ compiler, one to an entry."),
    defines: v.optional(
      v.pipe(
        v.record(identifier, macroValue, "an object of macro names and values"),
        v.description("Macros for inline C++."),
      ),
      {},
    ),
    includeDirs: texts("Folders to search for C++ headers."),
    libs: texts('Libraries to link: a name such as "z", or a path.'),
    pkgConfig: texts("pkg-config packages to compile and link with."),
    dependencies: texts(
      "Sappeur libraries to use: folders, which start with ./ or ../ or /, and names of npm packages.",
    ),
    package: v.optional(v.pipe(PACKAGE, v.description("What 'sappeur package' ships."))),
  },
  "an object of settings",
);

export type Settings = v.InferOutput<typeof SETTINGS>;

export const DEFAULT_SETTINGS: Settings = v.parse(SETTINGS, {});
