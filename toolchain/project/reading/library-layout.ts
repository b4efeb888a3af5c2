/**
 * What a file's path in stdlib-ad/, stdlib-ai/ or templates/ says about it. The subfolders compatibility/ and internal/
 * give its section, and are no part of its name. The files of any other subfolder X/ of stdlib-ai/ all go by X.ai.
 */
import { extname } from "node:path";
import type { LibraryPlace, LibrarySection } from "../../diagnostics/source.ts";
import { withSlashes } from "../../system/files/paths.ts";
import { INSTALLATION } from "../../system/installation.ts";

const SECTION_FOLDERS: readonly LibrarySection[] = ["compatibility", "internal"];

/**
 * The files that were split, each with those that came out of it. These still go by its name, because programs import
 * that name, and a project's own System.ad has to replace all that the library's System.ad held.
 */
const SPLIT_FILES: Readonly<Record<string, readonly string[]>> = {
  CalendarDate: ["MonotonicClock"],
  CSVLeser: ["CsvReader"],
  FileSystem: ["FileInfo", "OpenFile"],
  HttpServer: ["HttpHandler", "HttpLimits", "HttpRequest", "HttpResponse"],
  IoResults: ["IoResult"],
  JsonValue: ["JsonParser", "SPRJsonWriter"],
  Math: ["Complex"],
  Poller: ["Signals"],
  RandomSource: ["SecureRandom", "SeededRandom"],
  System: [
    "Benutzer_Umschalter",
    "CommandlineArgs",
    "Environment",
    "HexPrinter",
    "Input",
    "Logfile",
    "Mutex",
    "PrintfClass",
    "Semaphore",
    "SPRFile",
    "SystemConstants",
    "SystemControl",
    "SystemTime",
    "ThreadInfo",
    "ThreadLocalStorage",
    "Umgebung",
    "UserSwitcher",
  ],
  TCP: ["SPRSockets"],
  TcpStream: ["TcpListener"],
  TextDrucker: ["TextPrinter"],
  URLPruefer: ["UrlChecker"],
  ZKNuetzlich: ["StringScanf", "TextUtil"],
};

/** With the internal ones, the files of the first release. This list never grows. */
const FIRST_STEMS: ReadonlySet<string> = new Set(
  `AlphabeticSorter Base64 ByteBuffer CSVLeser CalendarDate Expect FJSON FJSON_grundlegend FileSystem FullURLparser
  HashAdapters Hashtable HttpServer IoResults JSON_Eichhoernchen JsonValue LineReader Math Poller Queue
  RandomSource Scanner StringUtil Strings System TCP TCP_no_tls TcpStream TextDrucker TraceLog URLPruefer
  UrlCoding WachsendesFeld ZKNuetzlich`.split(/\s+/),
);

const FORMER_STEMS = new Map(
  Object.entries(SPLIT_FILES).flatMap(([whole, parts]) => parts.map((part) => [part, whole] as const)),
);

/** `path` is that of a bundled source file or template. */
export function placeInLibrary(path: string): LibraryPlace {
  const { declarations, implementations, templates } = INSTALLATION;
  const slashed = withSlashes(path);
  const folder = [declarations, implementations].find((one) => slashed.startsWith(`${withSlashes(one)}/`)) ?? templates;
  const steps = slashed.slice(folder.length + 1).split("/");
  const section = SECTION_FOLDERS.find((one) => one === steps[0]) ?? "public";
  const inSection = section === "public" ? steps : steps.slice(1);
  if (folder === templates) {
    // A fragment is included by its whole path, which tells the reader where to find it.
    const isClassTemplate = /\.a[di]\.njk$/.test(path);
    return { section, name: (isClassTemplate ? inSection : steps).join("/"), isReplaceable: true };
  }
  const stem = (inSection[0] ?? "").replace(/\.a[di]$/, "");
  const whole = FORMER_STEMS.get(stem) ?? stem;
  return { section, name: whole + extname(path), isReplaceable: section === "internal" || FIRST_STEMS.has(whole) };
}
