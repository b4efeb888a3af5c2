// Locks, static fields and threads.
#pragma once

namespace spr {

// Holds an object's lock while an external method runs.
class Locked {
 public:
  explicit Locked(SPRMTObject* object) : _lock(object->spr_lock) { _lock.lock(); }
  Locked(const Locked&) = delete;
  ~Locked() { _lock.unlock(); }

 private:
  ObjectLock& _lock;
};

// What a multithreaded class's constructor is making. The lock is not given up between a base and its subclass.
enum class Part { whole, base };

struct Constructing {
  SPRMTObject* object;
  Part part;

  ~Constructing() {
    if (part == Part::base) return;
#ifdef SPR_CATCHES_TRAPS
    // The fields are about to end, so no other thread may get in.
    if (isLeftByTrap()) {
      object->spr_beginDestructor();
      return;
    }
#endif
    __atomic_store_n(&object->spr_isSettled, true, __ATOMIC_RELEASE);
    object->spr_lock.unlock();
  }
};

void lockStaticFields() noexcept;
void unlockStaticFields() noexcept;

// It has no destructor, so nothing is torn down under threads that still run when the process ends.
template <class T>
struct Static {
  T* _theObject = nullptr;

  SPRSmartPtr<T> load() {
    lockStaticFields();
    T* object = _theObject;
    if (object) retain(object);
    unlockStaticFields();
    return {Adopted{}, object};
  }

  void operator=(SPRSmartPtr<T> pointer) {
    lockStaticFields();
    T* old = _theObject;
    _theObject = pointer._theObject;
    unlockStaticFields();
    pointer._theObject = nullptr;
    if (old) release(old);
  }
};

// Returns the pthread_t, or on Windows the HANDLE. Each thread is joined or detached at most once.
longlong spawnThread(void (*routine)(void*), void* argument, const char* site) noexcept;
void joinThread(longlong id) noexcept;
void detachThread(longlong id) noexcept;
bool otherThreadsRun() noexcept;

// Runs at the start of each thread that the program creates.
extern void (*onThreadStart)();
// The action runs when the calling thread, if the program created it, has done its work.
void atThreadEnd(void (*action)()) noexcept;

template <class T>
void runThreadMain(void* argument) {
  const SPRSmartPtr<T> object = adopt(static_cast<T*>(argument));
  // A constructor may still be running, and with it the choice of the virtual method.
  counted(object._theObject)->spr_awaitSettled();
  object._theObject->threadMain();
}

template <class T>
longlong startThread(SPRSmartPtr<T> object, const char* site) {
  T* kept = object._theObject;
  object._theObject = nullptr;
  return spawnThread(runThreadMain<T>, kept, site);
}

}  // namespace spr
