// Counted pointers, to objects and to heap arrays.
#pragma once

template <class T>
struct SPRArray;

namespace spr {

template <class T>
SPR_INLINE void retain(SPRArray<T>* array);
template <class T>
SPR_INLINE void release(SPRArray<T>* array);

struct Adopted {};

template <class T>
inline void* blockOf(T* object) {
  if constexpr (__is_polymorphic(T)) return dynamic_cast<void*>(object);
  else return object;
}

}  // namespace spr

template <class T>
struct SPRSmartPtr {
  T* _theObject = nullptr;

  SPR_INLINE SPRSmartPtr() {}
  SPR_INLINE SPRSmartPtr(decltype(nullptr)) {}
  SPR_INLINE SPRSmartPtr(spr::Adopted, T* object) : _theObject(object) {}
  SPR_OPTIMISE SPRSmartPtr(SPRSmartPtr&& other) : _theObject(other._theObject) { other._theObject = nullptr; }

  SPR_OPTIMISE SPRSmartPtr(const SPRSmartPtr& other) : _theObject(other._theObject) {
    if (_theObject) spr::retain(_theObject);
  }

  // Only inline C++ uses raw pointers so. It is a template so that NULL does not match it.
  template <class Derived, class = decltype(static_cast<void (*)(T*)>(nullptr)(static_cast<Derived*>(nullptr)))>
  SPRSmartPtr(Derived* object) : _theObject(object) {
    if (object && !spr::claim(spr::blockOf(object))) spr::retain(_theObject);
  }

  SPR_OPTIMISE ~SPRSmartPtr() { replace(nullptr); }

  SPR_OPTIMISE void operator=(const SPRSmartPtr& other) {
    if (other._theObject) spr::retain(other._theObject);
    replace(other._theObject);
  }

  SPR_OPTIMISE void operator=(SPRSmartPtr&& other) {
    T* object = other._theObject;
    other._theObject = nullptr;
    replace(object);
  }

  SPR_OPTIMISE void operator=(decltype(nullptr)) { replace(nullptr); }

  // For inline C++.
  T* operator->() const {
    spr::checkObject(_theObject, nullptr);
    return _theObject;
  }

  // The old object's destructor may read this pointer, so it is released last.
  SPR_INLINE void replace(T* object) {
    T* old = _theObject;
    _theObject = object;
    if (old) spr::release(old);
  }
};

namespace spr {

// Takes over the initial count of a new object, or that of a place which is about to be overwritten.
template <class T>
SPR_INLINE SPRSmartPtr<T> adopt(T* object) {
  return {Adopted{}, object};
}

// A pointer made from `this`, without and with a count.
template <class T>
SPR_INLINE T* pointTo(T* object, const char* site) {
  if (countOf(counted(object)) == 0) trapStillReferenced(site);
  return object;
}

template <class T>
SPR_OPTIMISE inline SPRSmartPtr<T> share(T* object, const char* site) {
  retain(pointTo(object, site));
  return {Adopted{}, object};
}

// Another counted pointer to what a raw one points to.
template <class T>
SPR_OPTIMISE inline SPRSmartPtr<T> hold(T* object) {
  if (object) retain(object);
  return {Adopted{}, object};
}

template <class T>
SPR_INLINE SPRSmartPtr<T>&& move(SPRSmartPtr<T>& pointer) {
  return static_cast<SPRSmartPtr<T>&&>(pointer);
}

// A store into a place whose count something else has adopted.
template <class T>
SPR_INLINE void overwrite(SPRSmartPtr<T>& place, SPRSmartPtr<T> pointer) {
  place._theObject = pointer._theObject;
  pointer._theObject = nullptr;
}

template <class Base, class T>
SPR_OPTIMISE inline SPRSmartPtr<Base> upcast(SPRSmartPtr<T> pointer) {
  T* object = pointer._theObject;
  pointer._theObject = nullptr;
  return {Adopted{}, object};
}

// NULL when the object is of another class, or does not have that stage. It asks the whole object, since an interface's vtable
// goes on naming a subclass that has ended.
template <class Derived, class T>
SPR_OPTIMISE inline Derived* downcast(T* object, int stage = 0) {
  return object && hasStage(object, stage) ? dynamic_cast<Derived*>(counted(object)) : nullptr;
}

// The same, where the class and those below it have these numbers.
template <class Derived, unsigned first, unsigned last, class T>
SPR_INLINE Derived* downcast(T* object, int stage = 0) {
  const bool isOfClass = object && hasStage(object, stage) && counted(object)->spr_class - first <= last - first;
  return isOfClass ? static_cast<Derived*>(counted(object)) : nullptr;
}

// Releases a parameter when this ends. C++ would leave that to the caller, at a time of the compiler's choice.
template <class T>
struct Release {
  SPRSmartPtr<T>& pointer;
  SPR_OPTIMISE ~Release() { pointer.replace(nullptr); }
};

// Selects the constructor whose further parameters are the temporaries of an initialiser list.
template <int Overload>
struct WithTemporaries {};

}  // namespace spr
