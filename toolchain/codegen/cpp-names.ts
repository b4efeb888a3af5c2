/** Sappeur names keep their spelling in C++, where inline C++ uses them. Only one that C++ has taken gets a suffix. */
import headerNames from "./cpp-names.json" with { type: "json" };

const SUFFIX = "_spr";

/** The families of names that compilers and the standard library keep for themselves. */
export const COMPILER_NAME =
  /^__\w+__$|^__(?:builtin|is|has|atomic|sync|cpp|glibc|glibcxx|gthread|attribute|attr)_|^__[A-Z][A-Z\d]*_|^_(?:GLIBCXX|PSTL|BITS|POSIX2?|SYS|SC|CS|PC|XOPEN)_|^_\w+_H$/;

const KEYWORDS = `alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t char32_t
  class co_await co_return co_yield compl concept const const_cast consteval constexpr constinit continue decltype default
  delete do double dynamic_cast else enum explicit export extern false float for friend goto if inline int long mutable
  namespace new noexcept not not_eq nullptr operator or or_eq private protected public register reinterpret_cast requires
  return short signed sizeof static static_assert static_cast struct switch template this thread_local throw true try
  typedef typeid typename typeof union unsigned using virtual void volatile wchar_t while xor xor_eq
  _Alignas _Alignof _Atomic _BitInt _Bool _Complex _Decimal32 _Decimal64 _Decimal128 _ExtInt _Float16 _Generic _Imaginary
  _Nonnull _Noreturn _Nullable _Pragma _Static_assert _Thread_local __alignof __asm __attribute __auto_type __bf16 __cdecl
  __complex __const __declspec __decltype __fastcall __float128 __fp16 __imag __inline __int128 __null __nullptr __real
  __restrict __signed __stdcall __thread __typeof __underlying_type __volatile`;

/** The runtime's types and members, and the macros that the build defines. */
const RUNTIME_NAMES = `_rc longlong stackStartPtr SPRObject SPRValue SPRMTObject SPRSmartPtr SPRArray SPRStackArray
  SPRStackArrayConcrete LINUX_SAPPEUR SPR_DEBUG SPR_POOLS SPR_USE_PTHREAD_MUTEX_LOCKS NDEBUG i386`;

function wordsOf(...texts: readonly string[]): Set<string> {
  return new Set(texts.join(" ").split(/\s+/));
}

const TAKEN_EVERYWHERE = wordsOf(KEYWORDS, RUNTIME_NAMES, ...headerNames.macros);
const TAKEN_GLOBALLY = wordsOf("main spr std Allocated Dynamic", ...headerNames.globals);

export class CppNames {
  private readonly projectMacros: ReadonlySet<string>;

  constructor(projectCpp: readonly string[]) {
    const definitions = projectCpp.flatMap((text) => [...text.matchAll(/^[ \t]*#[ \t]*define[ \t]+(\w+)/gm)]);
    this.projectMacros = new Set(definitions.map(([, name]) => name ?? ""));
  }

  /** For a field, a method, a parameter or a local. */
  inner(name: string): string {
    const isOurs = name.startsWith("spr_") || name.endsWith(SUFFIX);
    const isTaken = isOurs || TAKEN_EVERYWHERE.has(name) || this.projectMacros.has(name) || COMPILER_NAME.test(name);
    return isTaken ? name + SUFFIX : name;
  }

  /** For a class, an enum, an enum's value or a constant. */
  global(name: string): string {
    return TAKEN_GLOBALLY.has(name) || /^_[_A-Z]/.test(name) ? name + SUFFIX : this.inner(name);
  }
}
