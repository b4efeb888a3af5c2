// Shared by the runtime's own source files. Programs never include it.
#pragma once

#include "../platform/platform.h"

#include <stdlib.h>
#include <string.h>

namespace spr {

constexpr int kTrapStatus = 70;

// Text in a fixed buffer, since a trap may find the heap exhausted. What does not fit is dropped.
struct Report {
  static constexpr int kRoom = 32 << 10;
  char text[kRoom];
  int length;

  [[gnu::format(printf, 2, 3)]] void add(const char* format, ...);
  Bytes bytes() { return {text, length}; }
};

// The parts of a site. The path has no NUL after it.
struct Place {
  const char* path;
  int pathLength;
  int line;
};

// Only some builds have development/, leaks/ and catching/, which set these before main.
struct Hooks {
  void (*addCallStack)(Report& report);
  Place (*currentPlace)(Place compiled);
  void (*reportLeaks)();
  void (*unwindIfCaught)(const char* site, const char* message);
};

extern Hooks hooks;

inline Place placeOf(const char* site) {
  const char* colon = strrchr(site, ':');
  const Place compiled = {site, colon ? int(colon - site) : int(strlen(site)), colon ? atoi(colon + 1) : 0};
  return hooks.currentPlace ? hooks.currentPlace(compiled) : compiled;
}

void addSite(Report& report, const char* site);

// Copies what fits and returns the whole length, or -1 for null.
int copyText(const char* text, Bytes into);

struct CivilTime {
  int year, month, day, hour, minute, second;
};

// For a moment after 1970. Unlike gmtime, it neither loads the time zone nor allocates.
CivilTime civilTimeOf(longlong secondsSinceEpoch);

// Called with each block that is freed, by the parts of the runtime that keep lists of blocks.
enum DeleteHook { kUnclaimedHook, kLeakHook, kDeleteHookCount };
extern void (*beforeDelete[kDeleteHookCount])(void* block) noexcept;

}  // namespace spr
