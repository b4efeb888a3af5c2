// Readiness of sockets, and the signals that end a wait for it.
#include "../sappeur.h"

#include <errno.h>
#include <signal.h>
#include <stdint.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <unistd.h>

namespace spr::net {
namespace {

constexpr int kSignals[] = {SIGHUP, SIGINT, SIGTERM, SIGUSR1, SIGUSR2};
constexpr unsigned kSignalKinds = sizeof kSignals / sizeof *kSignals;
// No id of the program's is this large.
constexpr uint64_t kBellId = uint64_t(1) << 32;
constexpr int kMostEvents = 256;

int signalCounts[kSignalKinds];
// Each signal writes to it and nobody reads, so every poller sees an edge, whichever thread got the signal.
const int bell = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);

void onSignal(int number) {
  const int savedError = errno;
  for (unsigned i = 0; i < kSignalKinds; i++) {
    if (kSignals[i] == number) __atomic_add_fetch(signalCounts + i, 1, __ATOMIC_SEQ_CST);
  }
  eventfd_write(bell, 1);
  errno = savedError;
}

}  // namespace

int openPoller() {
  const int poller = epoll_create1(EPOLL_CLOEXEC);
  if (poller < 0) return lastFailure();
  epoll_event event = {EPOLLIN | EPOLLET, {}};
  event.data.u64 = kBellId;
  epoll_ctl(poller, EPOLL_CTL_ADD, bell, &event);
  return poller;
}

int watch(int poller, int handle, int id, bool forReading, bool forWriting) {
  epoll_event event = {(forReading ? uint32_t(EPOLLIN) : 0) | (forWriting ? uint32_t(EPOLLOUT) : 0), {}};
  event.data.u64 = uint32_t(id);
  if (event.events == 0) return epoll_ctl(poller, EPOLL_CTL_DEL, handle, nullptr) == 0 ? 0 : int(lastFailure());
  if (epoll_ctl(poller, EPOLL_CTL_MOD, handle, &event) == 0) return 0;
  return errno == ENOENT && epoll_ctl(poller, EPOLL_CTL_ADD, handle, &event) == 0 ? 0 : int(lastFailure());
}

int awaitReady(int poller, int timeout, int* ids, int room) {
  epoll_event events[kMostEvents];
  const int found = epoll_wait(poller, events, room < kMostEvents ? room : kMostEvents, timeout);
  int count = 0;
  for (int i = 0; i < found; i++) {
    if (events[i].data.u64 != kBellId) ids[count++] = int(events[i].data.u64);
  }
  return found < 0 && errno != EINTR ? int(kFailed) : count;
}

void catchSignal(int which) {
  struct sigaction action = {};
  action.sa_handler = onSignal;
  action.sa_flags = SA_RESTART;
  if (unsigned(which) < kSignalKinds) sigaction(kSignals[which], &action, nullptr);
}

int signalCount(int which) {
  return unsigned(which) < kSignalKinds ? __atomic_load_n(signalCounts + which, __ATOMIC_SEQ_CST) : 0;
}

}  // namespace spr::net
