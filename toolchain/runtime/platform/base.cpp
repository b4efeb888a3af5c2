// The back end under every program.
#include "platform.h"

#ifdef SPR_ON_WINDOWS
#include "windows/beneath.cpp"
#include "windows/clocks.cpp"
#include "windows/console.cpp"
#include "windows/files.cpp"
#include "windows/memory.cpp"
#include "windows/paths.cpp"
#include "windows/process.cpp"
#include "windows/stack-watch.cpp"
#include "windows/streams.cpp"
#include "windows/text.cpp"
#include "windows/threads.cpp"
#else
#ifdef SPR_ON_DARWIN
#include "darwin/names.h"
#endif
#include "posix/beneath.cpp"
#include "posix/clocks.cpp"
#include "posix/files.cpp"
#include "posix/memory.cpp"
#include "posix/paths.cpp"
#include "posix/process.cpp"
#include "posix/stack-watch.cpp"
#include "posix/streams.cpp"
#include "posix/text.cpp"
#include "posix/threads.cpp"
#ifdef SPR_ON_LINUX
#include "linux/base.cpp"
#else
#include "posix/portable-base.cpp"
#endif
#endif

void (*spr::platform::beforeClosing)(int handle);
