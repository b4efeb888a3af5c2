// The part of the runtime that only a project's own C++ needs.
#include <pthread.h>
#include <search.h>
#include <stdint.h>

#include "../sappeur.h"

namespace spr {
namespace {

char stackStartStandIn;

// A search tree of the objects that inline C++ has made with `new`, and not yet given to a counted pointer.
void* unclaimedBlocks = nullptr;
pthread_mutex_t unclaimedMutex = PTHREAD_MUTEX_INITIALIZER;

int compareAddresses(const void* a, const void* b) { return (a > b) - (a < b); }

}  // namespace

void* allocateUnclaimed(Size size) noexcept {
  void* block = allocate(size, nullptr);
  pthread_mutex_lock(&unclaimedMutex);
  const bool isNoted = tsearch(block, &unclaimedBlocks, compareAddresses);
  pthread_mutex_unlock(&unclaimedMutex);
  if (!isNoted) trap(nullptr, "out of memory");
  __atomic_store_n(&beforeDelete, &claim, __ATOMIC_RELAXED);
  return block;
}

bool claim(void* block) noexcept {
  pthread_mutex_lock(&unclaimedMutex);
  const bool wasUnclaimed = tdelete(block, &unclaimedBlocks, compareAddresses);
  pthread_mutex_unlock(&unclaimedMutex);
  return wasUnclaimed;
}

}  // namespace spr

char* stackStartPtr = &spr::stackStartStandIn;
pthread_key_t __spr_tls;

// FNV-1a, kept positive because callers take it modulo a table's size.
int suchoi(const char* text, int length) {
  uint32_t hash = 2166136261;
  for (int i = 0; i < length; i++) hash = (hash ^ uint8_t(text[i])) * 16777619;
  return int(hash >> 1);
}
