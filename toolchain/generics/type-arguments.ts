const POINTER_SUFFIX = "Ptr";

/** A type as it is spelled inside a name: `Node*` is `NodePtr`. */
export function spelled(type: string): string {
  return type.replace(/^(\w+)\*$/, `$1${POINTER_SUFFIX}`);
}

export function pointee(type: string): string {
  return type.replace(/\*$/, "");
}

/** `Node` for `NodePtr` and for `Node*`. */
export function pointedName(argument: string): string | undefined {
  const suffix = [POINTER_SUFFIX, "*"].find((ending) => argument.endsWith(ending));
  return suffix && argument.slice(0, -suffix.length);
}

export function instanceName(template: string, given: readonly string[]): string {
  return [template, ...given.map(spelled)].join("_");
}

/** One spelling for each number, so that one instance has one name. */
export function isIntArgument(text: string): boolean {
  return /^(?:0|[1-9]\d*)$/.test(text) && Number(text) < 2 ** 31;
}
