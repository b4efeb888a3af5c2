// What the original toolchain gives inline C++ on each system.
#pragma once

#ifdef _WIN32

// Its three generations each test for another name.
#ifndef WIN32
#define WIN32 1
#endif
#ifndef WIN32_X86
#define WIN32_X86 1
#endif
#ifndef WINDOWS_SPR
#define WINDOWS_SPR 1
#endif

namespace spr {
using ThreadKey = DWORD;
}

#else

// Existing code tests for GCC_X86 to mean any POSIX system.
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

namespace spr {
using ThreadKey = pthread_key_t;
}

#endif

// Each thread's value is its ThreadLocalStorageList.
extern spr::ThreadKey __spr_tls;

namespace spr {

void createThreadStorageKey();
void* threadStorage();
void setThreadStorage(void* list);

}  // namespace spr
