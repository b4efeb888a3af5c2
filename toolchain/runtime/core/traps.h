// A trap reports a broken rule and ends the program, unless that catches it (catching.h). A site is "File.ai:LINE", or
// null when it is unknown.
#pragma once

#define SPR_QUOTE_TOKEN(token) #token
#define SPR_QUOTE(macro) SPR_QUOTE_TOKEN(macro)

// The site of a line of inline C++.
#ifdef __FILE_NAME__
#define SPR_HERE __FILE_NAME__ ":" SPR_QUOTE(__LINE__)
#else
#define SPR_HERE __FILE__ ":" SPR_QUOTE(__LINE__)
#endif

#ifdef SPR_CATCHES_TRAPS
#define SPR_MAY_UNWIND
#else
#define SPR_MAY_UNWIND noexcept
#endif

namespace spr {

[[noreturn, gnu::cold]] void trap(const char* site, const char* message) SPR_MAY_UNWIND;
[[noreturn, gnu::cold]] void trapIndex(const char* site, longlong index, int length) SPR_MAY_UNWIND;
// For a heap array that is null or lacks the element.
[[noreturn, gnu::cold]] void trapElement(const char* site, const void* array, longlong index) SPR_MAY_UNWIND;
[[noreturn, gnu::cold]] void trapSliceRange(const char* site, longlong start, longlong count,
                                            int length) SPR_MAY_UNWIND;
[[noreturn, gnu::cold]] void trapLengths(const char* site, int target, int source) SPR_MAY_UNWIND;
[[noreturn, gnu::cold]] void trapNullObject(const char* site) SPR_MAY_UNWIND;
[[noreturn, gnu::cold]] void trapNullArray(const char* site) SPR_MAY_UNWIND;
[[noreturn, gnu::cold]] void trapDivision(const char* site, longlong dividend) SPR_MAY_UNWIND;
[[noreturn, gnu::cold]] void trapArraySize(const char* site, longlong length) SPR_MAY_UNWIND;

// No catch takes these.
[[noreturn, gnu::cold]] void trapFatally(const char* site, const char* message) noexcept;
[[noreturn, gnu::cold]] void trapStackOverflow() noexcept;
[[noreturn, gnu::cold]] void trapStillReferenced(const char* site) noexcept;
[[noreturn, gnu::cold]] void trapIncomplete(const char* site) noexcept;
[[noreturn, gnu::cold]] void trapTooManyPointers() noexcept;

// The site of the call of a library method.
struct Caller {
  const char* site;
};

struct LineMove {
  int first;
  int last;
  int by;
};

// How far the lines of a file have moved since its code was compiled (development/moved-lines.cpp).
struct MovedLines {
  MovedLines(const char* file, const LineMove* moves, int count);

  const char* path;
  const LineMove* first;
  const LineMove* end;
  const MovedLines* next;
};

}  // namespace spr
