#include <time.h>

#include "posix.h"

namespace spr {

longlong millisecondsSinceEpoch() {
  timespec now;
  clock_gettime(CLOCK_REALTIME, &now);
  return longlong(now.tv_sec) * 1000 + now.tv_nsec / 1000000;
}

longlong monotonicNanoseconds() {
  timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return longlong(now.tv_sec) * 1000000000 + now.tv_nsec;
}

int localOffsetSeconds(longlong secondsSinceEpoch) {
  const time_t moment = secondsSinceEpoch;
  tm local;
  return localtime_r(&moment, &local) ? int(local.tm_gmtoff) : 0;
}

void sleepMicroseconds(int duration) {
  if (duration <= 0) return;
  timespec remaining = {};
  remaining.tv_sec = duration / 1000000;
  remaining.tv_nsec = duration % 1000000 * 1000;
  platform::untilNotInterrupted([&] { return nanosleep(&remaining, &remaining); });
}

}  // namespace spr
