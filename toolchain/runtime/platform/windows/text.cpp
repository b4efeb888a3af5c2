#include <locale.h>
#include <stdio.h>
#include <string.h>

#include "win32.h"

namespace spr {

void platform::WideText::reserve(int room) {
  if (room <= _room) return;
  auto* larger = static_cast<wchar_t*>(allocate(2 * Size(room) * sizeof(wchar_t), nullptr));
  wmemcpy(larger, _text, _length + 1);
  release();
  _text = larger;
  _room = 2 * room;
}

void platform::WideText::append(const wchar_t* text, int length) {
  reserve(_length + length + 1);
  wmemcpy(_text + _length, text, length);
  truncate(_length + length);
}

bool platform::WideText::append(Bytes utf8) {
  // No path or variable is nearly as long, and the sums below can't overflow.
  constexpr int kLongest = 1 << 20;
  if (utf8.size == 0) return true;
  if (utf8.size > kLongest || _length > kLongest || utf8.find(0) < utf8.size) return false;
  reserve(_length + utf8.size + 1);
  wchar_t* const end = _text + _length;
  const int added = MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, utf8.data, utf8.size, end, utf8.size);
  truncate(_length + added);
  return added > 0;
}

int platform::copyAsUtf8(const wchar_t* text, int length, Bytes into) {
  const int size = WideCharToMultiByte(CP_UTF8, 0, text, length, nullptr, 0, nullptr, nullptr);
  if (size == 0 || into.size == 0) return size;
  // The system converts all or nothing.
  char* const whole = size <= into.size ? into.data : static_cast<char*>(allocate(size, nullptr));
  WideCharToMultiByte(CP_UTF8, 0, text, length, whole, size, nullptr, nullptr);
  if (whole == into.data) return size;
  memcpy(into.data, whole, into.size);
  free(whole);
  return size;
}

// No thread can have a locale of its own here, so the text is adapted to the current one's decimal point.
double platform::parseInClassicLocale(char* text) {
  const char point = *localeconv()->decimal_point;
  for (char* c = text; point != '.' && *c; c++) {
    if (*c == '.') *c = point;
    else if (*c == point) *c = '.';
  }
  return strtod(text, nullptr);
}

int platform::formatInClassicLocale(Bytes out, const char* format, int precision, double number) {
  const int length = snprintf(out.data, out.size, format, precision, number);
  char* const point = out.size > 0 && length > 0 ? strchr(out.data, *localeconv()->decimal_point) : nullptr;
  if (point) *point = '.';
  return length;
}

// Windows has no memmem. This is Rabin and Karp's search, which no chosen text can make slow, since its factor is
// random.
int findText(Bytes text, Bytes wanted) {
  if (wanted.size == 0) return 0;
  constexpr uint64_t kPrime = (uint64_t(1) << 31) - 1;
  const uint64_t factor = 256 + uint64_t(hashSeed) % (kPrime - 256);
  uint64_t wantedHash = 0, windowHash = 0, leavingFactor = 1;
  for (int i = 0; i < wanted.size; i++) {
    wantedHash = (wantedHash * factor + uint8_t(wanted.data[i])) % kPrime;
    leavingFactor = leavingFactor * factor % kPrime;
  }
  const int first = text.find(*wanted.data);
  for (int last = first; last < text.size; last++) {
    const int start = last + 1 - wanted.size;
    const uint64_t leaving = start > first ? uint8_t(text.data[start - 1]) * (kPrime - leavingFactor) : 0;
    windowHash = (windowHash * factor + uint8_t(text.data[last]) + leaving) % kPrime;
    if (start >= first && windowHash == wantedHash && wanted.equals({text.data + start, wanted.size})) return start;
  }
  return -1;
}

}  // namespace spr
