// Pollers on poll. Unlike epoll, that keeps no list in the kernel, so the lists are here, under one lock. A wait works
// on a copy, and takes a time in proportion to the number of handles.
#include <stdlib.h>

#include "../network.h"

namespace spr {
namespace {

struct Watched {
  int handle;
  int id;
  short events;
};

// They are never freed but used again, so that a signal handler can walk their list without a lock.
struct Poller {
  Poller* next;
  platform::Bell bell;
  // -1 while it is unused.
  int handle;
  bool isWaiting;
  // Sorted by handle.
  Watched* watched;
  int count;
  int room;
  // Where the next report starts, so that each handle gets its turn when not all fit.
  int firstReported;

  // The place where the handle is, or belongs.
  int placeOf(int wanted) const {
    int low = 0;
    for (int high = count; low < high;) {
      const int middle = low + (high - low) / 2;
      if (watched[middle].handle < wanted) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  Watched* find(int wanted) const {
    const int place = placeOf(wanted);
    return place < count && watched[place].handle == wanted ? watched + place : nullptr;
  }

  int add(Watched entry) {
    // A wait adds the bell.
    if (count + 1 == platform::kMostPolled) return kExhausted;
    if (count == room) {
      void* larger = realloc(watched, (2 * Size(room) + 16) * sizeof entry);
      if (!larger) return kExhausted;
      watched = static_cast<Watched*>(larger);
      room = 2 * room + 16;
    }
    const int place = placeOf(entry.handle);
    __builtin_memmove(watched + place + 1, watched + place, (count - place) * sizeof entry);
    watched[place] = entry;
    count++;
    return 0;
  }

  bool remove(int unwanted) {
    Watched* const entry = find(unwanted);
    if (!entry) return false;
    count--;
    __builtin_memmove(entry, entry + 1, (watched + count - entry) * sizeof *entry);
    return true;
  }
};

platform::Mutex pollersMutex;
Poller* pollers;
bool hasSignalCome;

Poller* pollerWith(int handle) {
  Poller* poller = pollers;
  while (poller && poller->handle != handle) poller = poller->next;
  return poller;
}

void forgetHandle(int handle) {
  const platform::Holding lock(pollersMutex);
  for (Poller* poller = pollers; poller; poller = poller->next) {
    // A running wait would keep the socket open.
    if (poller->remove(handle) && poller->isWaiting) poller->bell.ring();
    if (poller->handle == handle) {
      poller->handle = -1;
      poller->count = 0;
    }
  }
}

[[gnu::constructor]] void hookIntoClosing() { platform::beforeClosing = forgetHandle; }

// Returns 0 or a Failure.
int addUnusedPoller() {
  platform::Bell bell;
  if (const int failure = bell.open()) return failure;
  void* const memory = allocate(sizeof(Poller), nullptr);
  auto* const poller = ::new (Placement{memory}) Poller{pollers, bell, -1, false, nullptr, 0, 0, 0};
  __atomic_store_n(&pollers, poller, __ATOMIC_SEQ_CST);
  return 0;
}

// The handles of one wait. The bell comes last.
class Wait {
 public:
  explicit Wait(Poller& poller) : _poller(poller), _count(poller.count) {
    _handles = static_cast<pollfd*>(allocateZeroed((_count + 1) * sizeof(pollfd), nullptr));
    for (int i = 0; i < _count; i++) {
      _handles[i].fd = poller.watched[i].handle;
      _handles[i].events = poller.watched[i].events;
    }
    _handles[_count].fd = poller.bell.readEnd;
    _handles[_count].events = POLLIN;
  }

  Wait(const Wait&) = delete;
  ~Wait() { free(_handles); }

  // Gives up the lock meanwhile.
  bool run(int timeout) {
    _poller.isWaiting = true;
    pollersMutex.unlock();
    const int ready = platform::pollHandles(_handles, _count + 1, timeout);
    pollersMutex.lock();
    _poller.isWaiting = false;
    if (_handles[_count].revents) _poller.bell.silence();
    return ready >= 0;
  }

  int report(int* ids, int room) {
    int reported = 0;
    int turn = 0;
    for (; turn < _count && reported < room; turn++) {
      const pollfd& one = _handles[(_poller.firstReported + turn) % _count];
      // Inline C++ has closed it.
      if (one.revents & POLLNVAL) _poller.remove(int(one.fd));
      if (const Watched* entry = one.revents ? _poller.find(int(one.fd)) : nullptr) ids[reported++] = entry->id;
    }
    if (_count > 0) _poller.firstReported = (_poller.firstReported + turn) % _count;
    return reported;
  }

 private:
  Poller& _poller;
  const int _count;
  pollfd* _handles;
};

}  // namespace

void platform::wakePollers() {
  __atomic_store_n(&hasSignalCome, true, __ATOMIC_SEQ_CST);
  for (Poller* poller = __atomic_load_n(&pollers, __ATOMIC_SEQ_CST); poller; poller = poller->next) poller->bell.ring();
}

int net::openPoller() {
  const platform::Holding lock(pollersMutex);
  if (const int failure = pollerWith(-1) ? 0 : addUnusedPoller()) return failure;
  const int handle = platform::openPlaceholder();
  if (handle < 0) return handle;
  Poller& poller = *pollerWith(-1);
  poller.handle = handle;
  // A signal may have come between the program's last look at the counts and now.
  if (__atomic_load_n(&hasSignalCome, __ATOMIC_SEQ_CST)) poller.bell.ring();
  return handle;
}

int net::watch(int pollerHandle, int handle, int id, bool forReading, bool forWriting) {
  const platform::Holding lock(pollersMutex);
  Poller* const poller = pollerHandle < 0 ? nullptr : pollerWith(pollerHandle);
  if (!poller || handle < 0) return kFailed;
  const Watched entry = {handle, id, short((forReading ? POLLIN : 0) | (forWriting ? POLLOUT : 0))};
  if (entry.events == 0) return poller->remove(handle) ? 0 : int(kNotFound);
  Watched* const known = poller->find(handle);
  if (!known) return platform::canBePolled(handle) ? poller->add(entry) : int(kFailed);
  *known = entry;
  return 0;
}

int net::awaitReady(int pollerHandle, int timeout, int* ids, int room) {
  const platform::Holding lock(pollersMutex);
  Poller* const poller = pollerHandle < 0 ? nullptr : pollerWith(pollerHandle);
  if (!poller || room <= 0) return kFailed;
  Wait wait(*poller);
  return wait.run(timeout < 0 ? -1 : timeout) ? wait.report(ids, room) : int(kFailed);
}

}  // namespace spr
