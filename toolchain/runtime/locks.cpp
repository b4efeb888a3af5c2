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

  bool isHeldHere() { return __atomic_load_n(&owner, __ATOMIC_RELAXED) == &threadMark; }

  void setHolder(char* thread, unsigned newDepth) {
    __atomic_store_n(&owner, thread, __ATOMIC_RELAXED);
    depth = newDepth;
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

void ObjectLock::lock() noexcept {
  State& own = state();
  if (own.isHeldHere()) {
    own.depth++;
    return;
  }
  pthread_mutex_lock(&own.mutex);
  own.setHolder(&threadMark, 1);
}

void ObjectLock::unlock() noexcept {
  State& own = state();
  if (--own.depth > 0) return;
  own.setHolder(nullptr, 0);
  pthread_mutex_unlock(&own.mutex);
}

void ObjectLock::wait() noexcept {
  State& own = state();
  const unsigned depth = own.depth;
  own.setHolder(nullptr, 0);
  pthread_cond_wait(&own.changed, &own.mutex);
  own.setHolder(&threadMark, depth);
}

void ObjectLock::notifyAll() noexcept { pthread_cond_broadcast(&state().changed); }

void lockStaticFields() noexcept { pthread_mutex_lock(&staticFieldsMutex); }

void unlockStaticFields() noexcept { pthread_mutex_unlock(&staticFieldsMutex); }

}  // namespace spr
