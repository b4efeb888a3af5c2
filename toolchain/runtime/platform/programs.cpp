// The back end under a program that starts others.
#include "programs.h"

#ifdef SPR_ON_WINDOWS
#include "windows/programs.cpp"
#else
#include "posix/programs.cpp"
#endif
