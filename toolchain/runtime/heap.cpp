// Blocks from malloc, and the queue that keeps long chains of destructions off the stack.
#include <stdlib.h>

#include "core/internal.h"

namespace spr {
namespace {

struct QueuedDestruction {
  void* block;
  Destroyer destroyer;
  QueuedDestruction* next;
};

__thread QueuedDestruction* firstQueued;
__thread QueuedDestruction* lastQueued;

void* requireMemory(void* block, const char* site) {
  if (!block) trapFatally(site, "out of memory");
  return block;
}

void enqueueDestruction(void* block, Destroyer destroyer) {
  auto* entry = static_cast<QueuedDestruction*>(takeBlock(sizeof(QueuedDestruction), nullptr));
  *entry = {block, destroyer, nullptr};
  (firstQueued ? lastQueued->next : firstQueued) = entry;
  lastQueued = entry;
}

}  // namespace

SPR_DEFINE_THREAD_LOCAL(int, destructionDepth)
void (*beforeDelete[kDeleteHookCount])(void* block) noexcept;

void* allocate(Size size, const char* site) noexcept { return requireMemory(malloc(size), site); }

void* allocateZeroed(Size size, const char* site) noexcept { return requireMemory(calloc(1, size), site); }

void deallocate(void* block, Size) noexcept {
  for (const auto hook : beforeDelete) {
    if (hook) hook(block);
  }
  free(block);
}

void destroyAny(void* block, Destroyer destroyer) noexcept { destroyAtAnyDepth(block, destroyer); }

void destroyWithoutRecursion(void* block, Destroyer destroyer) noexcept {
  if (destructionDepth() == kDeepestDestruction) return enqueueDestruction(block, destroyer);
  destructionDepth()++;
  destroyer(block);
  while (firstQueued) {
    const QueuedDestruction entry = *firstQueued;
    returnBlock(firstQueued, sizeof entry);
    firstQueued = entry.next;
    entry.destroyer(entry.block);
  }
  destructionDepth()--;
}

}  // namespace spr
