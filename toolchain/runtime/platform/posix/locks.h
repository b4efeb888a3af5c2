#pragma once

#include <pthread.h>
#include <stddef.h>

namespace spr::platform {

struct Mutex {
  pthread_mutex_t native = PTHREAD_MUTEX_INITIALIZER;

  void lock() { pthread_mutex_lock(&native); }
  void unlock() { pthread_mutex_unlock(&native); }
};

struct Condition {
  pthread_cond_t native = PTHREAD_COND_INITIALIZER;

  void wait(Mutex& mutex) { pthread_cond_wait(&native, &mutex.native); }
  void notifyAll() { pthread_cond_broadcast(&native); }
};

inline size_t currentThread() {
  static __thread char mark;
  return reinterpret_cast<size_t>(&mark);
}

}  // namespace spr::platform
