import { keyOf } from "../../system/digest.ts";

/** These change the objects, but show in no command that the compiler runs. */
export const COMPILE_VARIABLES = ["SOURCE_DATE_EPOCH"];
/** These change the program, but show in no command that the compiler runs. */
export const LINK_VARIABLES = ["LD_RUN_PATH", "LD_LIBRARY_PATH", "LDEMULATION", "GNUTARGET"];

/** These choose the programs that a compiler runs, their options, and the folders that they search. */
export const TOOL_VARIABLES = [
  "PATH",
  "PATHEXT",
  "CPATH",
  "C_INCLUDE_PATH",
  "CPLUS_INCLUDE_PATH",
  "LIBRARY_PATH",
  "LPATH",
  "COMPILER_PATH",
  "GCC_EXEC_PREFIX",
  "GCC_COMPARE_DEBUG",
  "CCC_OVERRIDE_OPTIONS",
  "SDKROOT",
  "DEVELOPER_DIR",
  "MACOSX_DEPLOYMENT_TARGET",
  "CCACHE_CC",
  "CCACHE_COMPILER",
  "CCACHE_PATH",
  "CCACHE_PREFIX",
];

export function valuesKey(variables: readonly string[]): string {
  return keyOf(variables.map((name) => process.env[name]));
}
