// Cuts pages into blocks of one size, which need no header, and finds out when a page is empty again.
//
// Each thread takes its blocks from a heap of its own, so threads seldom wait for a lock or share a line of the cache. Any
// thread may return blocks to any heap. When a thread ends, the next one to start takes its heap over.
#include "core/pages.h"

namespace spr {

struct ThreadHeap {
  platform::Mutex mutex;
  // For each size, the pages that have blocks to give.
  Page* listed[kPoolCount] = {};
  unsigned pageCounts[kPoolCount] = {};
  ThreadHeap* next = nullptr;
  ThreadHeap* nextAbandoned = nullptr;
};

namespace {

// Blocks are cut in such portions, so that a page that is hardly used is hardly touched.
constexpr unsigned kCutSize = 4 << 10;
// A heap that has filled so many with one size is likely to fill the next.
constexpr unsigned kManyPages = 16;

platform::Mutex heapsMutex;
ThreadHeap* allHeaps;
ThreadHeap* abandonedHeaps;

void lockAllHeaps() {
  heapsMutex.lock();
  for (ThreadHeap* heap = allHeaps; heap; heap = heap->next) heap->mutex.lock();
  emptyPagesMutex.lock();
}

void unlockAllHeaps() {
  emptyPagesMutex.unlock();
  for (ThreadHeap* heap = allHeaps; heap; heap = heap->next) heap->mutex.unlock();
  heapsMutex.unlock();
}

Page*& firstListedLike(const Page* page) { return page->heap->listed[page->blockSize / kPoolStep]; }

void listPage(Page* page) {
  Page*& first = firstListedLike(page);
  page->previous = nullptr;
  page->next = first;
  if (first) first->previous = page;
  first = page;
  page->isListed = true;
}

void unlistPage(Page* page) {
  (page->previous ? page->previous->next : firstListedLike(page)) = page->next;
  if (page->next) page->next->previous = page->previous;
  page->isListed = false;
}

void cutBlocks(Page* page) {
  const unsigned size = page->blockSize;
  const unsigned left = unsigned(kPageSize) / size - page->cut;
  const unsigned count = left < kCutSize / size ? left : kCutSize / size;
  char* const first = startOf(page) + page->cut * size;
  char* const last = first + (count - 1) * size;
  for (char* block = first; block != last; block += size)
    reinterpret_cast<FreeBlock*>(block)->next = reinterpret_cast<FreeBlock*>(block + size);
  reinterpret_cast<FreeBlock*>(last)->next = nullptr;
  page->free = reinterpret_cast<FreeBlock*>(first);
  page->cut += count;
}

bool shareAPage(const FreeBlock* one, const FreeBlock* other) {
  return (reinterpret_cast<Size>(one) ^ reinterpret_cast<Size>(other)) < kPageSize;
}

// Moves the blocks at the start of the list that lie in one page.
void returnToPage(Page* page, FreeBlock*& list) {
  FreeBlock* const first = list;
  FreeBlock* last = first;
  unsigned count = 1;
  for (; shareAPage(first, last->next); last = last->next) count++;
  list = last->next;
  last->next = page->free;
  page->free = first;
  page->used -= count;
  if (page->used == 0) {
    if (page->isListed) unlistPage(page);
    page->heap->pageCounts[page->blockSize / kPoolStep]--;
    returnEmptyPage(page);
  } else if (!page->isListed && page->cut - page->used >= page->cut / 32) {
    // A page with fewer free blocks would not be worth the lock.
    listPage(page);
  }
}

}  // namespace

ThreadHeap* adoptHeap(const char* site) {
  const platform::Holding locked(heapsMutex);
  if (ThreadHeap* const heap = abandonedHeaps) {
    abandonedHeaps = heap->nextAbandoned;
    return heap;
  }
  if (!allHeaps) platform::callAroundFork(lockAllHeaps, unlockAllHeaps);
  auto* const heap = ::new (Placement{allocate(sizeof(ThreadHeap), site)}) ThreadHeap;
  heap->next = allHeaps;
  return allHeaps = heap;
}

void abandonHeap(ThreadHeap* heap) {
  const platform::Holding locked(heapsMutex);
  heap->nextAbandoned = abandonedHeaps;
  abandonedHeaps = heap;
}

BlockList takeBlocks(ThreadHeap* heap, Size blockSize) {
  const platform::Holding locked(heap->mutex);
  Page* page = heap->listed[blockSize / kPoolStep];
  if (!page) {
    unsigned& pageCount = heap->pageCounts[blockSize / kPoolStep];
    if (!(page = takeEmptyPage(pageCount >= kManyPages))) return {};
    pageCount++;
    *page = {};
    page->heap = heap;
    page->blockSize = unsigned(blockSize);
    listPage(page);
  }
  if (!page->free) cutBlocks(page);
  const BlockList list = {page->free, page->cut - page->used};
  page->free = nullptr;
  page->used = page->cut;
  if ((page->cut + 1) * blockSize > kPageSize) unlistPage(page);
  return list;
}

void returnBlocks(FreeBlock* list) {
  while (list) {
    ThreadHeap* const heap = pageOf(list)->heap;
    const platform::Holding locked(heap->mutex);
    while (list && pageOf(list)->heap == heap) returnToPage(pageOf(list), list);
  }
}

}  // namespace spr
