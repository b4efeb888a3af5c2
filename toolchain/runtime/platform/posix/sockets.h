#pragma once

#include <limits.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>

#include "posix.h"

namespace spr::platform {

constexpr int kIsConnecting = EINPROGRESS;
constexpr int kSendingSide = SHUT_WR;
constexpr int kLargestSend = __INT_MAX__;
constexpr int kLongestBacklog = 65535;
// A socket that inline C++ has made may be a blocking one.
constexpr int kReceiveFlags = MSG_DONTWAIT;

#ifdef SPR_ON_LINUX
constexpr int kSendFlags = MSG_DONTWAIT | MSG_NOSIGNAL;
constexpr int kMoreFollowsFlag = MSG_MORE;
#else
constexpr int kSendFlags = MSG_DONTWAIT;
constexpr int kMoreFollowsFlag = 0;
#endif

#ifdef SPR_ON_DARWIN
// With more, poll fails for all of them.
constexpr int kMostPolled = OPEN_MAX;
#else
constexpr int kMostPolled = __INT_MAX__;
#endif

inline bool canBePolled(int handle) { return fcntl(handle, F_GETFD) >= 0; }

inline int lastSocketError() { return errno; }

// Gives 0 if a signal has ended the wait.
inline int pollHandles(pollfd* handles, int count, int timeout) {
  const int ready = poll(handles, count, timeout);
  return ready < 0 && errno == EINTR ? 0 : ready;
}

// The client has given up already, which is no failure of the listener's.
inline int orAcceptFailure(int handle) { return handle < 0 && errno == ECONNABORTED ? kTimedOut : orFailure(handle); }

}  // namespace spr::platform
