// A trap reports a broken rule and ends the program. A site is "File.ai:LINE", or null when it is unknown.
#pragma once

#define SPR_QUOTE_TOKEN(token) #token
#define SPR_QUOTE(macro) SPR_QUOTE_TOKEN(macro)

// The site of a line of inline C++.
#ifdef __FILE_NAME__
#define SPR_HERE __FILE_NAME__ ":" SPR_QUOTE(__LINE__)
#else
#define SPR_HERE __FILE__ ":" SPR_QUOTE(__LINE__)
#endif

namespace spr {

[[noreturn, gnu::cold]] void trap(const char* site, const char* message) noexcept;
[[noreturn, gnu::cold]] void trapIndex(const char* site, longlong index, int length) noexcept;
[[noreturn, gnu::cold]] void trapNullObject(const char* site) noexcept;
[[noreturn, gnu::cold]] void trapNullArray(const char* site) noexcept;
[[noreturn, gnu::cold]] void trapDivision(const char* site, longlong dividend) noexcept;
[[noreturn, gnu::cold]] void trapArraySize(const char* site, longlong length) noexcept;
[[noreturn, gnu::cold]] void trapStillReferenced(const char* site) noexcept;
[[noreturn, gnu::cold]] void trapIncomplete(const char* site) noexcept;
[[noreturn, gnu::cold]] void trapTooManyPointers() noexcept;

}  // namespace spr
