#include <sys/ioctl.h>

#include "../network.h"

namespace spr {

Failure platform::socketFailureOf(int error) { return failureOf(error); }

void platform::allowQuickRestart(int socket) { setOption(socket, SOL_SOCKET, SO_REUSEADDR, 1); }

int net::await(int handle, bool forWriting, int timeout) {
  if (handle < 0) return kFailed;
  const longlong deadline = monotonicNanoseconds() / 1000000 + timeout;
  pollfd wanted = {handle, short(forWriting ? POLLOUT : POLLIN), 0};
  int ready;
  while ((ready = poll(&wanted, 1, timeout)) < 0 && errno == EINTR) {
    const longlong left = deadline - monotonicNanoseconds() / 1000000;
    if (timeout > 0) timeout = left > 0 ? int(left) : 0;
  }
  return ready > 0 ? 0 : ready == 0 ? kTimedOut : kFailed;
}

int net::undeliveredBytes(int socket) {
  int count;
#ifdef SO_NWRITE
  socklen_t size = sizeof count;
  return getsockopt(socket, SOL_SOCKET, SO_NWRITE, &count, &size) == 0 ? count : 0;
#else
  return ioctl(socket, TIOCOUTQ, &count) == 0 ? count : 0;
#endif
}

}  // namespace spr
