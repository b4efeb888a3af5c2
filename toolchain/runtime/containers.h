// What the library's containers do with their heap arrays beyond the language.
#pragma once

#include "platform/wide-comparisons.h"

namespace spr {

constexpr Size kCacheLine = 64;

// Whether something else points to the heap array too. Its count comes first, and is read as such
// because the elements' class may be incomplete here.
template <class HeapArray>
inline bool isShared(HeapArray& array) {
  return array._theObject && *reinterpret_cast<const unsigned*>(array._theObject) != 1;
}

// Moves a counted pointer into one that is null. Any other object there would never be released.
template <class Pointer>
SPR_INLINE void moveIntoNull(Pointer& target, Pointer& source) {
  target._theObject = source._theObject;
  source._theObject = nullptr;
}

// A heap array that is only read. The compiler knows it by this name.
template <class T>
SPR_INLINE const SPRArray<T>* readOnly(SPRSmartPtr<SPRArray<T>>& array) {
  return array._theObject;
}

// Asks the processor to start loading an object, which may straddle two cache lines. It may be null.
inline void prefetch(const void* object) {
  __builtin_prefetch(object);
  __builtin_prefetch(reinterpret_cast<const void*>(reinterpret_cast<__UINTPTR_TYPE__>(object) + 32));
}

// The same for a run of elements, which need not lie inside the array.
template <class T>
SPR_INLINE void prefetchElements(const SPRArray<T>* array, int start, int count = 1) {
  const Size first = reinterpret_cast<Size>(array) + arrayBytes<T>(start);
  for (Size offset = 0; offset < count * sizeof(T); offset += kCacheLine)
    __builtin_prefetch(reinterpret_cast<const void*>(first + offset));
}

// Blocks that were allocated one after the other mostly lie so too, but a walk over a tree visits them in an order that
// the processor can't foresee. This asks it for those that lie further on than most subtrees reach.
inline void prefetchBeyond(const void* block) {
  const auto beyond = reinterpret_cast<__UINTPTR_TYPE__>(block) + (32 << 10);
  __builtin_prefetch(reinterpret_cast<const void*>(beyond), 0, 2);
  __builtin_prefetch(reinterpret_cast<const void*>(beyond + 64), 0, 2);
}

// The position, below 64, of the first element that starts a cache line.
template <class T>
inline int firstInCacheLine(const SPRArray<T>* array) {
  return int(-(reinterpret_cast<Size>(array) + arrayBytes<T>(0)) % kCacheLine / sizeof(T));
}

// Copies numbers or enums within an array. The two runs may overlap.
template <class T>
inline void shiftElements(const char* site, SPRSmartPtr<SPRArray<T>>& pointer, int source, int target, int count) {
  SPRArray<T>* array = pointer._theObject;
  checkArray(array, site);
  checkSlice(array->_sz, source, count, site);
  checkSlice(array->_sz, target, count, site);
  __builtin_memmove(array->_array + target, array->_array + source, count * sizeof(T));
}

// These keep a number's bits in an element of any type that is at least as large.
template <class T, class Number>
SPR_INLINE void storeBits(const char* site, SPRSmartPtr<SPRArray<T>>& array, int index, Number number) {
  static_assert(sizeof number <= sizeof(T));
  checkIndex(array._theObject, index, site);
  __builtin_memcpy(array._theObject->_array + index, &number, sizeof number);
}

template <class T, class Number>
SPR_INLINE void loadBits(const char* site, const SPRArray<T>* array, int index, Number& number) {
  static_assert(sizeof number <= sizeof(T));
  checkIndex(array, index, site);
  __builtin_memcpy(&number, array->_array + index, sizeof number);
}

// The first of count rising integers from start on that is not below the wanted one. The last is taken without a look.
// It reads 64 elements whatever the count.
template <class T>
SPR_INLINE int firstNotBelow(const char* site, const SPRArray<T>* array, int start, int count, T wanted) {
  checkIndex(array, longlong(unsigned(start)) + 63, site);
  return start + platform::firstNotBelow(array->_array + unsigned(start), (count - 1) & 63, wanted);
}

// A number that never falls as texts rise in the order of their bytes: the eight bytes after the prefix, filled up with zeros.
inline ulonglong digestAfter(Bytes prefix, Bytes text) {
  const int side = prefix.size == 0 ? 0 : Bytes{text.data, text.size < prefix.size ? text.size : prefix.size}.compare(prefix);
  if (side != 0) return side < 0 ? 0 : ~0ULL;
  ulonglong digest = 0;
  for (int i = 0; i < 8; i++) digest = digest << 8 | (i < text.size - prefix.size ? byte(text.data[prefix.size + i]) : 0);
  return digest;
}

// Bit i of the result says whether the byte at start + i is the wanted one, for sixteen bytes.
SPR_INLINE int matchSixteen(const char* site, const SPRArray<byte>* array, int start, byte wanted) {
  checkIndex(array, longlong(unsigned(start)) + 15, site);
  return int(platform::matchSixteen(array->_array + unsigned(start), wanted));
}

}  // namespace spr
