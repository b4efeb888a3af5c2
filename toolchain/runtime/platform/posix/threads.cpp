#include <pthread.h>

#include "posix.h"

namespace spr {
namespace {

// The stride of stack probes on the processor that takes the longest.
constexpr Size kThreadGuardSize = 64 << 10;

void* runWatched(void* start) {
  const platform::StackWatch watch(platform::kThreadStackSize);
  platform::runThread(static_cast<platform::ThreadStart*>(start));
  return nullptr;
}

void callAction(void* action) { reinterpret_cast<void (*)()>(action)(); }

}  // namespace

longlong platform::startThread(ThreadStart* start) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kThreadStackSize);
  pthread_attr_setguardsize(&attributes, kThreadGuardSize);
  pthread_t thread;
  const bool hasStarted = pthread_create(&thread, &attributes, runWatched, start) == 0;
  pthread_attr_destroy(&attributes);
  return hasStarted ? (longlong)thread : 0;
}

void platform::callAtThreadExit(void (*action)()) {
#ifdef SPR_ON_DARWIN
  // A key's destructor would run when the thread-local variables are gone.
  _tlv_atexit(callAction, reinterpret_cast<void*>(action));
#else
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  static pthread_key_t key;
  static bool hasKey = false;
  pthread_once(&once, [] { hasKey = pthread_key_create(&key, callAction) == 0; });
  if (hasKey) pthread_setspecific(key, reinterpret_cast<void*>(action));
#endif
}

void platform::callAroundFork(void (*before)(), void (*after)()) { pthread_atfork(before, after, after); }

void joinThread(longlong id) noexcept { pthread_join((pthread_t)id, nullptr); }

void detachThread(longlong id) noexcept { pthread_detach((pthread_t)id); }

bool isCallingThread(longlong id) { return id == (longlong)pthread_self(); }

}  // namespace spr
