// Pollers on epoll.
#include <stdint.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>

#include "../network.h"

namespace spr {
namespace {

// No id of the program's is this large.
constexpr uint64_t kBellId = uint64_t(1) << 32;
constexpr int kMostEvents = 256;

// Each signal writes to it and nobody reads, so every poller sees an edge, whichever thread got the signal.
const int bell = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);

}  // namespace

void platform::wakePollers() { eventfd_write(bell, 1); }

int net::openPoller() {
  const int poller = epoll_create1(EPOLL_CLOEXEC);
  if (poller < 0) return platform::failureOf(errno);
  epoll_event event = {EPOLLIN | EPOLLET, {}};
  event.data.u64 = kBellId;
  epoll_ctl(poller, EPOLL_CTL_ADD, bell, &event);
  return poller;
}

int net::watch(int poller, int handle, int id, bool forReading, bool forWriting) {
  epoll_event event = {(forReading ? uint32_t(EPOLLIN) : 0) | (forWriting ? uint32_t(EPOLLOUT) : 0), {}};
  event.data.u64 = uint32_t(id);
  if (event.events == 0) return platform::orFailure(epoll_ctl(poller, EPOLL_CTL_DEL, handle, nullptr));
  if (epoll_ctl(poller, EPOLL_CTL_MOD, handle, &event) == 0) return 0;
  return platform::orFailure(errno == ENOENT ? epoll_ctl(poller, EPOLL_CTL_ADD, handle, &event) : -1);
}

int net::awaitReady(int poller, int timeout, int* ids, int room) {
  epoll_event events[kMostEvents];
  const int found = epoll_wait(poller, events, room < kMostEvents ? room : kMostEvents, timeout);
  int count = 0;
  for (int i = 0; i < found; i++) {
    if (events[i].data.u64 != kBellId) ids[count++] = int(events[i].data.u64);
  }
  return found < 0 && errno != EINTR ? int(kFailed) : count;
}

}  // namespace spr
