#include "win32.h"

namespace spr {

Size platform::addressSpaceLimit() { return ~Size(0); }

void* platform::reserveMemory(Size size) { return VirtualAlloc(nullptr, size, MEM_RESERVE, PAGE_NOACCESS); }

bool platform::commitMemory(void* start, Size size) { return VirtualAlloc(start, size, MEM_COMMIT, PAGE_READWRITE); }

// They would need a privilege.
void platform::adviseHugePages(void*, Size, bool) {}

void platform::discardMemory(void* start, Size size) {
  VirtualFree(start, size, MEM_DECOMMIT);
  if (!commitMemory(start, size)) trapFatally(nullptr, "out of memory");
}

void platform::prepareMallocForLargeBlocks() {}

}  // namespace spr
