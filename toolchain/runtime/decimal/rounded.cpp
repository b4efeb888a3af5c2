// printf's conversions 'e', 'f' and 'g', rounded alike: to the nearest, ties to even. The C library is asked only for
// more digits than 64 bits hold, and where 128 bits of a power of ten leave the rounding in doubt.
#include "../core/internal.h"
#include "layout.h"
#include "powers.h"

namespace spr::decimal {
namespace {

constexpr int kMostDecimals = 18;

// Divides by two to the power of 2 to 128, and rounds. Twice the result must fit.
Word shiftAndRound(WideProduct number, int shift) {
  const auto [high, low] = number;
  const int dropped = shift - 1;
  const Word halves = dropped < 64 ? high << (64 - dropped) | low >> dropped : high >> (dropped - 64);
  const Word rest = dropped < 64 ? low << (64 - dropped) : low | (high ^ halves << (dropped - 64));
  return (halves >> 1) + (halves & ((rest != 0) | halves >> 1) & 1);
}

// The magnitude is below 2^63.
char* writeFixed(char* out, double magnitude, int decimals) {
  const auto [significand, exponent] = binaryOf(magnitude);
  Word whole = Word(longlong(magnitude));
  Word fraction = 0;
  if (exponent < 0 && exponent > -120) {
    // Without decimals, the whole part decides which way a tie goes.
    if (decimals == 0) whole = shiftAndRound({0, 2 * significand}, 1 - exponent);
    else {
      const Word rest = significand - (whole << (-exponent & 63));
      fraction = shiftAndRound(multiplyWide(2 * rest, kPowersOfTen[decimals]), 1 - exponent);
      if (fraction == kPowersOfTen[decimals]) whole++, fraction = 0;
    }
  }
  out = writeDigits(out, whole, countDigits(whole));
  *out = '.';
  return decimals == 0 ? out : writeDigits(out + 1, fraction, decimals);
}

// Rounds to 1 to 17 digits, or fails.
inline bool roundToDigits(double magnitude, int count, Digits& digits) {
  if (magnitude == 0) return digits = digitsOf(0, 1, 0), true;
  const auto [significand, exponent] = binaryOf(magnitude);
  const int zeros = __builtin_clzll(significand);
  const int topBit = exponent + 63 - zeros;
  // The next power of ten may lie between this power of two and the number.
  int point = log10OfPowerOfTwo(topBit) + 1;
  const Word limit = leadingBitsOfPower(point).high + !(point >= 0 && point <= 27);
  point += (log2OfPowerOfTen(point) == topBit) & (significand << zeros >= limit);

  const int power = count - point;
  const auto [high, low] = multiplyLeading(leadingBitsOfPower(power), significand << zeros);
  const int shift = 62 - topBit - log2OfPowerOfTen(power);
  const Word half = Word(1) << (shift - 1);
  const Word fraction = high & (2 * half - 1);
  Word whole = high >> shift;
  // The product is too small by less than 2.
  const bool isNearTie = (fraction == half && low == 0) || (fraction == half - 1 && low == ~Word(0));
  if (isNearTie && (power < 0 || __builtin_ctzll(significand) + exponent + power != -1)) return false;
  whole += isNearTie ? whole % 2 : fraction >= half;
  const bool hasGrown = whole == kPowersOfTen[count];
  digits = digitsOf(hasGrown ? kPowersOfTen[count - 1] : whole, count, hasGrown - power);
  return true;
}

template <class Writer>
[[gnu::always_inline]] inline int writeWithSign(Bytes out, double number, Writer write) {
  return writeWhatFits<kRoom>(out, [&](char* start) {
    *start = '-';
    return write(start + (bitsOf(number) >> 63));
  });
}

[[gnu::noinline]] int askLibrary(Bytes out, double number, char style, int precision) {
  // The sign of a NaN depends on the processor and on constant folding.
  if (number != number) return writeWhatFits<4>(out, [](char* start) { return strcpy(start, "nan") + 3; });
  const char* format = style == 'e' ? "%.*e" : style == 'f' ? "%.*f" : "%.*g";
  // A double has no more digits, and the C library would take time and memory for each zero that does not fit.
  constexpr int kAllDigits = 1074;
  if (precision > kAllDigits && precision > out.size) precision = out.size > kAllDigits ? out.size : kAllDigits;
  const int length = platform::formatInClassicLocale(out, format, precision, number);
  if (length < 0 || out.size == 0) return 0;
  return length < out.size ? length : out.size - 1;
}

}  // namespace

int formatFloat(Bytes out, double number, char style, int precision) {
  const double magnitude = __builtin_fabs(number);
  if (style == 'f') {
    if (unsigned(precision) > kMostDecimals || !(magnitude < 0x1p63)) return askLibrary(out, number, style, precision);
    return writeWithSign(out, number, [&](char* start) { return writeFixed(start, magnitude, precision); });
  }
  const int count = precision + (style == 'e' || precision == 0);
  Digits digits;
  if (precision < 0 || unsigned(count) > kMostDigits || !__builtin_isfinite(number) || !roundToDigits(magnitude, count, digits))
    return askLibrary(out, number, style, precision);
  return writeWithSign(out, number, [&](char* start) {
    if (style != 'e' && digits.point > -4 && digits.point <= count) return writePlain(start, digits);
    return writeScientific(start, digits, style == 'e' ? count : digits.count, 2);
  });
}

}  // namespace spr::decimal
