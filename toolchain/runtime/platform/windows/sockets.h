#pragma once

#include <winsock2.h>
#include <ws2tcpip.h>

#include "win32.h"

namespace spr::platform {

constexpr int kIsConnecting = WSAEWOULDBLOCK;
constexpr int kSendingSide = SD_SEND;
// Windows takes a whole block of any size as soon as it has some room, and would hide how slowly the peer reads.
constexpr int kLargestSend = 64 << 10;
// A positive number is cut to 200, after which clients are refused. This is SOMAXCONN_HINT(65535).
constexpr int kLongestBacklog = -65535;
constexpr int kMostPolled = __INT_MAX__;
constexpr int kReceiveFlags = 0;
constexpr int kSendFlags = 0;
constexpr int kMoreFollowsFlag = 0;

inline bool canBePolled(int handle) { return socketCalls.isSocket(handle); }

inline int lastSocketError() { return WSAGetLastError(); }

// Gives 0 if another thread has just closed one of the sockets.
inline int pollHandles(pollfd* handles, int count, int timeout) {
  const int ready = WSAPoll(handles, count, timeout);
  return ready < 0 && WSAGetLastError() == WSAENOTSOCK ? 0 : ready;
}

}  // namespace spr::platform
