// Powers of ten in binary, which turn a conversion between the two bases into a multiplication.
#pragma once

#include "../platform/wide-product.h"

namespace spr::decimal {

using platform::multiplyWide;
using platform::WideProduct;

// Enough for 19 digits of the smallest double.
constexpr int kLargestPower = 342;

struct PowerTable {
  WideProduct powers[2 * kLargestPower + 1];
};

extern const PowerTable kPowerTable;

// The first 128 bits of ten to the power, rounded down.
inline WideProduct leadingBitsOfPower(int power) { return kPowerTable.powers[power + kLargestPower]; }

inline bool areLeadingBitsExact(int power) { return unsigned(power) <= 55; }

// Both are rounded down, and exact for all powers that a double has.
inline int log2OfPowerOfTen(int power) { return power * 1741647 >> 19; }
inline int log10OfPowerOfTwo(int power) { return power * 1262611 >> 22; }

// The first 128 of the product's 192 bits.
inline WideProduct multiplyLeading(WideProduct wide, uint64_t factor) {
  const auto [high, low] = multiplyWide(wide.high, factor);
  const uint64_t sum = low + multiplyWide(wide.low, factor).high;
  return {high + (sum < low), sum};
}

// A finite number without its sign is significand times two to the exponent.
struct Binary {
  uint64_t significand;
  int exponent;
};

template <class Number>
constexpr int kFractionBits = sizeof(Number) == 8 ? 52 : 23;
template <class Number>
constexpr int kLowestExponent = sizeof(Number) == 8 ? -1074 : -149;

template <class To, class From>
To withSameBits(From from) {
  To to;
  __builtin_memcpy(&to, &from, sizeof to);
  return to;
}

inline uint64_t bitsOf(double number) { return withSameBits<uint64_t>(number); }
inline uint64_t bitsOf(float number) { return withSameBits<uint32_t>(number); }

template <class Number>
Binary binaryOf(Number magnitude) {
  constexpr uint64_t kHiddenBit = uint64_t(1) << kFractionBits<Number>;
  const uint64_t bits = bitsOf(magnitude);
  if (bits < kHiddenBit) return {bits, kLowestExponent<Number>};
  return {bits % kHiddenBit + kHiddenBit, int(bits / kHiddenBit) - 1 + kLowestExponent<Number>};
}

}  // namespace spr::decimal
