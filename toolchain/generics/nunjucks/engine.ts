import nunjucks, { type Callable, type Environment } from "nunjucks";
import { MAX_SOURCE_BYTES, type SourceFile } from "../../diagnostics/source.ts";
import { type ExpandedText, Pieces } from "../pieces.ts";
import { TemplateError, TOO_LARGE } from "../template-error.ts";
import { compileTemplate } from "./compile-template.ts";
import { type Hook, hookFilter } from "./instrument.ts";
import { missingFile, NameChecker, resolvePath, type TemplateFiles } from "./template-files.ts";
import { type Site, TemplateRun } from "./template-run.ts";

export interface Rendering {
  /** The name under which the template includes its neighbours. */
  readonly path: string;
  readonly file: SourceFile;
  readonly files: TemplateFiles;
  readonly variables: Readonly<Record<string, unknown>>;
  readonly filters?: Readonly<Record<string, Callable>>;
  readonly tests?: Readonly<Record<string, Callable>>;
  /** How a value is printed where it touches a letter, a digit or `_`. */
  readonly insideName?: (value: string) => string;
}

/** These allocate as much as a number among their arguments says. */
const PADDING_FILTERS = ["center", "indent", "batch", "slice"];

/** Runs one Nunjucks template. Every fault in it comes back as one located error. */
export function renderTemplate(rendering: Rendering): ExpandedText | TemplateError {
  const { path, file, files, variables } = rendering;
  const fileAt = (wanted: string): SourceFile | undefined => (wanted === path ? file : files.get(wanted));
  const pieces = new Pieces(rendering.insideName ?? ((value) => value));

  // Nunjucks reports a fault in an included file too late to be caught, so it is given only compiled code.
  const getSource = (wanted: string) => {
    const source = fileAt(wanted);
    if (!source) return null;
    const obj = run.guarded(() => compileTemplate(wanted, source).code(source));
    return { src: { type: "code" as const, obj }, path: wanted };
  };
  const environment = new nunjucks.Environment({ getSource }, { autoescape: false, dev: true });
  const checker = new NameChecker(files, environment);

  const resolveFile = (name: string, site: Site): string => {
    const wanted = resolvePath(name, site.path);
    const source = fileAt(wanted);
    if (source) checker.checkLate(wanted, source);
    else if (!compileTemplate(site.path, site.file).names.mayLackFile(site))
      throw missingFile(name, site.file, site, files);
    return wanted;
  };
  const run: TemplateRun = new TemplateRun({ path, file, lineno: 0, colno: 0 }, pieces, resolveFile);
  equip(environment, rendering, run, fileAt);

  try {
    return run.guarded(() => {
      checker.check(rendering, new Set(Object.keys(variables)));
      const tickets = environment.render(path, variables);
      if (pieces.size(tickets) > MAX_SOURCE_BYTES) run.stop("endless-expansion", TOO_LARGE);
      return pieces.expansion(tickets, { file, line: 1 });
    });
  } catch (error) {
    if (error instanceof TemplateError) return error;
    throw error;
  }
}

function equip(
  { filters, tests, globals }: Environment,
  rendering: Rendering,
  run: TemplateRun,
  fileAt: (path: string) => SourceFile | undefined,
): void {
  // The same input must always give the same text.
  delete filters.random;
  for (const [name, filter] of Object.entries(filters)) {
    filters[name] = function (this: unknown, ...given: never[]): unknown {
      if (PADDING_FILTERS.includes(name)) run.spend(Math.max(0, Number(given[1]) || 0));
      const result = filter.apply(this, given);
      // Only a macro's text may be a SafeString: that is how the run knows it.
      return result instanceof nunjucks.runtime.SafeString ? String(result) : result;
    };
  }
  Object.assign(filters, rendering.filters);
  Object.assign(tests, rendering.tests);
  Object.assign(globals, run.globals);
  for (const [hook, action] of Object.entries(run.hooks)) {
    filters[hookFilter(hook as Hook)] = (path: string, lineno: number, colno: number, value: unknown): unknown => {
      if (hook !== "leave") run.site = { path, file: fileAt(path) ?? rendering.file, lineno, colno };
      run.spend(1);
      return action(value);
    };
  }
}
