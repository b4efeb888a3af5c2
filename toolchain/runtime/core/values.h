// Results by value, errors, temporaries that no block can end, and slices.
#pragma once

namespace spr {

// A method that returns an object fills one of its caller's.
template <class T>
struct Result {
  T& value;
};

// A method that throws sets a pointer of its caller's, who tests it after the call.
template <class Error>
struct Thrown {
  SPRSmartPtr<Error>& value;
};

// The result of a method that has thrown, where that must be a reference. Nothing looks at it.
template <class T>
inline T& nowhere() {
  alignas(16) static char room;
  void* address = &room;
  // Hides from the sanitizer that no T would fit there.
  asm("" : "+r"(address));
  return *static_cast<T*>(address);
}

// Room for a temporary that is made later, and perhaps not at all. Like a pointer, it ends when it is set to null.
template <class T>
struct Optional {
  union {
    T value;
  };
  bool isMade = false;

  SPR_INLINE Optional() {}
  Optional(const Optional&) = delete;
  ~Optional() { *this = nullptr; }

  SPR_INLINE Placement room() { return {&value}; }
  SPR_INLINE void adopt(T*) { isMade = true; }

  void operator=(decltype(nullptr)) {
    if (isMade) value.T::~T();
    isMade = false;
  }
};

// Ends a temporary of an initialiser list, as Release does for a pointer.
template <class T>
struct Destroy {
  Optional<T>& temporary;
  ~Destroy() { temporary = nullptr; }
};

// The range has been checked.
template <class T>
SPR_INLINE SPRStackArray<T> slice(T* elements, longlong start, longlong count) {
  return {elements + start, int(count)};
}

template <class T>
SPR_INLINE SPRStackArray<T> viewOf(SPRArray<T>* array) {
  return {array->_array, array->_sz};
}

// Tells in which direction to copy between two views that may overlap.
template <class T>
inline bool liesBefore(SPRStackArray<T> one, SPRStackArray<T> other) {
  return reinterpret_cast<Size>(one._array) < reinterpret_cast<Size>(other._array);
}

}  // namespace spr
