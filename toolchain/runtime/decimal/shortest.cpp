// The shortest digits, by Raffaello Giulietti's method "Schubfach". Their layout is that of Number::toString in
// ECMA-262.
//
// The numbers that read back as a given double form an interval. Scaled by the right power of ten, it holds at least
// one whole number and at most one multiple of ten. That multiple is the shortest if there is one, and else the nearest
// whole number is.
#include "layout.h"
#include "powers.h"

namespace spr::decimal {
namespace {

// The decimal point may stand this many digits after the first one, or this many zeros before it, without an exponent.
constexpr int kMostWholeDigits = 21;
constexpr int kMostLeadingZeros = 5;

// The whole part of the product, made odd if there is a fraction. It then compares with even numbers as the product does.
inline Word multiplyToOdd(WideProduct scale, Word factor) {
  const auto [whole, fraction] = multiplyLeading(scale, factor);
  return whole | (fraction > 1);
}

template <class Number>
[[gnu::always_inline]] inline Digits shortestDigits(Number magnitude) {
  const auto [significand, exponent] = binaryOf(magnitude);
  // Below a power of two the neighbour is half as far away, so the interval has three quarters of its usual width.
  const bool isNarrow = significand == Word(1) << kFractionBits<Number> && exponent > kLowestExponent<Number>;
  const int power = isNarrow ? (exponent * 1262611 - 524031) >> 22 : log10OfPowerOfTwo(exponent);
  const int shift = exponent + log2OfPowerOfTen(-power) + 1;
  WideProduct scale = leadingBitsOfPower(-power);
  scale.low += !areLeadingBitsExact(-power);

  // These three count quarters. The interval's ends belong to it if the significand is even.
  const Word middle = multiplyToOdd(scale, 4 * significand << shift);
  const Word least = multiplyToOdd(scale, (4 * significand - 2 + isNarrow) << shift) + significand % 2;
  const Word most = multiplyToOdd(scale, (4 * significand + 2) << shift) - significand % 2;

  const Word below = middle / 4;
  const bool isAboveNearer = middle % 4 + below % 2 > 2;
  const Word nearest = below + ((4 * below < least) | (isAboveNearer & (4 * below + 4 <= most)));
  const Word round = most / 40 * 10;
  const Word whole = ((4 * round >= least) & (below >= 10)) ? round : nearest;
  return digitsOf(whole, countDigits(whole), power);
}

template <int kSize>
char* writeWord(char* out, const char (&word)[kSize]) {
  __builtin_memcpy(out, word, kSize - 1);
  return out + kSize - 1;
}

template <class Number>
char* writeShortest(char* out, Number number) {
  *out = '-';
  out += number < 0;
  if (number != number) return writeWord(out, "NaN");
  if (number == 0) return writeWord(out, "0");
  if (__builtin_isinf(number)) return writeWord(out, "Infinity");
  const Digits digits = shortestDigits(Number(__builtin_fabs(number)));
  const bool isPlain = digits.point <= kMostWholeDigits && digits.point >= -kMostLeadingZeros;
  return isPlain ? writePlain(out, digits) : writeScientific(out, digits, digits.count, 1);
}

}  // namespace

int formatShortest(Bytes out, double number) {
  return writeWhatFits<kRoom>(out, [=](char* start) { return writeShortest(start, number); });
}

int formatShortest(Bytes out, float number) {
  return writeWhatFits<kRoom>(out, [=](char* start) { return writeShortest(start, number); });
}

}  // namespace spr::decimal
