// Hands out empty pages, and gives their memory back to the system.
//
// Memory that was given back is slow to touch again, so some empty pages are kept as spares. Their allowance starts small,
// so the first large structure that a program drops goes back at once. It grows by each page that has to be fetched again,
// and shrinks by the spares that nothing has needed for a second. malloc can't use spares, so they also go back when its
// blocks grow and the program would otherwise hold more than it has ever needed at once.
#include "core/pages.h"

namespace spr {

PooledRange pooledRange;
Page* pageTable;
platform::Mutex emptyPagesMutex;

namespace {

constexpr Size kLargestRange = Size(1) << (sizeof(Size) == 8 ? 35 : 28);
// Pages are made usable, and given back, in batches of a processor's huge page.
constexpr Size kBatchSize = 2 << 20;
constexpr Size kPagesInBatch = kBatchSize / kPageSize;
// A smaller program would waste too large a share of its last huge page.
constexpr Size kBytesBeforeHugePages = 8 << 20;
constexpr longlong kSpareNanoseconds = 1000000000;

struct PageStack {
  Page* top;
  Size count;

  void push(Page* page) {
    page->next = top;
    top = page;
    count++;
  }

  Page* pop() {
    Page* const page = top;
    top = page->next;
    count--;
    return page;
  }
};

PageStack sparePages, releasedPages;
// What is left of the last batch of each kind. A huge page takes its whole room at the first touch.
PageStack untouchedPages, untouchedHugePages;
Size committedBytes;
Size usedPageCount;
bool hasTriedToReserve;

Size spareAllowance;
Size fewestSpares;
longlong lastSpareReview;

longlong mallocBytes;
longlong mostBytesNeeded;

Size roundUp(Size size, Size step) { return (size + step - 1) / step * step; }

void reserveRange() {
  hasTriedToReserve = true;
  platform::prepareMallocForLargeBlocks();
  // Under a limit, most addresses are left to large arrays and stacks.
  const Size share = platform::addressSpaceLimit() / 8;
  for (Size size = kLargestRange; size >= kBatchSize; size /= 2) {
    const Size tableSize = size / kPageSize * sizeof(Page);
    void* const memory = size <= share ? platform::reserveMemory(tableSize + 2 * kBatchSize + size) : nullptr;
    if (!memory) continue;
    const Size table = roundUp(reinterpret_cast<Size>(memory), kPageSize);
    pageTable = reinterpret_cast<Page*>(table);
    __atomic_store_n(&pooledRange.start, roundUp(table + tableSize, kBatchSize), __ATOMIC_RELAXED);
    __atomic_store_n(&pooledRange.end, pooledRange.start + size, __ATOMIC_RELAXED);
    return;
  }
}

void commitNextBatch(PageStack& pages) {
  if (!hasTriedToReserve) reserveRange();
  if (pooledRange.end == 0 || pooledRange.start + committedBytes == pooledRange.end) return;
  Page* const first = pageTable + committedBytes / kPageSize;
  const bool needsMoreTable = reinterpret_cast<Size>(first) % kPageSize == 0;
  if (needsMoreTable && !platform::commitMemory(first, kPageSize)) return;
  if (!platform::commitMemory(startOf(first), kBatchSize)) return;
  platform::adviseHugePages(startOf(first), kBatchSize, &pages == &untouchedHugePages);
  committedBytes += kBatchSize;
  for (Size i = kPagesInBatch; i > 0; i--) pages.push(first + i - 1);
}

Page* takePageWithoutMemory(bool willFill) {
  if (releasedPages.top) {
    spareAllowance++;
    return releasedPages.pop();
  }
  PageStack& pages = willFill && committedBytes >= kBytesBeforeHugePages ? untouchedHugePages : untouchedPages;
  if (!pages.top) commitNextBatch(pages);
  return pages.top ? pages.pop() : nullptr;
}

void releaseSpares(Size count) {
  while (count > 0 && sparePages.top) {
    // Neighbours tend to become empty one after another, and then share a call.
    Page* first = sparePages.top;
    Page* end = first;
    for (; count > 0 && sparePages.top && (sparePages.top == end || sparePages.top + 1 == first); count--) {
      if (sparePages.top == end) end++;
      else first--;
      releasedPages.push(sparePages.pop());
    }
    platform::discardMemory(startOf(first), Size(end - first) * kPageSize);
  }
}

void releaseUnneededSpares() {
  const longlong now = monotonicNanoseconds();
  if (now - lastSpareReview >= kSpareNanoseconds) {
    spareAllowance -= fewestSpares < spareAllowance ? fewestSpares : spareAllowance;
    fewestSpares = sparePages.count;
    lastSpareReview = now;
  }
  if (sparePages.count >= spareAllowance + kPagesInBatch) releaseSpares(sparePages.count - spareAllowance);
}

// Returns how far the need is below its peak.
longlong noteNeed() {
  const longlong needed = mallocBytes + longlong(usedPageCount) * longlong(kPageSize);
  if (needed > mostBytesNeeded) mostBytesNeeded = needed;
  return mostBytesNeeded - needed;
}

}  // namespace

Page* takeEmptyPage(bool willFill) {
  const platform::Holding locked(emptyPagesMutex);
  Page* const page = sparePages.top ? sparePages.pop() : takePageWithoutMemory(willFill);
  if (page) usedPageCount++;
  if (sparePages.count < fewestSpares) fewestSpares = sparePages.count;
  noteNeed();
  return page;
}

void returnEmptyPage(Page* page) {
  const platform::Holding locked(emptyPagesMutex);
  usedPageCount--;
  sparePages.push(page);
  releaseUnneededSpares();
}

void noteMallocGrowth(longlong bytes) {
  const platform::Holding locked(emptyPagesMutex);
  mallocBytes += bytes;
  const Size affordable = Size(noteNeed() / longlong(kPageSize)) + kPagesInBatch / 2;
  if (sparePages.count > affordable) releaseSpares(sparePages.count - affordable);
}

}  // namespace spr
