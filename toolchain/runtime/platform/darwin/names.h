// Where Darwin keeps what POSIX has elsewhere, or under another name.
#pragma once

#include <sys/random.h>
#include <sys/stat.h>
#include <xlocale.h>

#define st_mtim st_mtimespec
#define st_ctim st_ctimespec

// What the compiler calls for a thread_local with a destructor. No header declares it.
extern "C" void _tlv_atexit(void (*action)(void*), void* argument);
