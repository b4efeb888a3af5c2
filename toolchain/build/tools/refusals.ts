/** What a compiler or a system can't give is refused, and never left out in silence. */
import { HOST } from "../../system/platform/host.ts";
import { startTool } from "../../system/processes/tools.ts";
import { UsageError } from "../../system/usage-error.ts";
import type { JobContext } from "../jobs.ts";
import type { Variant } from "../variant.ts";
import type { Compiler } from "./compiler.ts";
import { isArm32, isIntel32, isSupported } from "./targets.ts";

type CompilerTraits = Pick<Compiler, "command" | "target" | "isClang" | "isZig">;

export function refuseWhatIsLacking(variant: Variant, compiler: CompilerTraits): void {
  const { target, isZig, isClang } = compiler;
  // Such as LLVM's own clang++ for Windows, which builds for Microsoft's libraries.
  if (target.system === "windows" && !isSupported(target))
    throw new UsageError(
      `${compiler.command[0]} builds for ${target.triple}, which is not supported.`,
      "Use MinGW-w64's g++ for x86-64.",
    );
  if (isClang && isArm32(target))
    throw new UsageError(
      `${isZig ? "zig" : "clang"} can't make every stack overflow a trap on 32-bit ARM.`,
      "Use g++ for this target, as with --target arm-linux-gnueabihf.",
    );
  if (variant.static && target.system === "darwin")
    throw new UsageError(
      "macOS has no static programs.",
      "Leave --static out: the program needs only the system's libraries.",
    );
  // zig takes the flag, and links no sanitizer.
  const hasNone = isZig || (target.system === "windows" && !isClang) || (target.isMusl && variant.target !== undefined);
  const lacksThread = target.system === "windows" || isArm32(target) || isIntel32(target);
  if (variant.sanitize && (hasNone || (variant.sanitize === "thread" && lacksThread))) throw lacking(variant, compiler);
}

/** For a build that has failed: tries the sanitizer on an empty program. */
export async function refuseMissingSanitizer(context: JobContext, signal: AbortSignal | undefined): Promise<void> {
  const { variant, compiler, project } = context;
  if (!variant.sanitize) return;
  const command = [
    ...compiler.command,
    `-fsanitize=${variant.sanitize}`,
    "-x",
    "c++",
    "-",
    "-o",
    HOST.files.nullDevice,
  ];
  const { ok } = await (await startTool(command, project.root)).finish("int main() {}", signal);
  if (!ok) throw lacking(variant, compiler);
}

function lacking({ sanitize, target }: Variant, compiler: CompilerTraits): UsageError {
  return new UsageError(
    `${compiler.isZig ? "zig" : compiler.command[0]} has no ${sanitize} sanitizer for ${target ?? compiler.target.triple}.`,
    "Leave --sanitize out, or build on Linux or macOS with a compiler whose sanitizers are installed.",
  );
}
