// The lock of a multithreaded object, and that of the static fields.
#include <pthread.h>

#include "core/internal.h"

namespace spr {
namespace {

// Its address tells threads apart.
__thread char threadMark;

pthread_mutex_t staticFieldsMutex = PTHREAD_MUTEX_INITIALIZER;

}  // namespace

// The mutex itself is not recursive, so that waiting can give it up at any depth.
struct ObjectLock::State {
  pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
  pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
  char* owner = nullptr;
  unsigned depth = 0;
  int outerDestructionDepth = 0;

  bool isHeldHere() { return __atomic_load_n(&owner, __ATOMIC_RELAXED) == &threadMark; }

  void setHolder(char* thread, unsigned newDepth) {
    __atomic_store_n(&owner, thread, __ATOMIC_RELAXED);
    depth = newDepth;
  }

  // Returns whether the thread did not hold it before.
  bool acquire() {
    if (isHeldHere()) {
      depth++;
      return false;
    }
    pthread_mutex_lock(&mutex);
    setHolder(&threadMark, 1);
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
  state().setHolder(nullptr, 0);
  pthread_mutex_unlock(&state().mutex);
}

// Destructions count from 0 again, or a part of the object's state could be queued and then freed outside the lock.
void ObjectLock::lock() noexcept {
  State& own = state();
  if (!own.acquire()) return;
  own.outerDestructionDepth = destructionDepth;
  destructionDepth = 0;
}

void ObjectLock::lockForGood() noexcept { state().acquire(); }

void ObjectLock::unlock() noexcept {
  State& own = state();
  if (--own.depth > 0) return;
  destructionDepth = own.outerDestructionDepth;
  own.setHolder(nullptr, 0);
  pthread_mutex_unlock(&own.mutex);
}

void ObjectLock::wait() noexcept {
  State& own = state();
  const unsigned depth = own.depth;
  const int outerDestructionDepth = own.outerDestructionDepth;
  own.setHolder(nullptr, 0);
  pthread_cond_wait(&own.changed, &own.mutex);
  own.setHolder(&threadMark, depth);
  own.outerDestructionDepth = outerDestructionDepth;
}

void ObjectLock::notifyAll() noexcept { pthread_cond_broadcast(&state().changed); }

void lockStaticFields() noexcept { pthread_mutex_lock(&staticFieldsMutex); }

void unlockStaticFields() noexcept { pthread_mutex_unlock(&staticFieldsMutex); }

}  // namespace spr
