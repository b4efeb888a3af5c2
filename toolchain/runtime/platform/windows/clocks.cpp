#include "win32.h"

namespace spr {
namespace {

using platform::kTicksBefore1970;
using platform::kTicksInSecond;

longlong ticksOf(FILETIME time) { return longlong(time.dwHighDateTime) << 32 | time.dwLowDateTime; }

}  // namespace

longlong millisecondsSinceEpoch() {
  FILETIME now;
  GetSystemTimePreciseAsFileTime(&now);
  return (ticksOf(now) - kTicksBefore1970) / (kTicksInSecond / 1000);
}

longlong monotonicNanoseconds() {
  LARGE_INTEGER count, rate;
  QueryPerformanceCounter(&count);
  QueryPerformanceFrequency(&rate);
  return count.QuadPart / rate.QuadPart * 1000000000 + count.QuadPart % rate.QuadPart * 1000000000 / rate.QuadPart;
}

int localOffsetSeconds(longlong secondsSinceEpoch) {
  const longlong ticks = secondsSinceEpoch * kTicksInSecond + kTicksBefore1970;
  FILETIME time = {DWORD(ticks), DWORD(ticks >> 32)};
  SYSTEMTIME universal, local;
  const bool isKnown = FileTimeToSystemTime(&time, &universal) &&
                       SystemTimeToTzSpecificLocalTime(nullptr, &universal, &local) &&
                       SystemTimeToFileTime(&local, &time);
  return isKnown ? int((ticksOf(time) - ticks) / kTicksInSecond) : 0;
}

// Sleep counts ticks of the system's clock, and may return early.
void sleepMicroseconds(int duration) {
  const longlong end = monotonicNanoseconds() + duration * 1000LL;
  for (longlong left = duration * 1000LL; left > 0; left = end - monotonicNanoseconds()) {
    Sleep(DWORD(left / 1000000 + 1));
  }
}

}  // namespace spr
