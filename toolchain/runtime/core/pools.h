// Free lists by size, for the objects and arrays of a release build that defines SPR_POOLS. Their memory is never
// returned.
#pragma once

namespace spr {

constexpr Size kPoolStep = 8;
constexpr Size kLargestPooled = 256;

struct [[gnu::may_alias]] FreeBlock {
  FreeBlock* next;
};

using FreeLists = FreeBlock* [kLargestPooled / kPoolStep + 1];
SPR_DECLARE_THREAD_LOCAL(FreeLists, freeBlocks)

// Returns a list of new blocks.
[[gnu::returns_nonnull]] FreeBlock* refillPool(Size pool, const char* site) noexcept;

#ifdef SPR_POOLS
constexpr bool kUsesPools = true;
#else
constexpr bool kUsesPools = false;
#endif

SPR_INLINE static void* takeBlock(Size size, const char* site) {
  if (!kUsesPools || size > kLargestPooled) return allocate(size, site);
  const Size pool = (size + kPoolStep - 1) / kPoolStep;
  FreeBlock* block = freeBlocks()[pool];
  if (__builtin_expect(!block, false)) block = refillPool(pool, site);
  freeBlocks()[pool] = block->next;
  return block;
}

SPR_INLINE static void* takeZeroedBlock(Size size, const char* site) {
  if (!kUsesPools || size > kLargestPooled) return allocateZeroed(size, site);
  return __builtin_memset(takeBlock(size, site), 0, size);
}

SPR_INLINE static void returnBlock(void* block, Size size) {
  if (!kUsesPools || size > kLargestPooled) return deallocate(block, size);
  // The block's next user may be of another type, and the optimiser must not mix the two up.
  asm volatile("" ::: "memory");
  FreeBlock*& list = freeBlocks()[(size + kPoolStep - 1) / kPoolStep];
  static_cast<FreeBlock*>(block)->next = list;
  list = static_cast<FreeBlock*>(block);
}

}  // namespace spr
