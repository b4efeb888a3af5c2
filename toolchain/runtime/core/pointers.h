// Counted pointers, to objects and to heap arrays.
#pragma once

template <class T>
struct SPRArray;

namespace spr {

template <class T>
void retain(SPRArray<T>* array);
template <class T>
void release(SPRArray<T>* array);

struct Adopted {};

template <class T>
inline void* blockOf(T* object) {
  if constexpr (__is_polymorphic(T)) return dynamic_cast<void*>(object);
  else return object;
}

}  // namespace spr

template <class T>
struct SPRSmartPtr {
  T* _theObject;

  SPRSmartPtr() : _theObject(nullptr) {}
  SPRSmartPtr(decltype(nullptr)) : _theObject(nullptr) {}
  SPRSmartPtr(spr::Adopted, T* object) : _theObject(object) {}
  SPRSmartPtr(SPRSmartPtr&& other) : _theObject(other._theObject) { other._theObject = nullptr; }

  SPRSmartPtr(const SPRSmartPtr& other) : _theObject(other._theObject) {
    if (_theObject) spr::retain(_theObject);
  }

  // Only inline C++ uses raw pointers so. It is a template so that NULL does not match it.
  template <class Derived, class = decltype(static_cast<void (*)(T*)>(nullptr)(static_cast<Derived*>(nullptr)))>
  SPRSmartPtr(Derived* object) : _theObject(object) {
    if (object && !spr::claim(spr::blockOf(object))) spr::retain(_theObject);
  }

  ~SPRSmartPtr() { replace(nullptr); }

  void operator=(const SPRSmartPtr& other) {
    if (other._theObject) spr::retain(other._theObject);
    replace(other._theObject);
  }

  void operator=(SPRSmartPtr&& other) {
    T* object = other._theObject;
    other._theObject = nullptr;
    replace(object);
  }

  void operator=(decltype(nullptr)) { replace(nullptr); }

  T* get(const char* site) const {
    if (!_theObject) spr::trapNullObject(site);
    return _theObject;
  }

  // For a heap array.
  int length(const char* site) const {
    if (!_theObject) spr::trapNullArray(site);
    return _theObject->_sz;
  }

  template <class Index>
  auto& at(Index index, const char* site) const {
    if (!_theObject) spr::trapNullArray(site);
    if (index < 0 || index >= _theObject->_sz) spr::trapIndex(site, index, _theObject->_sz);
    return _theObject->_array[index];
  }

  // For inline C++.
  T* operator->() const { return get(nullptr); }

  // The old object's destructor may read this pointer, so it is released last.
  void replace(T* object) {
    T* old = _theObject;
    _theObject = object;
    if (old) spr::release(old);
  }
};

namespace spr {

// Takes over the initial count of a new object.
template <class T>
inline SPRSmartPtr<T> adopt(T* object) {
  return {Adopted{}, object};
}

// A pointer made from `this`.
template <class T>
inline SPRSmartPtr<T> share(T* object, const char* site) {
  if (__atomic_load_n(&counted(object)->_rc, __ATOMIC_RELAXED) == 0) trapStillReferenced(site);
  retain(object);
  return {Adopted{}, object};
}

// A copy, which keeps the object alive to the end of the statement.
template <class T>
inline SPRSmartPtr<T> hold(const SPRSmartPtr<T>& pointer) {
  return pointer;
}

template <class T>
inline SPRSmartPtr<T>&& move(SPRSmartPtr<T>& pointer) {
  return static_cast<SPRSmartPtr<T>&&>(pointer);
}

template <class Base, class T>
inline SPRSmartPtr<Base> upcast(SPRSmartPtr<T> pointer) {
  T* object = pointer._theObject;
  pointer._theObject = nullptr;
  return {Adopted{}, object};
}

// NULL when the object is of another class, or does not have that stage.
template <class Derived, class T>
inline SPRSmartPtr<Derived> downcast(const SPRSmartPtr<T>& pointer, int stage = 0) {
  T* source = pointer._theObject;
  Derived* object = source && hasStage(source, stage) ? dynamic_cast<Derived*>(source) : nullptr;
  if (object) retain(object);
  return {Adopted{}, object};
}

// Releases a parameter when its method ends. C++ would leave that to the caller, at a time of the compiler's choice.
template <class T>
struct Parameter {
  SPRSmartPtr<T>& pointer;
  ~Parameter() { pointer.replace(nullptr); }
};

// Selects the constructor whose further parameters are the temporaries of an initialiser list.
template <int Overload>
struct WithTemporaries {};

}  // namespace spr
