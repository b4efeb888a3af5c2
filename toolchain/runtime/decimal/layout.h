// Lays the digits of a number out. They stay in registers, and are stored in whole words, so each function may write
// beyond the end that it returns.
#pragma once

#include "../core/digit-words.h"

namespace spr::decimal {

constexpr int kMostDigits = 17;
// No layout writes further than this.
constexpr int kRoom = 48;

// The number is 0.DIGITS times ten to the power of point. Zeros fill it up to 17 digits.
struct Digits {
  Word first;
  Word second;
  char last;
  // Without the zeros at the end.
  int count;
  int point;
};

// The number is whole times ten to the power, and whole has that many digits.
inline Digits digitsOf(Word whole, int length, int power) {
  const Word filled = whole * kPowersOfTen[kMostDigits - length];
  const unsigned rest = unsigned(filled % 1000000000);
  const Word first = spreadDigits(unsigned(filled / 1000000000));
  const Word second = spreadDigits(rest / 10);
  const int inWords = (second != 0 ? 16 : 8) - __builtin_clzll(second != 0 ? second : first | 1) / 8;
  return {first + kZeroDigits, second + kZeroDigits, char('0' + rest % 10), rest % 10 ? 17 : inWords, length + power};
}

inline void storeDigits(char* out, const Digits& digits) {
  storeWord(out, digits.first);
  storeWord(out + 8, digits.second);
  out[16] = digits.last;
}

// The word with a point after 0 to 7 of its bytes. Its last byte drops out.
inline Word insertPoint(Word word, int position) {
  const Word before = (Word(1) << 8 * position) - 1;
  return (word & before) | Word('.') << 8 * position | (word & ~before) << 8;
}

// Writes that many digits, with a point after the first 1 to 16 if any follow it.
inline char* writeWithPoint(char* out, const Digits& digits, int count, int point) {
  storeDigits(out + 1, digits);
  storeWord(out, point < 8 ? insertPoint(digits.first, point) : digits.first);
  if (point >= 8) storeWord(out + 8, point < 16 ? insertPoint(digits.second, point - 8) : digits.second);
  if (point == 16) out[16] = '.';
  return out + (count > point ? count + 1 : point);
}

// Without an exponent. The point must be from -6 to 24.
inline char* writePlain(char* out, const Digits& digits) {
  if (digits.point > 0 && digits.point < kMostDigits) return writeWithPoint(out, digits, digits.count, digits.point);
  if (digits.point > 0) {
    storeDigits(out, digits);
    storeWord(out + kMostDigits, kZeroDigits);
    return out + digits.point;
  }
  storeWord(out, insertPoint(kZeroDigits, 1));
  out += 2 - digits.point;
  storeDigits(out, digits);
  return out + digits.count;
}

inline char* writeScientific(char* out, const Digits& digits, int count, int leastExponentDigits) {
  out = writeWithPoint(out, digits, count, 1);
  const int exponent = digits.point - 1;
  const unsigned size = exponent < 0 ? -exponent : exponent;
  const int length = size >= 100 ? 3 : size >= 10 ? 2 : leastExponentDigits;
  const Word three = kZeroDigits + (size / 100 | size / 10 % 10 << 8 | size % 10 << 16);
  storeWord(out, 'e' | (exponent < 0 ? '-' : '+') << 8 | three >> 8 * (3 - length) << 16);
  return out + 2 + length;
}

}  // namespace spr::decimal
