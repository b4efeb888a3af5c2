// The digits come from std::to_chars. Their layout is that of Number::toString in ECMA-262.
#include "../sappeur.h"

#include <algorithm>
#include <charconv>

namespace spr::decimal {
namespace {

constexpr int kRoom = 32;
// The decimal point may stand this many digits after the first one, or this many zeros before it, without an exponent.
constexpr int kMostWholeDigits = 21;
constexpr int kMostLeadingZeros = 5;

// The number is 0.DIGITS times ten to the power of point.
struct Digits {
  char digits[kRoom];
  int count;
  int point;
};

template <class Number>
Digits digitsOf(Number magnitude) {
  char text[kRoom];
  char* const end = std::to_chars(text, text + kRoom, magnitude, std::chars_format::scientific).ptr;
  char* const letter = std::find(text, end, 'e');
  Digits result;
  result.count = int(std::remove_copy(text, letter, result.digits, '.') - result.digits);
  int exponent = 0;
  std::from_chars(letter + (letter[1] == '+' ? 2 : 1), end, exponent);
  result.point = exponent + 1;
  return result;
}

char* layOut(char* out, const Digits& number) {
  const auto [digits, count, point] = number;
  if (point > kMostWholeDigits || point < -kMostLeadingZeros) {
    *out++ = digits[0];
    if (count > 1) out = std::copy(digits + 1, digits + count, std::fill_n(out, 1, '.'));
    *out++ = 'e';
    if (point > 0) *out++ = '+';
    return std::to_chars(out, out + 4, point - 1).ptr;
  }
  if (point <= 0) return std::copy_n(digits, count, std::fill_n(std::copy_n("0.", 2, out), -point, '0'));
  if (point >= count) return std::fill_n(std::copy_n(digits, count, out), point - count, '0');
  return std::copy(digits + point, digits + count, std::fill_n(std::copy_n(digits, point, out), 1, '.'));
}

template <class Number>
int format(Bytes out, Number number) {
  char text[kRoom];
  char* end = text;
  if (number < 0) *end++ = '-';
  if (number != number) end = std::copy_n("NaN", 3, end);
  else if (number == 0) *end++ = '0';
  else if (__builtin_isinf(number)) end = std::copy_n("Infinity", 8, end);
  else end = layOut(end, digitsOf(number < 0 ? -number : number));
  const int count = std::min(int(end - text), out.size);
  moveBytes(out.data, text, count);
  return count;
}

}  // namespace

int formatShortest(Bytes out, double number) { return format(out, number); }

int formatShortest(Bytes out, float number) { return format(out, number); }

}  // namespace spr::decimal
