// What the portable code on sockets and signals asks of the system, beside the BSD calls that all systems share.
#pragma once

#include "platform.h"

#ifdef SPR_ON_WINDOWS
#include "windows/sockets.h"
#else
#include "posix/sockets.h"
#endif

namespace spr::platform {

// Gives a handle or a Failure. Like an accepted one, the socket is non-blocking, and no child process inherits it.
int newSocket(int family);

Failure socketFailureOf(int error);

inline int orSocketFailure(longlong result) { return result < 0 ? socketFailureOf(lastSocketError()) : int(result); }

inline void setOption(int socket, int level, int name, int value) {
  setsockopt(socket, level, name, reinterpret_cast<const char*>(&value), sizeof value);
}

// Lets a server that restarts have its port again at once, and never lets two listen on one.
void allowQuickRestart(int socket);

// Counts the signal, which is numbered as in the enum Signal, and ends the waits of all pollers. The portable part
// defines the first, which calls the second. A signal handler may call them.
void noteSignal(int which);
void wakePollers();

// Becomes readable when it is rung, and so ends a wait in poll.
struct Bell {
  int readEnd;
  int writeEnd;

  // Returns 0 or a Failure.
  int open();
  // A signal handler may call it.
  void ring() const;
  void silence() const;
};

// A handle that does nothing but hold its number, or a Failure.
int openPlaceholder();

}  // namespace spr::platform
