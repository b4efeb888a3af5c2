// Looks at text a word of eight bytes at a time, which saves the branch for each byte. Each function that takes
// Bytes is safe for any argument.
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

SPR_INLINE Word inMemoryOrder(Word word) { return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(word) : word; }

template <class Part = Word>
SPR_INLINE Word loadWord(const char* bytes) {
  Word word = 0;
  __builtin_memcpy(&word, bytes, sizeof(Part));
  return inMemoryOrder(word);
}

SPR_INLINE void storeWord(char* out, Word word) {
  word = inMemoryOrder(word);
  __builtin_memcpy(out, &word, sizeof word);
}

// From 0 to 8 bytes, by loads that may overlap.
[[gnu::always_inline]] inline Word loadFew(const char* bytes, int count) {
  if (count >= 4) return loadWord<int>(bytes) | loadWord<int>(bytes + count - 4) << 8 * (count - 4);
  if (count == 0) return 0;
  return loadWord<char>(bytes) | loadWord<char>(bytes + count / 2) << 8 * (count / 2) |
         loadWord<char>(bytes + count - 1) << 8 * (count - 1);
}

// A step of wordAt, where fewer than eight bytes are left.
[[gnu::noinline, gnu::pure]] inline Word lastWord(Bytes text, int position) {
  if (unsigned(position) >= unsigned(text.size) || text.size - position > 8) return 0;
  const int count = text.size - position;
  return text.size >= 8 ? loadWord(text.data + text.size - 8) >> 8 * (8 - count) : loadFew(text.data + position, count);
}

// The eight bytes from a position on. Those outside the text are 0.
[[gnu::always_inline]] inline Word wordAt(Bytes text, int position) {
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

// The first position from this one on that has no space.
inline int skipSpaces(Bytes text, int position) {
  for (;; position += 8) {
    if (const Word others = wordAt(text, position) ^ kOnes * ' ') return position + __builtin_ctzll(others) / 8;
  }
}

// Not 0 if a byte is one that JSON escapes: a quote, a backslash or a control character. Its lowest bit is in the first
// of them. Subtracting sets the top bit of a byte that is too small, and its borrow disturbs only the bytes after it.
SPR_INLINE Word markEscaped(Word word) {
  // Flipping a bit makes the quote the first byte above the control characters.
  const Word small = ((word ^ kOnes * 2) - kOnes * '!') | ((word ^ kOnes * '\\') - kOnes);
  return small & ~word & kOnes * 0x80;
}

// The position of the first such byte from this one on, or the text's size.
[[gnu::always_inline]] inline int skipUnescaped(Bytes text, int position) {
  for (;; position += 8) {
    if (const Word marks = markEscaped(wordAt(text, position))) return position + __builtin_ctzll(marks) / 8;
  }
}

// Copies count bytes from start on, but only up to the first such byte, and gives their number. It copies whole words,
// so it does nothing unless out has 8 bytes more.
[[gnu::always_inline]] inline int copyUnescaped(Bytes text, int start, int count, Bytes out) {
  if (count < 0 || out.size - 8 < count) return 0;
  for (int done = 0; done < count; done += 8) {
    const Word word = wordAt(text, start + done);
    storeWord(out.data + done, word);
    const Word marks = markEscaped(word);
    if (count - done <= 8) return marks << 8 * (8 - (count - done)) ? done + __builtin_ctzll(marks) / 8 : count;
    if (marks) return done + __builtin_ctzll(marks) / 8;
  }
  return count;
}

}  // namespace spr
