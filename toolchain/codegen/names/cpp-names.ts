/**
 * Sappeur names keep their spelling in C++, where inline C++ and debuggers use them. Three things could break one, and
 * none needs a list of what headers contain:
 *
 * - A macro. Each file switches off the macros that have its words as names (macro-guard.ts).
 * - A header's type, function or variable. The C++ compiler is asked which names are taken (name-probe.ts).
 * - A keyword of C++, or a name of the runtime. These are fixed, and stand here.
 *
 * In the last two cases the name gets a suffix: a class `FILE` becomes `FILE_spr`.
 */

import type { Span } from "../../diagnostics/source.ts";
import { RENAMED_SUFFIX } from "../../semantics/model/foreign-names.ts";
import { type EnumValueSymbol, isLibrary } from "../../semantics/model/symbols.ts";
import type { TakenNames } from "../cpp-program.ts";

const KEYWORDS = wordsOf(`alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t
  char32_t class co_await co_return co_yield compl concept const const_cast consteval constexpr constinit continue decltype
  default delete do double dynamic_cast else enum explicit export extern false float for friend goto if inline int long
  mutable namespace new noexcept not not_eq nullptr operator or or_eq private protected public register reinterpret_cast
  requires return short signed sizeof static static_assert static_cast struct switch template this thread_local throw true
  try typedef typeid typename typeof union unsigned using virtual void volatile wchar_t while xor xor_eq`);

/** What inline C++ knows of the runtime. Its other names start with `spr_` or `SPR_`, or lie in the namespace `spr`. */
const RUNTIME_NAMES = wordsOf(`_rc longlong stackStartPtr SPRObject SPRMTObject SPRSmartPtr SPRArray SPRStackArray
  SPRStackArrayConcrete`);

const FIXED_GLOBALS = wordsOf("main spr std");

/** C++ keeps these for compilers, which make keywords and built-in macros of them. */
const RESERVED_FOR_COMPILERS = /^_[_A-Z]/;

/** The families of names, macros among them, that the runtime and the compiler give to generated code. */
export const OWN_WORD = /^(?:spr_|SPR_|__\w+__$|__builtin_)/;

function wordsOf(text: string): ReadonlySet<string> {
  return new Set(text.split(/\s+/));
}

/** Whether the word belongs to C++ or to the runtime, wherever it stands. */
export function isFixedWord(word: string): boolean {
  return KEYWORDS.has(word) || RUNTIME_NAMES.has(word) || OWN_WORD.test(word);
}

interface Named {
  readonly name: string;
  readonly span: Span;
}

export class CppNames {
  private readonly takenGlobals: ReadonlySet<string>;
  private readonly takenEverywhere: ReadonlySet<string>;

  constructor(
    /** The words of the project's own C++. */
    private readonly foreignWords: ReadonlySet<string>,
    taken: TakenNames | undefined,
  ) {
    this.takenGlobals = new Set(taken?.globals);
    this.takenEverywhere = new Set(taken?.everywhere);
  }

  /** The words of the project's C++ that change a spelling. */
  get facts(): ReadonlySet<string> {
    return new Set(
      [...this.foreignWords].filter((word) => word.endsWith(RENAMED_SUFFIX) || RESERVED_FOR_COMPILERS.test(word)),
    );
  }

  /** For a field, a parameter or a local. The library's inline C++ counts on the spelling of the library's own. */
  variable(variable: Named): string {
    return isLibrary(variable) && !isFixedWord(variable.name) ? variable.name : this.method(variable.name);
  }

  /** It goes by the name alone, so that a method and its overriders agree. */
  method(name: string): string {
    return this.needsSuffix(name) ? name + RENAMED_SUFFIX : name;
  }

  /** For a class, an enum, an enum's value or a constant. */
  global(name: string): string {
    const isTaken = FIXED_GLOBALS.has(name) || this.takenGlobals.has(name) || RESERVED_FOR_COMPILERS.test(name);
    return isTaken ? name + RENAMED_SUFFIX : this.method(name);
  }

  /** Enums are not scoped in the C++, since inline C++ uses their members' names alone. */
  enumValue({ name, owner, isShared }: EnumValueSymbol): string {
    return isShared ? `spr_${owner.name.length}${owner.name}_${name}` : this.global(name);
  }

  private needsSuffix(name: string): boolean {
    // In the project's C++ a macro wins over a Sappeur name, so `errno_spr` is the way to ask for the latter.
    const isAskedFor = this.foreignWords.has(name + RENAMED_SUFFIX);
    const mayBeBuiltIn = RESERVED_FOR_COMPILERS.test(name) && !this.foreignWords.has(name);
    return (
      isAskedFor || mayBeBuiltIn || isFixedWord(name) || name.endsWith(RENAMED_SUFFIX) || this.takenEverywhere.has(name)
    );
  }
}
