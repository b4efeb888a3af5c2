// What a project's inline C++ and C++ files may assume.
#pragma once

#include "standard-headers.h"
#include "../sappeur.h"

using namespace std;

// Existing code calls ftime, and tests for GCC_X86 to mean any POSIX system.
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
#ifndef GCC_X86
#define GCC_X86 1
#endif
#ifndef SPR_PTHREAD
#define SPR_PTHREAD 1
#endif

// Windows' names for the POSIX calls. Classes that have their own read or write use them to reach the global ones.
#ifndef O_BINARY
#define O_BINARY 0
#endif
inline int _open(const char* path, int flags, mode_t mode = 0666) { return ::open(path, flags, mode); }
inline ssize_t _read(int handle, void* into, size_t count) { return ::read(handle, into, count); }
inline ssize_t _write(int handle, const void* bytes, size_t count) { return ::write(handle, bytes, count); }
inline off_t _lseek(int handle, off_t offset, int whence) { return ::lseek(handle, offset, whence); }
inline int _close(int handle) { return ::close(handle); }

// The original compiler's hidden first argument. It is accepted in calls, and never read.
extern char* stackStartPtr;
inline char* gebeStackStartPointer() { return stackStartPtr; }

// The string hash of the original's 3.x runtime.
int suchoi(const char* text, int length);

// Each thread's value is its ThreadLocalStorageList.
extern pthread_key_t __spr_tls;

#if __has_include("ProjektIncludes.h")
#include "ProjektIncludes.h"
#endif
