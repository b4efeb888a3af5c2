// What generated code checks before it follows a pointer, indexes an array or divides.
#pragma once

// An optimiser must see the checks before it guesses which paths are hot. Without one, calls compile more quickly.
#ifdef __OPTIMIZE__
#define SPR_CHECK [[gnu::always_inline]] inline void
#else
#define SPR_CHECK inline void
#endif

namespace spr {

SPR_CHECK checkObject(const void* object, const char* site) {
  if (!object) trapNullObject(site);
}

SPR_CHECK checkArray(const void* array, const char* site) {
  if (!array) trapNullArray(site);
}

// One comparison each, since a length is never negative.
SPR_CHECK checkIndex(int length, int index, const char* site) {
  if (unsigned(index) >= unsigned(length)) trapIndex(site, index, length);
}

SPR_CHECK checkIndex(int length, longlong index, const char* site) {
  if ((unsigned long long)index >= unsigned(length)) trapIndex(site, index, length);
}

template <class HeapArray, class Index>
SPR_CHECK checkIndex(const HeapArray* array, Index index, const char* site) {
  if (!array) trapNullArray(site);
  checkIndex(array->_sz, index, site);
}

SPR_CHECK checkSlice(int length, longlong start, longlong count, const char* site) {
  using Unsigned = unsigned long long;
  if (Unsigned(start) > Unsigned(length) || Unsigned(count) > Unsigned(length - start)) trapSliceRange(site, start, count, length);
}

SPR_CHECK checkDivision(longlong dividend, longlong divisor, const char* site) {
  if (divisor == 0) trapDivision(site, dividend);
}

// Whether an array of that length has count elements that lie stride apart.
inline bool hasRange(int length, int first, longlong count, int stride = 1) {
  const unsigned long long last = first + (count - 1) * stride;
  return unsigned(first) < unsigned(length) && last < unsigned(length);
}

}  // namespace spr
