// What linux/ does with fewer calls, and what common/polling.cpp needs.
#include <unistd.h>

#include "../network.h"

namespace spr {
namespace {

// Passes a Failure through.
int configured(int handle) {
  if (handle < 0) return handle;
  fcntl(handle, F_SETFD, FD_CLOEXEC);
  fcntl(handle, F_SETFL, O_NONBLOCK);
#ifdef SO_NOSIGPIPE
  platform::setOption(handle, SOL_SOCKET, SO_NOSIGPIPE, 1);
#endif
  return handle;
}

}  // namespace

int platform::newSocket(int family) { return configured(orFailure(socket(family, SOCK_STREAM, 0))); }

int net::acceptFrom(int listener) { return configured(platform::orAcceptFailure(accept(listener, nullptr, nullptr))); }

int platform::openPlaceholder() { return orFailure(open("/dev/null", O_RDONLY | O_CLOEXEC)); }

int platform::Bell::open() {
  int ends[2];
  if (pipe(ends) != 0) return failureOf(errno);
  readEnd = configured(ends[0]);
  writeEnd = configured(ends[1]);
  return 0;
}

// A full pipe rings already.
void platform::Bell::ring() const { [[maybe_unused]] const auto count = write(writeEnd, "", 1); }

void platform::Bell::silence() const {
  char bytes[256];
  while (read(readEnd, bytes, sizeof bytes) > 0) {
  }
}

}  // namespace spr
