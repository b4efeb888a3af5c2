// Fixed arrays, their views, and heap arrays. Inline C++ reads all three through _array and _sz.
#pragma once

// A parameter's view of a fixed array of any length.
template <class T>
struct SPRStackArray {
  T* _array;
  int _sz;
};

template <class T, int kLength>
struct SPRStackArrayConcrete {
  T _array[kLength];
  static constexpr int _sz = kLength;

  SPR_INLINE operator SPRStackArray<T>() { return {_array, kLength}; }
};

// The elements lie in place, because existing inline C++ takes the address of _array.
template <class T>
struct SPRArray {
  unsigned _rc;
  int _sz;
  T _array[0];
};

namespace spr {

// A string literal: a fresh array, zero past its text.
template <int kLength>
using Text = SPRStackArrayConcrete<char, kLength>;

template <class T>
SPR_INLINE Size arrayBytes(int length) {
  return sizeof(SPRArray<T>) + sizeof(T) * Size(length);
}

// Makes a local take its room on the stack in every profile, though an optimiser could do without it.
template <class T>
inline void keepOnStack(T& local) {
  asm volatile("" : : "r"(&local));
}

template <class T>
inline void endArray(SPRArray<T>* array, int constructed) {
  if constexpr (__is_class(T)) {
    for (int i = constructed - 1; i >= 0; i--) array->_array[i].T::~T();
  }
  returnBlock(array, arrayBytes<T>(array->_sz));
}

// Ends the array if a trap leaves the constructor of one of its elements.
template <class T>
struct UnfinishedArray {
  SPRArray<T>* array;
  int constructed = 0;

#ifdef SPR_CATCHES_TRAPS
  ~UnfinishedArray() {
    if (constructed < array->_sz) endArray(array, constructed);
  }
#endif
};

// Blank elements are all zeros when they are constructed, so their pages need not be touched.
template <class T, bool areBlank = !__is_class(T)>
SPRSmartPtr<SPRArray<T>> newArray(longlong length, const char* site) {
  constexpr Size kMostElements = (~Size(0) >> 1) / sizeof(T);
  if (length < 0 || length > __INT_MAX__ || Size(length) > kMostElements) trapArraySize(site, length);
  auto* array = static_cast<SPRArray<T>*>(takeZeroedBlock(arrayBytes<T>(int(length)), site));
  array->_rc = 1;
  array->_sz = int(length);
  if constexpr (!areBlank) {
    for (UnfinishedArray<T> made{array}; made.constructed < length; made.constructed++)
      ::new (Placement{array->_array + made.constructed}) T;
  }
  return {Adopted{}, array};
}

template <class T>
void deleteArray(void* block) {
  auto* array = static_cast<SPRArray<T>*>(block);
  endArray(array, array->_sz);
}

template <class T>
SPR_INLINE void retain(SPRArray<T>* array) {
  if (++array->_rc == 0) trapTooManyPointers();
}

template <class T>
SPR_INLINE void release(SPRArray<T>* array) {
  if (--array->_rc != 0) return;
  if constexpr (__is_class(T)) destroy<deleteArray<T>>(array);
  else deleteArray<T>(array);
}

}  // namespace spr
