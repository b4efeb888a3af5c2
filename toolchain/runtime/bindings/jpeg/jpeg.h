// Reads the JPEG format. Pixels are four bytes each, row by row: red, green, blue and alpha. A function that fails
// leaves its reason in problem, as far as that fits.
#pragma once

#include "../binding.h"

namespace spr::binding::jpeg {

SPR_BINDING_PRESENCE;

// Reads no further than the first pixel, and allocates nothing that depends on the size.
bool measure(Bytes file, int& width, int& height, Bytes problem) SPR_BOUND;
// Fails unless the pixels have exactly the measured size.
bool decode(Bytes file, Bytes pixels, Bytes problem) SPR_BOUND;

}  // namespace spr::binding::jpeg
