// Fills and drains the pools of a thread.
//
// A pool takes any block of its size, whichever thread made it, and has room for as many as it has given out. So a program
// that builds and drops the same structure again and again never leaves the quick paths. When more come back, the pool
// returns all its blocks to their pages, and starts again with little room.
//
// Pooled blocks keep their pages from becoming empty, and serve no other size. So all pools are drained whenever the thread
// has asked for much new memory, which also bounds what they can hold.
#include "core/pages.h"

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SPR_HAS_SANITIZER
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define SPR_HAS_SANITIZER
#endif
#endif

namespace spr {

struct PoolOwner {
  ThreadHeap* heap;
  // Since all pools were last drained.
  Size fetchedBytes;
  // In bytes, since noteMallocGrowth was last told.
  longlong mallocGrowth;
};

SPR_DEFINE_THREAD_LOCAL(Pools, pools)
SPR_DECLARE_THREAD_LOCAL(PoolOwner, poolOwner)
SPR_DEFINE_THREAD_LOCAL(PoolOwner, poolOwner)

namespace {

constexpr long kLeastRoom = 64;
constexpr Size kMostFetchedBytes = 8 << 20;
constexpr longlong kNotableGrowth = 512 << 10;

// The sanitizers and the leak report must see each block. The macro is for testing the allocator itself.
bool usesPools() {
#if defined(SPR_HAS_SANITIZER) && !defined(SPR_SANITIZES_POOLS)
  return false;
#else
  return !beforeDelete[kLeakHook];
#endif
}

// Without room, a pool calls drainPool for the next block that it gets.
void drainAllPools() {
  for (Pool& pool : pools()) {
    if (pool.free) returnBlocks(pool.free);
    pool = {};
  }
  poolOwner().fetchedBytes = 0;
}

void leaveHeap() {
  drainAllPools();
  if (poolOwner().mallocGrowth != 0) noteMallocGrowth(poolOwner().mallocGrowth);
  if (poolOwner().heap) abandonHeap(poolOwner().heap);
  poolOwner() = {};
}

ThreadHeap* ownHeap(const char* site) {
  ThreadHeap*& heap = poolOwner().heap;
  if (!heap) {
    heap = adoptHeap(site);
    platform::callAtThreadExit(leaveHeap);
  }
  return heap;
}

// Fails if there is no page left.
bool fillPool(Pool& pool, const char* site) {
  if (poolOwner().fetchedBytes >= kMostFetchedBytes) drainAllPools();
  const Size blockSize = Size(&pool - pools()) * kPoolStep;
  const auto [first, count] = takeBlocks(ownHeap(site), blockSize);
  poolOwner().fetchedBytes += count * blockSize;
  pool.free = first;
  // Otherwise a thread that frees more than it takes would fetch and return the same long list all the time.
  if (pool.room < long(count)) pool.room = long(count);
  return first;
}

// Under a sanitizer it must take no lock, which would hide races between the threads.
void countMallocGrowth(longlong bytes) {
  if (!usesPools()) return;
  longlong& growth = poolOwner().mallocGrowth;
  growth += bytes;
  if (-kNotableGrowth < growth && growth < kNotableGrowth) return;
  if (growth > 0) drainAllPools();
  noteMallocGrowth(growth);
  growth = 0;
}

}  // namespace

void drainPool(Pool& pool) noexcept {
  // A thread that only frees must drain its pools at its end too.
  ownHeap(nullptr);
  returnBlocks(pool.free);
  pool = {nullptr, kLeastRoom};
}

void* takeUnpooledBlock(Size size, const char* site) noexcept {
  if (size <= kLargestPooled && usesPools() && fillPool(poolFor(size), site)) return takeBlockInline(size, site);
  countMallocGrowth(longlong(size));
  return allocate(size, site);
}

void* takeLargeZeroedBlock(Size size, const char* site) noexcept {
  countMallocGrowth(longlong(size));
  return allocateZeroed(size, site);
}

void returnUnpooledBlock(void* block, Size size) noexcept {
  countMallocGrowth(-longlong(size));
  deallocate(block, size);
}

void* takeAnyBlock(Size size, const char* site) noexcept { return takeBlockInline(size, site); }

void* takeAnyZeroedBlock(Size size, const char* site) noexcept { return takeZeroedBlockInline(size, site); }

void returnAnyBlock(void* block, Size size) noexcept { returnBlockInline(block, size); }

}  // namespace spr
