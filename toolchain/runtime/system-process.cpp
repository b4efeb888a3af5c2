// Arguments, environment and local time.
#include "core/internal.h"

#include <stdio.h>

namespace spr {

int copyText(const char* text, Bytes into) {
  if (!text) return -1;
  const int length = int(strnlen(text, __INT_MAX__));
  memcpy(into.data, text, length < into.size ? length : into.size);
  return length;
}

int copyArgument(int position, Bytes into) {
  return position >= 0 && position < argumentCount() ? copyText(argument(position), into) : -1;
}

int copyEnvironmentValue(Bytes name, Bytes into) {
  if (name.find(0) < name.size) return -1;
  return platform::copyVariable(TerminatedCopy(name).text, into);
}

CivilTime civilTimeOf(longlong secondsSinceEpoch) {
  constexpr int kSecondsInDay = 86400;
  int day = int(secondsSinceEpoch / kSecondsInDay);
  int year = 1970;
  int month = 0;
  for (;;) {
    const bool isLeapYear = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    const int lengths[] = {31, isLeapYear ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    if (day < lengths[month]) break;
    day -= lengths[month];
    month = (month + 1) % 12;
    if (month == 0) year++;
  }
  const int second = int(secondsSinceEpoch % kSecondsInDay);
  return {year, month + 1, day + 1, second / 3600, second / 60 % 60, second % 60};
}

int formatLocalTime(Bytes out) {
  const longlong now = millisecondsSinceEpoch() / 1000;
  const auto [year, month, day, hour, minute, second] = civilTimeOf(now + localOffsetSeconds(now));
  const int length =
      snprintf(out.data, out.size, "%d_%02d_%02d__%02d_%02d_%02d", year, month, day, hour, minute, second);
  return length < out.size ? length : 0;
}

}  // namespace spr
