// Regular expressions. A pattern is a number that only these functions make, or 0. One thread at a time may use it.
#pragma once

#include "../binding.h"

namespace spr::binding::pcre2 {

SPR_BINDING_PRESENCE;

// As the REGEX_ constants.
enum Option { kIgnoreCase = 1, kMultiline = 2, kDotAll = 4, kExtended = 8, kUnicodeClasses = 16, kBytes = 32 };
// As the SPR_SEARCH_ constants.
enum Extent { kFirst, kWhole, kEvery };
// As the SPR_REGEX_ constants.
enum Failure { kRunaway = -1, kTooLarge = -2, kInvalidText = -3, kBadStart = -4, kOtherFailure = -5 };

// Gives 0 for a wrong pattern, with a message that ends in NUL, and the position of the mistake.
longlong compile(Bytes pattern, int options, Bytes message, int& position) SPR_BOUND;
// Without the whole match, which is group 0.
int groupCount(longlong pattern) SPR_BOUND;
// Gives -1 unless exactly one group has the name.
int groupNumber(longlong pattern, Bytes name) SPR_BOUND;
// Notes where each match starts and ends, and with `withGroups` each of its groups after it. Gives how many positions that
// makes, or a Failure. Only kFirst heeds the start.
int search(longlong pattern, Bytes text, int start, int extent, bool withGroups) SPR_BOUND;
// One of the positions of the last search. Both are -1 for a group that took no part.
int notedPosition(longlong pattern, int index) SPR_BOUND;
void close(longlong pattern) SPR_BOUND;

}  // namespace spr::binding::pcre2
