// The two layers under the pools: heaps (thread-heaps.cpp) cut pages into blocks, and pages.cpp has the empty pages.
#pragma once

#include "internal.h"

namespace spr {

constexpr Size kPageSize = 64 << 10;

struct ThreadHeap;

// These lie in a table of their own. At the start of each page they would compete for the same few lines of the cache.
struct alignas(64) Page {
  // Its lock guards the other fields. It stays the same while any block is in use.
  ThreadHeap* heap;
  FreeBlock* free;
  Page* next;
  Page* previous;
  unsigned blockSize;
  // How many blocks have been cut from the page's start so far, and how many of those are not in `free`.
  unsigned cut;
  unsigned used;
  bool isListed;
};

extern Page* pageTable;

inline Page* pageOf(const FreeBlock* block) {
  return pageTable + (reinterpret_cast<Size>(block) - pooledRange.start) / kPageSize;
}

inline char* startOf(const Page* page) {
  return reinterpret_cast<char*>(pooledRange.start + Size(page - pageTable) * kPageSize);
}

// ---- Heaps ----

struct BlockList {
  FreeBlock* first;
  unsigned count;
};

// A heap that no living thread has.
ThreadHeap* adoptHeap(const char* site);
void abandonHeap(ThreadHeap* heap);
// At least one, unless there is no page left.
BlockList takeBlocks(ThreadHeap* heap, Size blockSize);
// They may be of any heaps.
void returnBlocks(FreeBlock* list);

// ---- Empty pages ----

// The functions below take it. A heap's lock may be held meanwhile.
extern platform::Mutex emptyPagesMutex;

// Null if the range is used up, or the system has no memory. The argument guesses whether all of the page will be used.
Page* takeEmptyPage(bool willFill);
void returnEmptyPage(Page* page);
// Tells by how many bytes the blocks from malloc have grown or shrunk.
void noteMallocGrowth(longlong bytes);

}  // namespace spr
