// The back end under a program with sockets, pollers or signals.
#include "network.h"

#ifdef SPR_ON_WINDOWS
#include "windows/signals.cpp"
#include "windows/sockets.cpp"
#else
#include "posix/signals.cpp"
#include "posix/sockets.cpp"
#endif

#ifdef SPR_ON_LINUX
#include "linux/polling.cpp"
#include "linux/sockets.cpp"
#else
#include "common/polling.cpp"
#include "common/send-file.cpp"
#ifndef SPR_ON_WINDOWS
#include "posix/portable-network.cpp"
#endif
#endif
