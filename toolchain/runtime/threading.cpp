// Starting and ending threads.
#include "core/internal.h"

namespace spr {
namespace {

struct EndAction {
  void (*action)();
  EndAction* next;
};

__thread EndAction* endActions;
int runningThreads = 0;

void runEndActions() {
  while (endActions) {
    const EndAction last = *endActions;
    deallocate(endActions, sizeof last);
    endActions = last.next;
    last.action();
  }
}

}  // namespace

void (*onThreadStart)() = nullptr;

void platform::runThread(ThreadStart* startBlock) {
  const ThreadStart start = *startBlock;
  deallocate(startBlock, sizeof start);
  if (onThreadStart) onThreadStart();
  start.routine(start.argument);
  runEndActions();
  __atomic_sub_fetch(&runningThreads, 1, __ATOMIC_RELEASE);
}

longlong spawnThread(void (*routine)(void*), void* argument, const char* site) noexcept {
  using platform::ThreadStart;
  __atomic_add_fetch(&runningThreads, 1, __ATOMIC_RELAXED);
  auto* start = ::new (Placement{allocate(sizeof(ThreadStart), site)}) ThreadStart{routine, argument};
  const longlong id = platform::startThread(start);
  if (id == 0) trapFatally(site, "out of memory: no further thread can start");
  return id;
}

bool otherThreadsRun() noexcept { return __atomic_load_n(&runningThreads, __ATOMIC_ACQUIRE) > 0; }

void atThreadEnd(void (*action)()) noexcept {
  endActions = ::new (Placement{allocate(sizeof(EndAction), nullptr)}) EndAction{action, endActions};
}

}  // namespace spr
