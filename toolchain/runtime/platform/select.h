// Chooses the back end. It comes before any system header, since it also chooses what those declare.
//
// posix/ is complete by itself, with the files of common/ and posix/portable*.cpp. On Linux, linux/ takes the place of
// those with faster calls, unless SPR_PORTABLE_BACK_END is defined. darwin/ only adapts names.
#pragma once

#if defined(_WIN32)
#define SPR_ON_WINDOWS
#ifndef WIN32_LEAN_AND_MEAN
#define WIN32_LEAN_AND_MEAN
#endif
#elif defined(__APPLE__)
#define SPR_ON_DARWIN
#elif defined(__linux__) && !defined(SPR_PORTABLE_BACK_END)
#define SPR_ON_LINUX
#endif

// A 32-bit program gets large files, and dates after 2038.
#if defined(__linux__) && __SIZEOF_POINTER__ == 4 && !defined(_FILE_OFFSET_BITS) && !defined(_TIME_BITS)
#define _FILE_OFFSET_BITS 64
#define _TIME_BITS 64
#endif
