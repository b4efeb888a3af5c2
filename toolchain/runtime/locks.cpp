// The lock of a multithreaded object, and that of the static fields.
#include "core/internal.h"

namespace spr {
namespace {

platform::Mutex staticFieldsMutex;

}  // namespace

// The mutex itself is not recursive, so that waiting can give it up at any depth.
struct ObjectLock::State {
  platform::Mutex mutex;
  platform::Condition changed;
  Size owner = 0;
  unsigned depth = 0;
  int outerDestructionDepth = 0;

  bool isHeldHere() { return __atomic_load_n(&owner, __ATOMIC_RELAXED) == platform::currentThread(); }

  void setHolder(Size thread, unsigned newDepth) {
    __atomic_store_n(&owner, thread, __ATOMIC_RELAXED);
    depth = newDepth;
  }

  // Returns whether the thread did not hold it before.
  bool acquire() {
    if (isHeldHere()) {
      depth++;
      return false;
    }
    mutex.lock();
    setHolder(platform::currentThread(), 1);
    return true;
  }
};

ObjectLock::State& ObjectLock::state() { return *reinterpret_cast<State*>(_storage); }

ObjectLock::ObjectLock() noexcept {
  static_assert(sizeof(State) <= sizeof _storage);
  ::new (Placement{_storage}) State;
}

// The object's destructors have left it locked.
ObjectLock::~ObjectLock() {
  if (!state().isHeldHere()) return;
  state().setHolder(0, 0);
  state().mutex.unlock();
}

// Destructions count from 0 again, or a part of the object's state could be queued and then freed outside the lock.
void ObjectLock::lock() noexcept {
  State& own = state();
  if (!own.acquire()) return;
  own.outerDestructionDepth = destructionDepth();
  destructionDepth() = 0;
}

void ObjectLock::lockForGood() noexcept { state().acquire(); }

void ObjectLock::unlock() noexcept {
  State& own = state();
  if (--own.depth > 0) return;
  destructionDepth() = own.outerDestructionDepth;
  own.setHolder(0, 0);
  own.mutex.unlock();
}

void ObjectLock::wait() noexcept {
  State& own = state();
  const unsigned depth = own.depth;
  const int outerDestructionDepth = own.outerDestructionDepth;
  own.setHolder(0, 0);
  own.changed.wait(own.mutex);
  own.setHolder(platform::currentThread(), depth);
  own.outerDestructionDepth = outerDestructionDepth;
}

void ObjectLock::notifyAll() noexcept { state().changed.notifyAll(); }

void lockStaticFields() noexcept { staticFieldsMutex.lock(); }

void unlockStaticFields() noexcept { staticFieldsMutex.unlock(); }

}  // namespace spr
