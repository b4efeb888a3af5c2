#include <sys/sendfile.h>

#include "../network.h"

namespace spr {

int platform::newSocket(int family) { return orFailure(socket(family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0)); }

int net::acceptFrom(int listener) {
  return platform::orAcceptFailure(accept4(listener, nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC));
}

longlong net::sendFile(int socket, int file, longlong position, longlong count) {
  if (count < 0) return kFailed;
  off_t offset = position;
  return platform::orFailure(sendfile(socket, file, &offset, count < __INT_MAX__ ? Size(count) : __INT_MAX__));
}

}  // namespace spr
