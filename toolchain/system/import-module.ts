/** Loads a user's JavaScript. The command's bundle replaces this file, since cached code can't use `import()` itself. */
export function importModule(url: string): Promise<{ default?: unknown }> {
  return import(url);
}
