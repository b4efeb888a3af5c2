// The back end under a program with C++ of its own.
#include "platform.h"

#ifdef SPR_ON_WINDOWS
#include "windows/foreign.cpp"
#else
#include "posix/foreign.cpp"
#endif
