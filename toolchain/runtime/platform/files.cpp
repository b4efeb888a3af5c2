// The back end under a program that uses Files.
#include "platform.h"

#ifdef SPR_ON_WINDOWS
#include "windows/whole-files.cpp"
#else
#include "posix/whole-files.cpp"
#endif
