// Keeps the runtime's functions quick in a development build, where the C++ compiler neither optimises nor inlines.
//
// SPR_INLINE is for a function that is only a step of others, or as short as its call. One that may trap or run a
// destructor must not be inlined into a Sappeur method: the call stack would find a header's line there, and lose the
// method. SPR_OPTIMISE is for those. It takes three times as long to compile, once in each unit that uses it.
#pragma once

#ifdef __NO_INLINE__
#define SPR_INLINE [[gnu::always_inline, gnu::artificial]] inline
#else
#define SPR_INLINE inline
#endif

#if defined(__OPTIMIZE__) || defined(__clang__)
#define SPR_OPTIMISE
#else
// Before g++ 12 the attribute resets the command line's flags, so it repeats those that these functions rest on.
// Once a unit tracks variables, gdb stops in its methods before their parameters can be read.
#define SPR_OPTIMISE [[gnu::optimize("Og", "omit-frame-pointer", "wrapv", "no-lifetime-dse", "no-var-tracking")]]
#endif
