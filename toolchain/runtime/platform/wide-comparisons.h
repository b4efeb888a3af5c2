// Compares many numbers at once. Every unit parses this file, so it includes nothing.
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

// The position of the first of 64 numbers that is not below the wanted one, or `last` if that is less. The numbers before
// `last` must rise. It takes two rounds of seven comparisons, none of which waits for another.
template <class T>
inline unsigned firstNotBelow(const T* numbers, unsigned last, T wanted) {
  unsigned below = 0;
  for (int i = 0; i < 7; i++) below |= unsigned(numbers[8 * i + 7] < wanted) << i;
  const unsigned start = 8 * __builtin_ctz(~below | 1 << last / 8);
  below = 0;
  for (int i = 0; i < 7; i++) below |= unsigned(numbers[start + i] < wanted) << i;
  return start + __builtin_ctz(~below | (last - start < 7 ? 1 << (last - start) : 0));
}

#if defined(__SSE2__) && !defined(SPR_PORTABLE_BACK_END)
inline unsigned firstNotBelow(const int* numbers, unsigned last, int wanted) {
  using Four = int __attribute__((vector_size(16)));
  unsigned long long below = 0;
  for (int start = 0; start < 64; start += 16) {
    Four runs[4];
    for (int i = 0; i < 4; i++) {
      __builtin_memcpy(runs + i, numbers + start + 4 * i, 16);
      runs[i] = runs[i] < wanted;
    }
    const auto bytes = __builtin_ia32_packsswb128(__builtin_ia32_packssdw128(runs[0], runs[1]),
                                                  __builtin_ia32_packssdw128(runs[2], runs[3]));
    below |= static_cast<unsigned long long>(__builtin_ia32_pmovmskb128(bytes)) << start;
  }
  return __builtin_ctzll(~below | 1ULL << last);
}
#endif

}  // namespace spr::platform
