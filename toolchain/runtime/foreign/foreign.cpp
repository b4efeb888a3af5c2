// The part of the runtime that only a project's own C++ needs.
#include "../core/internal.h"

#include <search.h>
#include <stdint.h>

namespace spr {
namespace {

char stackStartStandIn;

// A search tree of the objects that inline C++ has made with `new`, and not yet given to a counted pointer.
void* unclaimedBlocks = nullptr;
bool hasUnclaimed = false;
platform::Mutex unclaimedMutex;

int compareAddresses(const void* a, const void* b) { return (a > b) - (a < b); }

// Inline C++ may also delete such an object itself.
void forgetUnclaimed(void* block) noexcept { claim(block); }

[[gnu::constructor]] void hookIntoDelete() { beforeDelete[kUnclaimedHook] = forgetUnclaimed; }

}  // namespace

void* allocateUnclaimed(Size size) noexcept {
  void* block = allocate(size, nullptr);
  unclaimedMutex.lock();
  const bool isNoted = tsearch(block, &unclaimedBlocks, compareAddresses);
  __atomic_store_n(&hasUnclaimed, true, __ATOMIC_RELAXED);
  unclaimedMutex.unlock();
  if (!isNoted) trapFatally(nullptr, "out of memory");
  return block;
}

bool claim(void* block) noexcept {
  if (!__atomic_load_n(&hasUnclaimed, __ATOMIC_RELAXED)) return false;
  unclaimedMutex.lock();
  const bool wasUnclaimed = tdelete(block, &unclaimedBlocks, compareAddresses);
  __atomic_store_n(&hasUnclaimed, unclaimedBlocks != nullptr, __ATOMIC_RELAXED);
  unclaimedMutex.unlock();
  return wasUnclaimed;
}

}  // namespace spr

char* stackStartPtr = &spr::stackStartStandIn;

// FNV-1a, kept positive because callers take it modulo a table's size.
int suchoi(const char* text, int length) {
  uint32_t hash = 2166136261;
  for (int i = 0; i < length; i++) hash = (hash ^ uint8_t(text[i])) * 16777619;
  return int(hash >> 1);
}
