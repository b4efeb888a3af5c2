// Text as the nearest double, by the method of Eisel and Lemire: the first 19 digits are multiplied by 128 bits of the
// power of ten. That tells how to round, unless the number lies almost halfway between two doubles. Then the C library
// decides.
#include "../core/internal.h"
#include "powers.h"

namespace spr::decimal {
namespace {

constexpr int kDigitsInWord = 19;

[[gnu::noinline]] double askLibrary(Bytes text) {
  char copy[64];
  if (text.size >= int(sizeof copy)) return platform::parseInClassicLocale(TerminatedCopy(text).text);
  memcpy(copy, text.data, text.size);
  copy[text.size] = 0;
  return platform::parseInClassicLocale(copy);
}

// The text has no sign and no exponent, and more than 19 digits. The power belongs to the last. Gives -1 if in doubt.
[[gnu::noinline]] double nearestToLong(Bytes text, longlong power) {
  Word digits = 0;
  bool isCut = false;
  for (int i = 0; i < text.size; i++) {
    if (text.data[i] == '.') continue;
    if (digits < kPowersOfTen[kDigitsInWord - 1]) digits = digits * 10 + (text.data[i] - '0');
    else power++, isCut |= text.data[i] != '0';
  }
  const double below = nearest(digits, power);
  return !isCut || below == nearest(digits + 1, power) ? below : -1;
}

inline bool isSign(char c) { return c == '-' || c == '+'; }

// Gives the end of the exponent that starts at the position, or that position if there is none.
int readExponent(Bytes text, int position, longlong& power) {
  int next = position + 1;
  if (next >= text.size) return position;
  const bool isNegative = text.data[next] == '-';
  next += isSign(text.data[next]);
  const int first = next;
  longlong exponent = 0;
  for (; next < text.size && unsigned(text.data[next] - '0') < 10; next++) {
    // Any that is larger outweighs all digits that a text can have.
    if (exponent < 1LL << 40) exponent = exponent * 10 + (text.data[next] - '0');
  }
  power += isNegative ? -exponent : exponent;
  return next > first ? next : position;
}

}  // namespace

double nearest(Word digits, longlong power) noexcept {
  constexpr int kLowest = kLowestExponent<double>;
  if (digits == 0 || power < -kLargestPower) return 0;
  if (power > 308) return __builtin_inf();
  const int zeros = __builtin_clzll(digits);
  const auto [high, low] = multiplyLeading(leadingBitsOfPower(int(power)), digits << zeros);
  // Of high's 63 or 64 bits 53 stay, and fewer for a subnormal number.
  int shift = 10 + int(high >> 63);
  int exponent = log2OfPowerOfTen(int(power)) + 1 - zeros + shift;
  if (__builtin_expect(exponent < kLowest, false)) {
    shift += kLowest - exponent;
    exponent = kLowest;
    if (shift > 63) return -1;
  }
  const Word half = Word(1) << (shift - 1);
  const Word fraction = high & (2 * half - 1);
  // The product is too small by less than 2.
  if (__builtin_expect(fraction - half + 1 <= 1, false) && low == (fraction == half ? 0 : ~Word(0))) return -1;
  // The significand's leading bit adds one to the exponent's field, and so does a carry from rounding.
  const Word bits = (Word(exponent - kLowest) << 52) + (high >> shift) + (fraction >= half);
  return bits >= bitsOf(__builtin_inf()) ? __builtin_inf() : withSameBits<double>(bits);
}

Prefix readPrefix(Bytes text) {
  if (text.size == 0) return {0, 0};
  const int first = isSign(text.data[0]);
  Word digits = 0;
  int end = readDigits(text, first, digits);
  int count = end - first;
  longlong power = 0;
  if (end < text.size && text.data[end] == '.') {
    const int point = end;
    end = readDigits(text, point + 1, digits);
    power = point + 1 - end;
    count -= int(power);
  }
  if (count == 0) return {0, 0};
  const int length = end < text.size && (text.data[end] | 0x20) == 'e' ? readExponent(text, end, power) : end;
  double magnitude = count <= kDigitsInWord ? nearest(digits, power) : nearestToLong({text.data + first, end - first}, power);
  if (magnitude < 0) magnitude = askLibrary({text.data + first, length - first});
  return {withSameBits<double>(bitsOf(magnitude) | Word(text.data[0] == '-') << 63), length};
}

double parseDouble(Bytes text) {
  const auto [number, length] = readPrefix(text);
  // The C library also knows leading space, hexadecimal digits, "inf" and "nan".
  return length == 0 || (length < text.size && (text.data[length] | 0x20) == 'x') ? askLibrary(text) : number;
}

}  // namespace spr::decimal
