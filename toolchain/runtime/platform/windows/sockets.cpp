#include "../network.h"

namespace spr {
namespace {

bool isSocket(int handle) {
  int type;
  int size = sizeof type;
  if (handle <= 2 || !platform::handleOf(handle)) return false;
  return getsockopt(handle, SOL_SOCKET, SO_TYPE, reinterpret_cast<char*>(&type), &size) == 0;
}

[[gnu::constructor]] void startWinsock() {
  WSADATA unused;
  WSAStartup(MAKEWORD(2, 2), &unused);
  platform::socketCalls = {isSocket, [](int handle) { closesocket(handle); }};
}

int configured(SOCKET socket) {
  if (socket == INVALID_SOCKET) return platform::socketFailureOf(WSAGetLastError());
  u_long isNonBlocking = true;
  ioctlsocket(socket, FIONBIO, &isNonBlocking);
  SetHandleInformation(HANDLE(socket), HANDLE_FLAG_INHERIT, 0);
  return int(socket);
}

int newSocketOf(int family, int type) {
  return configured(WSASocketW(family, type, 0, nullptr, 0, WSA_FLAG_OVERLAPPED | WSA_FLAG_NO_HANDLE_INHERIT));
}

}  // namespace

Failure platform::socketFailureOf(int error) {
  switch (error) {
    case WSAEWOULDBLOCK: case WSAETIMEDOUT: case WSAEINTR: return kTimedOut;
    case WSAEADDRNOTAVAIL: return kNotFound;
    case WSAEACCES: case WSAECONNREFUSED: return kDenied;
    case WSAEMFILE: case WSAENOBUFS: return kExhausted;
    case WSAEADDRINUSE: return kInUse;
    default: return kFailed;
  }
}

int platform::newSocket(int family) { return newSocketOf(family, SOCK_STREAM); }

// Windows does so by itself. Its SO_REUSEADDR would let a second server take a port that is in use.
void platform::allowQuickRestart(int) {}

int net::acceptFrom(int listener) {
  const SOCKET accepted = accept(listener, nullptr, nullptr);
  // The client has given up already, which is no failure of the listener's.
  return accepted == INVALID_SOCKET && WSAGetLastError() == WSAECONNRESET ? int(kTimedOut) : configured(accepted);
}

// Before 2020, WSAPoll never reported a connection that has failed.
int net::await(int handle, bool forWriting, int timeout) {
  if (handle < 0) return kFailed;
  fd_set wanted = {1, {SOCKET(handle)}};
  fd_set failed = wanted;
  timeval limit = {timeout / 1000, timeout % 1000 * 1000};
  const int ready = forWriting ? select(0, nullptr, &wanted, &failed, timeout < 0 ? nullptr : &limit)
                               : select(0, &wanted, nullptr, nullptr, timeout < 0 ? nullptr : &limit);
  return ready > 0 ? 0 : ready == 0 ? kTimedOut : kFailed;
}

// Windows does not tell. A slow reader shows only in that a send succeeds.
int net::undeliveredBytes(int) { return 0; }

int platform::openPlaceholder() {
  return orFailure(CreateFileW(L"NUL", GENERIC_READ, kShareAll, nullptr, OPEN_EXISTING, 0, nullptr));
}

// WSAPoll takes only sockets. This one is connected to itself, so nothing else can send to it.
int platform::Bell::open() {
  const int handle = readEnd = writeEnd = newSocketOf(AF_INET, SOCK_DGRAM);
  if (handle < 0) return handle;
  sockaddr_in own = {};
  own.sin_family = AF_INET;
  own.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  auto* const address = reinterpret_cast<sockaddr*>(&own);
  int size = sizeof own;
  const bool isBound = bind(handle, address, size) == 0 && getsockname(handle, address, &size) == 0;
  if (isBound && connect(handle, address, size) == 0) return 0;
  const Failure failure = socketFailureOf(WSAGetLastError());
  closesocket(handle);
  return failure;
}

void platform::Bell::ring() const { send(writeEnd, "", 1, 0); }

void platform::Bell::silence() const {
  char byte;
  while (recv(readEnd, &byte, 1, 0) > 0) {
  }
}

}  // namespace spr
