// Compares sixteen bytes at once. Every unit parses this file, so it includes nothing.
#pragma once

namespace spr::platform {

// Bit i of the result says whether bytes[i] is the wanted one.
inline unsigned matchSixteen(const unsigned char* bytes, unsigned char wanted) {
#if defined(__SSE2__) && !defined(SPR_PORTABLE_BACK_END)
  using Sixteen = char __attribute__((vector_size(16)));
  Sixteen all;
  __builtin_memcpy(&all, bytes, 16);
  return __builtin_ia32_pmovmskb128(Sixteen(all == char(wanted)));
#else
  constexpr unsigned long long kOnes = 0x0101010101010101, kLowBits = kOnes * 0x7F;
  unsigned matches = 0;
  for (int start = 0; start < 16; start += 8) {
    unsigned long long word;
    __builtin_memcpy(&word, bytes + start, 8);
    if (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__) word = __builtin_bswap64(word);
    word ^= kOnes * wanted;
    // Only a byte that is now zero gets its top bit, and the product gathers those bits in the top byte.
    const auto tops = ~(((word & kLowBits) + kLowBits) | word | kLowBits);
    matches |= unsigned((tops >> 7) * 0x0102040810204080 >> 56) << start;
  }
  return matches;
#endif
}

}  // namespace spr::platform
