// Looks at text a word of eight bytes at a time, which saves the branch for each byte. Each function only reads, and is
// safe for any argument.
#pragma once

namespace spr {

// The first byte is the lowest, on any processor.
using Word = unsigned long long;

constexpr Word kOnes = 0x0101010101010101;
constexpr Word kZeroDigits = kOnes * '0';

inline constexpr Word kPowersOfTen[] = {
    1,           10,           100,           1000,           10000,           100000,           1000000,
    10000000,    100000000,    1000000000,    10000000000,    100000000000,    1000000000000,    10000000000000,
    100000000000000, 1000000000000000, 10000000000000000, 100000000000000000, 1000000000000000000, 10000000000000000000u};

template <class Part = Word>
SPR_INLINE Word loadWord(const char* bytes) {
  Word word = 0;
  __builtin_memcpy(&word, bytes, sizeof(Part));
  return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(word) : word;
}

// A step of wordAt, where fewer than eight bytes are left.
inline Word lastWord(Bytes text, int position) {
  if (unsigned(position) >= unsigned(text.size) || text.size - position > 8) return 0;
  const int count = text.size - position;
  const char* const rest = text.data + position;
  if (text.size >= 8) return loadWord(rest + count - 8) >> 8 * (8 - count);
  if (count >= 4) return loadWord<int>(rest) | loadWord<int>(rest + count - 4) << 8 * (count - 4);
  return loadWord<char>(rest) | loadWord<char>(rest + count / 2) << 8 * (count / 2) |
         loadWord<char>(rest + count - 1) << 8 * (count - 1);
}

// The eight bytes from a position on. Those outside the text are 0.
SPR_INLINE Word wordAt(Bytes text, int position) {
  const bool isInside = Word(unsigned(position)) + 8 <= unsigned(text.size);
  return __builtin_expect(isInside, true) ? loadWord(text.data + position) : lastWord(text, position);
}

// The number that eight bytes from 0 to 9 spell. Each step joins all pairs of neighbours at once.
SPR_INLINE Word joinDigits(Word digits) {
  const Word twos = (digits * (10 << 8 | 1) >> 8) & 0x00FF00FF00FF00FF;
  const Word fours = (twos * (100 << 16 | 1) >> 16) & 0x0000FFFF0000FFFF;
  return fours * (Word(10000) << 32 | 1) >> 32;
}

// Appends the decimal digits from a position on to the number, which may wrap, and gives the position after them.
[[gnu::always_inline]] inline int readDigits(Bytes text, int position, Word& number) {
  for (;; position += 8) {
    const Word digits = wordAt(text, position) ^ kZeroDigits;
    // Adding sets the top bit of a byte above 9, and its carry disturbs only the bytes after it.
    if (const Word others = ((digits + kOnes * 0x76) | digits) & kOnes * 0x80) {
      const int count = __builtin_ctzll(others) / 8;
      number = number * kPowersOfTen[count] + joinDigits(digits << 8 << 8 * (7 - count));
      return position + count;
    }
    number = number * kPowersOfTen[8] + joinDigits(digits);
  }
}

}  // namespace spr
