// TCP over IPv4 and IPv6.
#include "../platform/network.h"

#include <stdio.h>

namespace spr::net {
namespace {

using platform::orSocketFailure;
using platform::setOption;

// Tries each address of the host. `prepare` gives 0 for a socket that is ready.
template <class Prepare>
int openSocket(Bytes host, int port, Prepare prepare) {
  if (port < 0 || port > 65535 || host.size == 0 || host.find(0) < host.size) return kNotFound;
  char service[8];
  snprintf(service, sizeof service, "%d", port);
  addrinfo wanted = {};
  wanted.ai_socktype = SOCK_STREAM;
  wanted.ai_flags = AI_NUMERICSERV;
  addrinfo* found;
  if (getaddrinfo(TerminatedCopy(host).text, service, &wanted, &found) != 0) return kNotFound;
  int result = kNotFound;
  for (const addrinfo* address = found; address && result < 0; address = address->ai_next) {
    const int handle = platform::newSocket(address->ai_family);
    const int status = handle < 0 ? handle : prepare(handle, *address);
    // Accepted sockets inherit this. The library sends whole messages, so waiting for more would only delay them.
    if (status == 0) setOption(handle, IPPROTO_TCP, TCP_NODELAY, 1);
    else if (handle >= 0) closeFile(handle);
    result = status == 0 ? handle : status;
  }
  freeaddrinfo(found);
  return result;
}

}  // namespace

int connectTo(Bytes host, int port, int timeout) {
  return openSocket(host, port, [&](int handle, const addrinfo& address) -> int {
    if (connect(handle, address.ai_addr, socklen_t(address.ai_addrlen)) == 0) return 0;
    int error = platform::lastSocketError();
    if (error != platform::kIsConnecting) return platform::socketFailureOf(error);
    if (const int waited = await(handle, true, timeout)) return waited;
    socklen_t size = sizeof error;
    getsockopt(handle, SOL_SOCKET, SO_ERROR, reinterpret_cast<char*>(&error), &size);
    return error == 0 ? 0 : int(platform::socketFailureOf(error));
  });
}

int listenOn(Bytes host, int port) {
  return openSocket(host, port, [](int handle, const addrinfo& address) -> int {
    platform::allowQuickRestart(handle);
    if (address.ai_family == AF_INET6) setOption(handle, IPPROTO_IPV6, IPV6_V6ONLY, 0);
    const int bound = orSocketFailure(bind(handle, address.ai_addr, socklen_t(address.ai_addrlen)));
    return bound < 0 ? bound : orSocketFailure(listen(handle, platform::kLongestBacklog));
  });
}

int receive(int socket, Bytes into) {
  return orSocketFailure(recv(socket, into.data, into.size, platform::kReceiveFlags));
}

int send(int socket, Bytes bytes, bool moreFollows) {
  const int flags = platform::kSendFlags | (moreFollows ? platform::kMoreFollowsFlag : 0);
  const int size = bytes.size < platform::kLargestSend ? bytes.size : platform::kLargestSend;
  return orSocketFailure(::send(socket, bytes.data, size, flags));
}

void endSending(int socket) { shutdown(socket, platform::kSendingSide); }

int localPort(int socket) {
  // The port lies at the same place in an IPv4 address.
  sockaddr_in6 address = {};
  socklen_t size = sizeof address;
  return getsockname(socket, reinterpret_cast<sockaddr*>(&address), &size) == 0 ? ntohs(address.sin6_port)
                                                                                : int(kFailed);
}

int peerAddress(int socket, Bytes into) {
  sockaddr_storage storage;
  auto* const address = reinterpret_cast<sockaddr*>(&storage);
  socklen_t size = sizeof storage;
  if (getpeername(socket, address, &size) != 0) return 0;
  return getnameinfo(address, size, into.data, into.size, nullptr, 0, NI_NUMERICHOST) == 0 ? into.find(0) : 0;
}

}  // namespace spr::net
