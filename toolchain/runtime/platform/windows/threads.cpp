#include <process.h>

#include "win32.h"

namespace spr {
namespace {

unsigned __stdcall runWatched(void* start) {
  platform::reserveStackForTrap();
  platform::runThread(static_cast<platform::ThreadStart*>(start));
  return 0;
}

const DWORD mainThreadId = GetCurrentThreadId();

// The main thread comes here when the process ends, after Windows has stopped the others with whatever locks they held.
void __stdcall callAction(void* action) {
  if (action && GetCurrentThreadId() != mainThreadId) reinterpret_cast<void (*)()>(action)();
}

}  // namespace

longlong platform::startThread(ThreadStart* start) {
  return _beginthreadex(nullptr, kThreadStackSize, runWatched, start, STACK_SIZE_PARAM_IS_A_RESERVATION, nullptr);
}

void platform::callAtThreadExit(void (*action)()) {
  static Mutex mutex;
  static DWORD slot = FLS_OUT_OF_INDEXES;
  const Holding locked(mutex);
  if (slot == FLS_OUT_OF_INDEXES) slot = FlsAlloc(callAction);
  FlsSetValue(slot, reinterpret_cast<void*>(action));
}

void platform::callAroundFork(void (*)(), void (*)()) {}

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
