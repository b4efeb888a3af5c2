// All 128 bits of a product. 32-bit processors have no type for that.
#pragma once

#include <stdint.h>

namespace spr::platform {

struct WideProduct {
  uint64_t high;
  uint64_t low;
};

inline WideProduct multiplyWide(uint64_t a, uint64_t b) {
#if defined(__SIZEOF_INT128__) && !defined(SPR_PORTABLE_BACK_END)
  const unsigned __int128 product = static_cast<unsigned __int128>(a) * b;
  return {uint64_t(product >> 64), uint64_t(product)};
#else
  const uint64_t aLow = uint32_t(a), aHigh = a >> 32, bLow = uint32_t(b), bHigh = b >> 32;
  const uint64_t first = aHigh * bLow + (aLow * bLow >> 32);
  const uint64_t second = aLow * bHigh + uint32_t(first);
  return {aHigh * bHigh + (first >> 32) + (second >> 32), a * b};
#endif
}

}  // namespace spr::platform
