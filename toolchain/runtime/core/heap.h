// Memory for objects and arrays, and their destruction.
#pragma once

namespace spr {

using Size = decltype(sizeof 0);

// Blocks from malloc. These trap rather than return null.
[[gnu::malloc, gnu::returns_nonnull]] void* allocate(Size size, const char* site) noexcept;
[[gnu::malloc, gnu::returns_nonnull]] void* allocateZeroed(Size size, const char* site) noexcept;
void deallocate(void* block, Size size) noexcept;

// For `new` in inline C++ (foreign/foreign.cpp). The first pointer to such an object takes over its initial count.
void* allocateUnclaimed(Size size) noexcept;
bool claim(void* block) noexcept;

using Destroyer = void (*)(void* block);

constexpr int kDeepestDestruction = 100;
SPR_DECLARE_THREAD_LOCAL(int, destructionDepth)

// Runs the deepest destruction that may use the stack, and queues those that it causes.
void destroyWithoutRecursion(void* block, Destroyer destroyer) noexcept;

[[gnu::always_inline]] inline void destroyAtAnyDepth(void* block, Destroyer destroyer) {
  const int depth = destructionDepth();
  if (depth >= kDeepestDestruction - 1) return destroyWithoutRecursion(block, destroyer);
  destructionDepth() = depth + 1;
  destroyer(block);
  destructionDepth() = depth;
}

// The same, but compiled once for all classes.
void destroyAny(void* block, Destroyer destroyer) noexcept;

#ifdef __NO_INLINE__
template <Destroyer destroyer>
SPR_INLINE void destroy(void* block) {
  destroyAny(block, destroyer);
}
#else
template <Destroyer destroyer>
[[gnu::noinline]] void destroy(void* block) {
  destroyAtAnyDepth(block, destroyer);
}
#endif

struct Placement {
  void* address;
};

}  // namespace spr

SPR_INLINE void* operator new(spr::Size, spr::Placement placement) { return placement.address; }
