#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "posix.h"

namespace spr {

Size platform::addressSpaceLimit() {
  rlimit limit;
  return getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur < ~Size(0) ? Size(limit.rlim_cur) : ~Size(0);
}

void* platform::reserveMemory(Size size) {
  void* const memory = mmap(nullptr, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return memory == MAP_FAILED ? nullptr : memory;
}

bool platform::commitMemory(void* start, Size size) { return mprotect(start, size, PROT_READ | PROT_WRITE) == 0; }

#ifdef SPR_ON_LINUX

void platform::adviseHugePages(void* start, Size size, bool areWanted) {
  madvise(start, size, areWanted ? MADV_HUGEPAGE : MADV_NOHUGEPAGE);
}

void platform::discardMemory(void* start, Size size) { madvise(start, size, MADV_DONTNEED); }

#else

void platform::adviseHugePages(void*, Size, bool) {}

// Elsewhere madvise is only a hint, so the memory is mapped anew.
void platform::discardMemory(void* start, Size size) {
  if (mmap(start, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) == MAP_FAILED)
    trapFatally(nullptr, "out of memory");
}

#endif

// With no small blocks above them, glibc would give its heap back and fetch it again each time that a few buffers end. It
// keeps up to twice the size of the largest block that it has freed.
void platform::prepareMallocForLargeBlocks() {
#ifdef __GLIBC__
  void* volatile block = malloc(1 << 20);
  free(block);
#endif
}

}  // namespace spr
