// The process's start and end, its environment and limits.
#include <stdio.h>

#include "win32.h"

// The C library splits the command line by the same rules as for main. No public header declares it.
extern "C" int __wgetmainargs(int* count, wchar_t*** arguments, wchar_t*** environment, int expandsWildcards,
                              int* newMode);
// RtlGenRandom. Unlike BCryptGenRandom, it makes the program load no further library.
extern "C" BOOLEAN WINAPI SystemFunction036(void* into, ULONG size);

namespace spr {
namespace {

// main has got them in the system's code page, which lacks most letters.
void readArgumentsAsUtf8(int& count, char**& arguments) {
  int wideCount = 0, newMode = 0;
  wchar_t **wide, **environment;
  if (__wgetmainargs(&wideCount, &wide, &environment, false, &newMode) < 0) trapFatally(nullptr, "out of memory");
  count = wideCount;
  arguments = static_cast<char**>(allocateZeroed((count + 1) * sizeof(char*), nullptr));
  for (int i = 0; i < count; i++) {
    const int length = int(wcslen(wide[i]));
    arguments[i] = static_cast<char*>(allocateZeroed(3 * length + 1, nullptr));
    platform::copyAsUtf8(wide[i], length, {arguments[i], 3 * length});
  }
}

}  // namespace

void (*platform::beforeExit)();

void platform::prepareProcess(int& argumentCount, char**& arguments) {
  prepareStreams();
  reserveStackForTrap();
  watchForOverflows();
  readArgumentsAsUtf8(argumentCount, arguments);
}

// ExitProcess would call each library's code for its end, which may wait for a lock of a thread that is gone.
void platform::exitAtOnce(int status) {
  if (beforeExit) beforeExit();
  for (;;) TerminateProcess(GetCurrentProcess(), status);
}

longlong platform::startUpRandomBits() { return secureRandomBits(); }

bool platform::isPrivileged() { return false; }

int platform::copyVariable(const char* name, Bytes into) {
  WideText wideName, value;
  if (!wideName.append({const_cast<char*>(name), int(__builtin_strlen(name))})) return -1;
  // An empty value has the length of a failure.
  SetLastError(0);
  const auto readValue = [&](wchar_t* text, DWORD room) {
    return GetEnvironmentVariableW(wideName.data(), text, room);
  };
  const bool hasText = value.fill(readValue);
  return hasText || GetLastError() == 0 ? copyAsUtf8(value.data(), value.length(), into) : -1;
}

bool isWindows() { return true; }

longlong secureRandomBits() {
  longlong bits;
  if (!SystemFunction036(&bits, sizeof bits)) trapFatally(nullptr, "the system gives no random bytes");
  return bits;
}

bool switchUser(int, int) { return false; }

// The size of a process's table of handles, which can't be changed.
longlong raiseOpenFileLimit() { return 1 << 24; }

}  // namespace spr
