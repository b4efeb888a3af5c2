// Floating-point numbers to and from text, correctly rounded and in any locale. Only a program that uses these links
// them (decimal/). Each is safe for any argument.
#pragma once

namespace spr {
namespace decimal {

// These write what fits into out and return how much that was. The rest of out may change too. They are quickest with
// 48 bytes.

// The shortest digits that read back as the same number, laid out as JavaScript does. They take at most 25 bytes.
int formatShortest(Bytes out, double number);
int formatShortest(Bytes out, float number);
// A style is printf's 'e', 'f' or 'g'.
int formatFloat(Bytes out, double number, char style, int precision);

struct Prefix {
  double number;
  // 0 if there is no number.
  int length;
};

// The number at the start: a sign, decimal digits with a point, and an exponent, of which only a digit is needed.
Prefix readPrefix(Bytes text);
// As C's atof.
double parseDouble(Bytes text);
// The digits times ten to the power, or -1 if that is too near the middle between two doubles to tell quickly.
[[gnu::const]] double nearest(Word digits, longlong power) noexcept;

}  // namespace decimal

// A project's own C++ may use these names.
using decimal::formatFloat;
using decimal::parseDouble;

}  // namespace spr
