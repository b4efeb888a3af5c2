#include <process.h>

#include "win32.h"

namespace spr {
namespace {

unsigned __stdcall runWatched(void* start) {
  platform::reserveStackForTrap();
  platform::runThread(static_cast<platform::ThreadStart*>(start));
  return 0;
}

}  // namespace

longlong platform::startThread(ThreadStart* start) {
  return _beginthreadex(nullptr, kThreadStackSize, runWatched, start, STACK_SIZE_PARAM_IS_A_RESERVATION, nullptr);
}

void joinThread(longlong id) noexcept {
  WaitForSingleObject(HANDLE(id), INFINITE);
  CloseHandle(HANDLE(id));
}

void detachThread(longlong id) noexcept { CloseHandle(HANDLE(id)); }

bool isCallingThread(longlong id) { return GetThreadId(HANDLE(id)) == GetCurrentThreadId(); }

int processorCount() {
  DWORD_PTR allowed, all;
  return GetProcessAffinityMask(GetCurrentProcess(), &allowed, &all) && allowed ? __builtin_popcountll(allowed) : 1;
}

}  // namespace spr
