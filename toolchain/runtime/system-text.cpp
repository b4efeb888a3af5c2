// Hashing, and numbers to and from text.
#include "core/internal.h"

#include <stdint.h>

namespace spr {
namespace {

constexpr uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;

template <class Word>
uint64_t load(const char* bytes) {
  Word word;
  memcpy(&word, bytes, sizeof word);
  return word;
}

// Folding the whole product leaves no difference between two words that cancels for every seed.
uint64_t fold(uint64_t a, uint64_t b) {
  const auto [high, low] = platform::multiplyWide(a, b);
  return high ^ low;
}

// Overlapping loads cover 1 to 7 bytes without a loop.
uint64_t loadShort(const char* bytes, int size) {
  if (size >= 4) return load<uint32_t>(bytes) << 32 | load<uint32_t>(bytes + size - 4);
  return load<uint8_t>(bytes) << 16 | load<uint8_t>(bytes + size / 2) << 8 | load<uint8_t>(bytes + size - 1);
}

// Up to 15 digits and their power of ten are exact as doubles, so one division rounds as strtod does.
bool parsePlainDecimal(Bytes text, double& number) {
  const bool isNegative = text.size > 0 && text.data[0] == '-';
  if (text.size - isNegative > 15) return false;
  longlong digits = 0;
  longlong scale = 0;
  bool hasDigit = false;
  for (int i = isNegative; i < text.size; i++) {
    const char c = text.data[i];
    if (c == '.' && scale == 0) scale = 1;
    else if (c < '0' || c > '9') return false;
    else digits = digits * 10 + (c - '0'), scale *= 10, hasDigit = true;
  }
  number = (isNegative ? -double(digits) : double(digits)) / double(scale == 0 ? 1 : scale);
  return hasDigit;
}

int copyWhatFits(Bytes out, const char* text, int length) {
  const int count = length < out.size ? length : out.size;
  moveBytes(out.data, text, count);
  return count;
}

// Divides by two to the power of 2 to 128, and rounds to the nearest, ties to even. Twice the result must fit.
uint64_t shiftAndRound(platform::WideProduct number, int shift) {
  const auto [high, low] = number;
  const int dropped = shift - 1;
  const uint64_t halves = dropped < 64 ? high << (64 - dropped) | low >> dropped : high >> (dropped - 64);
  const uint64_t rest = dropped < 64 ? low << (64 - dropped) : low | (high ^ halves << (dropped - 64));
  const bool roundsUp = (halves & 1) && (rest != 0 || (halves & 2));
  return (halves >> 1) + roundsUp;
}

// printf's "%.*f" in whole numbers, rounded alike to the nearest, ties to even. Gives -1 where they would not fit.
int formatFixed(Bytes out, double number, int precision) {
  if (precision < 1 || precision > 9 || !(__builtin_fabs(number) < 1e9)) return -1;
  const uint64_t bits = load<uint64_t>(reinterpret_cast<const char*>(&number));
  const int shift = 1075 - int(bits >> 52 & 0x7FF);
  if (shift > 120) return -1;
  const uint64_t mantissa = (bits & 0xFFFFFFFFFFFFF) | uint64_t(1) << 52;
  uint64_t scale = 1;
  for (int i = 0; i < precision; i++) scale *= 10;
  uint64_t scaled = shiftAndRound(platform::multiplyWide(mantissa, scale), shift);

  char digits[24];
  char* const end = digits + sizeof digits;
  char* first = end;
  for (int place = 0; place <= precision || scaled != 0; place++, scaled /= 10) {
    if (place == precision) *--first = '.';
    *--first = char('0' + scaled % 10);
  }
  if (bits >> 63) *--first = '-';
  return copyWhatFits(out, first, int(end - first));
}

}  // namespace

void trapSlice(const char* site, int start, int count, int size) SPR_MAY_UNWIND {
  const bool startIsWrong = start < 0 || start > size;
  trapIndex(site, startIsWrong ? start : longlong(start) + count - 1, size);
}

TerminatedCopy::TerminatedCopy(Bytes source) : text(static_cast<char*>(malloc(size_t(source.size) + 1))) {
  if (!text) trapFatally(nullptr, "out of memory");
  memcpy(text, source.data, source.size);
  text[source.size] = 0;
}

TerminatedCopy::~TerminatedCopy() { free(text); }

longlong hashSeed = 0;

longlong hashBytes(Bytes text, longlong seed) noexcept {
  const uint64_t secret = uint64_t(seed) ^ 0xD6E8FEB86659FD93;
  uint64_t state = secret * kGoldenRatio;
  const char* const end = text.data + text.size;
  const char* rest = text.data;
  for (; end - rest > 16; rest += 16) state = fold(load<uint64_t>(rest) ^ secret, load<uint64_t>(rest + 8) ^ state);
  if (text.size >= 8)
    state = fold(load<uint64_t>(end - rest >= 8 ? rest : end - 8) ^ secret, load<uint64_t>(end - 8) ^ state);
  else if (text.size > 0) state = fold(loadShort(rest, text.size) ^ secret, state);
  return longlong(fold(state ^ uint64_t(text.size), kGoldenRatio));
}

double parseDouble(Bytes text) {
  double exact;
  if (parsePlainDecimal(text, exact)) return exact;
  char copy[64];
  if (text.size >= int(sizeof copy)) return platform::parseInClassicLocale(TerminatedCopy(text).text);
  memcpy(copy, text.data, text.size);
  copy[text.size] = 0;
  return platform::parseInClassicLocale(copy);
}

int formatDecimal(Bytes out, longlong number) {
  char digits[20];
  char* const end = digits + sizeof digits;
  char* first = end;
  uint64_t magnitude = number < 0 ? 0 - uint64_t(number) : uint64_t(number);
  do {
    *--first = char('0' + magnitude % 10);
    magnitude /= 10;
  } while (magnitude != 0);
  if (number < 0) *--first = '-';
  return copyWhatFits(out, first, int(end - first));
}

int formatFloat(Bytes out, double number, char style, int precision) {
  // The sign of a NaN depends on the processor and on constant folding.
  if (number != number) return copyWhatFits(out, "nan", 3);
  if (const int length = style == 'f' ? formatFixed(out, number, precision) : -1; length >= 0) return length;
  const char* format = style == 'e' ? "%.*e" : style == 'f' ? "%.*f" : "%.*g";
  // A double has no more digits, and the C library would take time and memory for each zero that does not fit.
  constexpr int kMostDigits = 1074;
  if (precision > kMostDigits && precision > out.size) precision = out.size > kMostDigits ? out.size : kMostDigits;
  const int length = platform::formatInClassicLocale(out, format, precision, number);
  if (length < 0 || out.size == 0) return 0;
  return length < out.size ? length : out.size - 1;
}

}  // namespace spr
