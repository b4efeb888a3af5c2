// The arithmetic that C++ leaves undefined. Overflow of + - * and << is covered by -fwrapv.
#pragma once

namespace spr {

using byte = unsigned char;
using uint = unsigned;
using ulonglong = unsigned long long;

// The divisor has been checked not to be 0.
template <class Integer>
SPR_INLINE Integer divide(Integer dividend, Integer divisor) {
  return divisor == -1 ? -dividend : dividend / divisor;
}

template <class Integer>
SPR_INLINE Integer remainder(Integer dividend, Integer divisor) {
  return divisor == -1 ? 0 : dividend % divisor;
}

// These saturate, and turn NaN into 0.
inline int toInt(double number) {
  if (__builtin_fabs(number) < 0x1p31) return int(number);
  return number > 0 ? __INT_MAX__ : number < 0 ? -__INT_MAX__ - 1 : 0;
}

inline longlong toLonglong(double number) {
  if (__builtin_fabs(number) < 0x1p63) return longlong(number);
  return number > 0 ? __LONG_LONG_MAX__ : number < 0 ? -__LONG_LONG_MAX__ - 1 : 0;
}

inline uint toUint(double number) { return number >= 0x1p32 ? ~0U : number > 0 ? uint(number) : 0; }

inline ulonglong toUlonglong(double number) { return number >= 0x1p64 ? ~0ULL : number > 0 ? ulonglong(number) : 0; }

}  // namespace spr
