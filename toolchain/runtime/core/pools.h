// The memory of objects and arrays. Each thread has a pool of free blocks for each small size, and this file has the quick
// paths, which touch only that. pools.cpp fills and drains the pools. Larger blocks come from malloc.
#pragma once

namespace spr {

constexpr Size kPoolStep = 8;
// A buffer of 512 bytes, with the header of its array.
constexpr Size kLargestPooled = 520;
constexpr Size kPoolCount = kLargestPooled / kPoolStep + 1;

struct [[gnu::may_alias]] FreeBlock {
  FreeBlock* next;
};

struct Pool {
  FreeBlock* free;
  // How many more blocks it takes before it is drained.
  long room;
};

using Pools = Pool[kPoolCount];
SPR_DECLARE_THREAD_LOCAL(Pools, pools)

// All pooled blocks lie in one range of addresses. It is empty until the first is needed, and under a sanitizer.
// A thread that sees only one of its ends set finds it empty too, so reading it needs no barrier.
struct PooledRange {
  Size start = ~Size(0);
  Size end = 0;
};

extern PooledRange pooledRange;

// These trap rather than return null.
[[gnu::malloc, gnu::returns_nonnull]] void* takeUnpooledBlock(Size size, const char* site) noexcept;
[[gnu::malloc, gnu::returns_nonnull]] void* takeLargeZeroedBlock(Size size, const char* site) noexcept;
void returnUnpooledBlock(void* block, Size size) noexcept;
void drainPool(Pool& pool) noexcept;

inline Pool& poolFor(Size size) { return pools()[(size + kPoolStep - 1) / kPoolStep]; }

// A small size does not tell, since inline C++ may have made the object with `new`, or shortened the array.
inline bool isPooled(void* block) {
  const Size address = reinterpret_cast<Size>(block);
  return address >= __atomic_load_n(&pooledRange.start, __ATOMIC_RELAXED) &&
         address < __atomic_load_n(&pooledRange.end, __ATOMIC_RELAXED);
}

inline void* takeBlockInline(Size size, const char* site) {
  if (size > kLargestPooled) return takeUnpooledBlock(size, site);
  Pool& pool = poolFor(size);
  FreeBlock* const block = pool.free;
  if (__builtin_expect(!block, false)) return takeUnpooledBlock(size, site);
  pool.free = block->next;
  pool.room++;
  return block;
}

inline void* takeZeroedBlockInline(Size size, const char* site) {
  if (size > kLargestPooled) return takeLargeZeroedBlock(size, site);
  return __builtin_memset(takeBlockInline(size, site), 0, size);
}

inline void returnBlockInline(void* block, Size size) {
  if (size > kLargestPooled || __builtin_expect(!isPooled(block), false)) return returnUnpooledBlock(block, size);
  // Fields and elements end in reverse order, so a large structure tends to be freed from its last block to its first.
  __builtin_prefetch(reinterpret_cast<void*>(reinterpret_cast<Size>(block) - 4096));
  // The block's next user may be of another type, and the optimiser must not mix the two up.
  asm volatile("" ::: "memory");
  Pool& pool = poolFor(size);
  static_cast<FreeBlock*>(block)->next = pool.free;
  pool.free = static_cast<FreeBlock*>(block);
  if (__builtin_expect(--pool.room < 0, false)) drainPool(pool);
}

// The same three, compiled once, for code that is not optimised.
void* takeAnyBlock(Size size, const char* site) noexcept;
void* takeAnyZeroedBlock(Size size, const char* site) noexcept;
void returnAnyBlock(void* block, Size size) noexcept;

#ifdef __NO_INLINE__
static constexpr auto& takeBlock = takeAnyBlock;
static constexpr auto& takeZeroedBlock = takeAnyZeroedBlock;
static constexpr auto& returnBlock = returnAnyBlock;
#else
static constexpr auto& takeBlock = takeBlockInline;
static constexpr auto& takeZeroedBlock = takeZeroedBlockInline;
static constexpr auto& returnBlock = returnBlockInline;
#endif

}  // namespace spr
