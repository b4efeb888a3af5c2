// Thread-local variables that programs use all the time. Each is declared with the first macro, defined once with the
// second, starts as zeros, and is reached by calling its name. Every unit parses this file, so it includes nothing.
#pragma once

#if defined(_WIN64) && defined(__x86_64__) && !defined(__clang__)

// g++ would emulate __thread with a call that takes a lock. So the variable goes into the section of which Windows
// gives each thread a copy, and is found as Microsoft's compiler does it: the thread's block of the system points to a
// list of such copies, and _tls_index is the program's place in that list.
#define SPR_DECLARE_THREAD_LOCAL(Type, name)      \
  [[gnu::always_inline]] inline Type& name() {    \
    Type* address;                                \
    void* copies;                                 \
    asm("movq %%gs:0x58, %1;"                     \
        "movl _tls_index(%%rip), %k0;"            \
        "movq (%1,%0,8), %0;"                     \
        "leaq spr_" #name "@secrel32(%0), %0"     \
        : "=r"(address), "=r"(copies));           \
    return *address;                              \
  }
#define SPR_DEFINE_THREAD_LOCAL(Type, name) \
  extern "C" { [[gnu::section(".tls$"), gnu::used]] Type spr_##name = {}; }

#else

// Outside a shared library, the variable lies at a constant distance from the thread's pointer, which spares a register.
#if defined(__ELF__) && (defined(__PIE__) || !defined(__PIC__))
#define SPR_THREAD_LOCAL __attribute__((tls_model("local-exec"))) __thread
#else
#define SPR_THREAD_LOCAL __thread
#endif

#define SPR_DECLARE_THREAD_LOCAL(Type, name) \
  extern SPR_THREAD_LOCAL Type spr_##name;   \
  [[gnu::always_inline]] inline Type& name() { return spr_##name; }
#define SPR_DEFINE_THREAD_LOCAL(Type, name) SPR_THREAD_LOCAL Type spr_##name;

#endif
