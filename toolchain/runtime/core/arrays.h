// Fixed arrays, their views, and heap arrays. Inline C++ reads all three through _array and _sz.
#pragma once

// A parameter's view of a fixed array of any length.
template <class T>
struct SPRStackArray {
  T* _array;
  int _sz;

  template <class Index>
  T& at(Index index, const char* site) const {
    if (index < 0 || index >= _sz) spr::trapIndex(site, index, _sz);
    return _array[index];
  }
};

template <class T, int N>
struct SPRStackArrayConcrete {
  T _array[N];
  static constexpr int _sz = N;

  template <class Index>
  T& at(Index index, const char* site) {
    if (index < 0 || index >= N) spr::trapIndex(site, index, N);
    return _array[index];
  }

  operator SPRStackArray<T>() { return {_array, N}; }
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
template <int N>
using Text = SPRStackArrayConcrete<char, N>;

template <class T>
inline Size arrayBytes(int length) {
  return sizeof(SPRArray<T>) + sizeof(T) * Size(length);
}

template <class T>
SPRSmartPtr<SPRArray<T>> newArray(longlong length, const char* site) {
  constexpr Size kMostElements = (~Size(0) >> 1) / sizeof(T);
  if (length < 0 || length > __INT_MAX__ || Size(length) > kMostElements) trapArraySize(site, length);
  auto* array = static_cast<SPRArray<T>*>(allocateZeroed(arrayBytes<T>(int(length)), site));
  array->_rc = 1;
  array->_sz = int(length);
  if constexpr (__is_class(T)) {
    for (int i = 0; i < length; i++) ::new (Placement{array->_array + i}) T;
  }
  return {Adopted{}, array};
}

template <class T>
void deleteArray(void* block) {
  auto* array = static_cast<SPRArray<T>*>(block);
  if constexpr (__is_class(T)) {
    for (int i = array->_sz - 1; i >= 0; i--) array->_array[i].T::~T();
  }
  deallocate(array, arrayBytes<T>(array->_sz));
}

template <class T>
inline void retain(SPRArray<T>* array) {
  if (++array->_rc == 0) trapTooManyPointers();
}

template <class T>
inline void release(SPRArray<T>* array) {
  if (--array->_rc != 0) return;
  if constexpr (__is_class(T)) destroy(array, deleteArray<T>);
  else deleteArray<T>(array);
}

}  // namespace spr
