// The gzip format. A stream is a number that only these functions make, or 0.
#pragma once

#include "../binding.h"

namespace spr::binding::zlib {

SPR_BINDING_PRESENCE;

enum Outcome { kDamaged = -1, kGoesOn, kEnded };

// The level is from 0 to 9.
longlong openCompressor(int level) SPR_BOUND;
longlong openDecompressor() SPR_BOUND;
// Works until the input is used up or the output is full, and tells how far it came in each. A compressor ends its data
// when it has taken an input that is the last. A decompressor that has ended starts anew, on the next member.
Outcome step(longlong stream, Bytes input, bool isLast, Bytes output, int& taken, int& given) SPR_BOUND;
void close(longlong stream) SPR_BOUND;

}  // namespace spr::binding::zlib
