// The roots of all classes.
//
// An object's count starts at 1. For an object made by `new`, its first pointer takes that count over. Any other object
// keeps it until its end, so a pointer made from `this` never frees it, and a count above 1 then shows that one is
// left.
#pragma once

namespace spr {

// Both trap, unless the object is Main, which the whole process holds (process.cpp). The first is for the moment before
// an object's destructor, and the second for its very end.
[[gnu::cold]] void reportStillShared(const void* object) noexcept;
[[noreturn, gnu::cold]] void reportStillReferenced(const void* object) noexcept;

// A base's name is visible in each subclass, where it could hide a Sappeur name. So bases have the prefix spr_.
struct spr_Allocated {
  spr_Allocated() = default;
  spr_Allocated(const spr_Allocated&) = delete;
  spr_Allocated& operator=(const spr_Allocated&) = delete;

#ifdef SPR_CATCHES_TRAPS
  // If the constructor traps, C++ hands the same argument to `delete`, which gets no size.
  struct spr_Request {
    spr_Request(const char* where) : site(where) {}
    const char* site;
    mutable Size size = 0;
  };

  static void* operator new(Size size, const spr_Request& request) { return takeBlock(request.size = size, request.site); }
  static void operator delete(void* block, const spr_Request& request) { returnBlock(block, request.size); }
#else
  static void* operator new(Size size, const char* site) { return takeBlock(size, site); }
#endif
  static void* operator new(Size size) { return allocateUnclaimed(size); }
  static void operator delete(void* block, Size size) { returnBlock(block, size); }
};

// A recursive lock with a condition to wait for.
class ObjectLock {
 public:
  ObjectLock() noexcept;
  ObjectLock(const ObjectLock&) = delete;
  ~ObjectLock();

  void lock() noexcept;
  void unlock() noexcept;
  // For the destructors, which keep the lock to the object's end.
  void lockForGood() noexcept;
  // Gives up the lock wholly until notifyAll, or a spurious wake-up. Both need the lock.
  void wait() noexcept;
  void notifyAll() noexcept;

 private:
  struct State;
  State& state();
  alignas(8) char _storage[128];
};

}  // namespace spr

struct SPRObject : spr::spr_Allocated {
  // 0 once the object is destroyed, so that code which still reaches its memory can't point to it again.
  unsigned _rc = 1;

  SPR_INLINE SPRObject() = default;

  SPR_OPTIMISE ~SPRObject() {
    // The empty fields that an ending variant leaves behind have a count of 0, and an assignment may end them too.
    if (_rc > 1) spr::reportStillReferenced(this);
    _rc = 0;
  }
};

// It is born locked, and the constructor of the whole object unlocks it: see spr::Constructing.
struct SPRMTObject : spr::spr_Allocated {
  unsigned _rc = 1;
  // Neither being constructed nor destroyed, so its vtable pointer stays as it is.
  bool spr_isSettled = false;
  spr::ObjectLock spr_lock;

  SPRMTObject() { spr_lock.lock(); }

  ~SPRMTObject() {
    if (spr_hasOtherOwner()) spr::reportStillReferenced(this);
    _rc = 0;
  }

  void spr_beginDestructor() {
    if (spr_hasOtherOwner()) spr::reportStillShared(this);
    spr_lock.lockForGood();
    __atomic_store_n(&spr_isSettled, false, __ATOMIC_RELAXED);
  }

  void spr_awaitSettled() {
    if (__atomic_load_n(&spr_isSettled, __ATOMIC_ACQUIRE)) return;
    spr_lock.lock();
    spr_lock.unlock();
  }

  bool spr_hasOtherOwner() { return __atomic_load_n(&_rc, __ATOMIC_ACQUIRE) != 1; }
};

namespace spr {

// The root of a class with subclasses, virtual methods or interfaces. It lies at the start of the whole object.
template <class Root>
struct spr_Dynamic : Root {
  // How many classes, from the root down, have their fields constructed and their end still before them.
  unsigned short spr_stage = 0;
  // For the downcasts of a release build.
  unsigned short spr_class = 0;

  SPR_INLINE spr_Dynamic() = default;
  virtual ~spr_Dynamic() { spr_stage = 0; }
};

template <class Root>
using Dynamic = spr_Dynamic<Root>;

// The base of a multithreaded interface. Another thread may be constructing the object, so its vtable is no guide.
struct spr_SharedInterface {
  Dynamic<SPRMTObject>* const spr_whole;
};

using SharedInterface = spr_SharedInterface;

// The part of an object that has the count.
template <class T>
SPR_INLINE auto* counted(T* object) {
  if constexpr (__is_base_of(spr_Allocated, T)) return object;
  else if constexpr (__is_base_of(SharedInterface, T)) return object->spr_whole;
  else return static_cast<Dynamic<SPRObject>*>(dynamic_cast<void*>(object));
}

// A pointer made from `this` can lead to an object that is only partly there, and whose vtable is a base's.
template <class T>
SPR_INLINE bool hasStage(T* object, int stage) {
  auto* whole = counted(object);
  if constexpr (__is_base_of(SPRMTObject, T) || __is_base_of(SharedInterface, T)) whole->spr_awaitSettled();
  return whole->spr_stage >= stage;
}

template <class T>
SPR_OPTIMISE inline void checkStage(T* object, int stage, const char* site) {
  if (!hasStage(object, stage)) trapIncomplete(site);
}

SPR_INLINE unsigned countOf(SPRObject* object) { return object->_rc; }
SPR_INLINE unsigned countOf(SPRMTObject* object) { return __atomic_load_n(&object->_rc, __ATOMIC_RELAXED); }

SPR_INLINE void addCount(SPRObject* object) {
  if (++object->_rc == 0) trapTooManyPointers();
}

SPR_INLINE void addCount(SPRMTObject* object) {
  // Other threads go on counting meanwhile, so the limit leaves them room.
  if (__atomic_add_fetch(&object->_rc, 1, __ATOMIC_RELAXED) > 0xF0000000) trapTooManyPointers();
}

// These return whether it was the last count, which then stays at 1 for the destructor.
SPR_INLINE bool dropCount(SPRObject* object) {
  if (object->_rc == 1) return true;
  object->_rc--;
  return false;
}

SPR_INLINE bool dropCount(SPRMTObject* object) {
  if (__atomic_sub_fetch(&object->_rc, 1, __ATOMIC_ACQ_REL) != 0) return false;
  object->_rc = 1;
  return true;
}

#ifdef SPR_HAS_WEAK_FIELDS
constexpr bool kHasWeakFields = true;
#else
constexpr bool kHasWeakFields = false;
#endif

// A destruction may have to wait (heap.cpp). A count of 0 tells weak fields meanwhile that the object is gone.
template <class T>
void deleteObject(void* object) {
  if constexpr (kHasWeakFields) static_cast<T*>(object)->_rc = 1;
  if (!object) __builtin_unreachable();
  delete static_cast<T*>(object);
}

template <class T>
SPR_INLINE void deleteLast(T* object) {
  if constexpr (kHasWeakFields) object->_rc = 0;
  destroy<deleteObject<T>>(object);
}

template <class T>
SPR_INLINE void retain(T* object) {
  addCount(counted(object));
}

template <class T>
SPR_INLINE void release(T* object) {
  if (dropCount(counted(object))) deleteLast(counted(object));
}

}  // namespace spr
