// Hashing, and numbers to and from text.
#include "sappeur.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

namespace spr {
namespace {

constexpr uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;

template <class Word>
uint64_t load(const char* bytes) {
  Word word;
  memcpy(&word, bytes, sizeof word);
  return word;
}

uint64_t absorb(uint64_t state, uint64_t word) {
  state = (state ^ word) * kGoldenRatio;
  return state ^ (state >> 32);
}

// Overlapping loads cover 1 to 7 bytes without a loop.
uint64_t loadShort(const char* bytes, int size) {
  if (size >= 4) return load<uint32_t>(bytes) << 32 | load<uint32_t>(bytes + size - 4);
  return load<uint8_t>(bytes) << 16 | load<uint8_t>(bytes + size / 2) << 8 | load<uint8_t>(bytes + size - 1);
}

int copyWhatFits(Bytes out, const char* text, int length) {
  const int count = length < out.size ? length : out.size;
  memcpy(out.data, text, count);
  return count;
}

}  // namespace

void trapSlice(const char* site, int start, int count, int size) {
  const bool startIsWrong = start < 0 || start > size;
  trapIndex(site, startIsWrong ? start : longlong(start) + count - 1, size);
}

TerminatedCopy::TerminatedCopy(Bytes source) : text(static_cast<char*>(malloc(size_t(source.size) + 1))) {
  if (!text) trap(nullptr, "out of memory");
  memcpy(text, source.data, source.size);
  text[source.size] = 0;
}

TerminatedCopy::~TerminatedCopy() { free(text); }

longlong hashBytes(Bytes text) {
  uint64_t state = uint64_t(text.size) * kGoldenRatio;
  if (text.size >= 8) {
    const char* lastWord = text.data + text.size - 8;
    for (const char* word = text.data; word < lastWord; word += 8) state = absorb(state, load<uint64_t>(word));
    state = absorb(state, load<uint64_t>(lastWord));
  } else if (text.size > 0) {
    state = absorb(state, loadShort(text.data, text.size));
  }
  return longlong(absorb(state, 0));
}

int findText(Bytes text, Bytes wanted) {
  const void* found = memmem(text.data, text.size, wanted.data, wanted.size);
  return found ? int(static_cast<const char*>(found) - text.data) : -1;
}

double parseDouble(Bytes text) {
  char small[64];
  if (text.size >= int(sizeof small)) return strtod(TerminatedCopy(text).text, nullptr);
  memcpy(small, text.data, text.size);
  small[text.size] = 0;
  return strtod(small, nullptr);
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
  const char* format = style == 'e' ? "%.*e" : style == 'f' ? "%.*f" : "%.*g";
  const int length = snprintf(out.data, out.size, format, precision, number);
  if (length < 0 || out.size == 0) return 0;
  return length < out.size ? length : out.size - 1;
}

}  // namespace spr
