// Hashing, and whole numbers as text.
#include "core/digit-words.h"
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

int formatDecimal(Bytes out, longlong number) {
  return writeWhatFits<24>(out, [=](char* start) {
    const Word magnitude = number < 0 ? 0 - Word(number) : Word(number);
    *start = '-';
    return writeDigits(start + (number < 0), magnitude, countDigits(magnitude));
  });
}

}  // namespace spr
