#pragma once

#include <windows.h>

namespace spr::platform {

struct Mutex {
  SRWLOCK native = SRWLOCK_INIT;

  void lock() { AcquireSRWLockExclusive(&native); }
  void unlock() { ReleaseSRWLockExclusive(&native); }
};

struct Condition {
  CONDITION_VARIABLE native = CONDITION_VARIABLE_INIT;

  void wait(Mutex& mutex) { SleepConditionVariableSRW(&native, &mutex.native, INFINITE, 0); }
  void notifyAll() { WakeAllConditionVariable(&native); }
};

inline size_t currentThread() { return GetCurrentThreadId(); }

}  // namespace spr::platform
