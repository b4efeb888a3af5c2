// In a release of several units, a small method is defined in its own unit (SPR_COPIED) and again in those that may
// inline it (SPR_COPY). Its own unit must keep a symbol for all other callers.
#pragma once

#ifdef __clang__
// clang keeps only one of the two symbols of a constructor that is `used` and inline. With `gnu_inline`, the copies
// have no symbol, so the original can be an ordinary definition.
#pragma clang diagnostic ignored "-Wgnu-inline-cpp-without-extern"
#define SPR_COPIED
#define SPR_COPY [[gnu::gnu_inline]] inline
#elif defined(__ELF__)
// g++ would inline every call of a `gnu_inline` function, however large the caller grows. So the copies have weak
// symbols, and the linker prefers the original.
#define SPR_COPIED
#define SPR_COPY inline
#else
// Other linkers may take that for two definitions.
#define SPR_COPIED [[gnu::used]] inline
#define SPR_COPY inline
#endif
