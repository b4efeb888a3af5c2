// What a project's inline C++ and C++ files may assume.
#pragma once

#include "standard-headers.h"
#include "../platform/foreign-names.h"
#include "../sappeur.h"

using namespace std;

// Existing code calls ftime.
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

// The original compiler's hidden first argument. It is accepted in calls, and never read.
extern char* stackStartPtr;
inline char* gebeStackStartPointer() { return stackStartPtr; }

// The string hash of the original's 3.x runtime.
int suchoi(const char* text, int length);

#if __has_include("ProjektIncludes.h")
#include "ProjektIncludes.h"
#endif
