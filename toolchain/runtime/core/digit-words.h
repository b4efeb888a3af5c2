// Writes whole numbers eight digits at a time. Only the runtime's own source files include it.
#pragma once

#include "../sappeur.h"

namespace spr {

// A byte from 0 to 9 for each of eight digits. Each step halves all groups of digits at once, and divides by
// multiplying.
inline Word spreadDigits(unsigned number) {
  const Word fours = number / 10000 | Word(number % 10000) << 32;
  const Word hundreds = (fours * 10486 >> 20) & 0x7F0000007F;
  const Word twos = hundreds | (fours - hundreds * 100) << 16;
  const Word tens = (twos * 103 >> 10) & 0x000F000F000F000F;
  return tens | (twos - tens * 10) << 8;
}

// 0 has one digit. 1233 / 4096 is nearly the logarithm of 2.
inline int countDigits(Word number) {
  const int fewest = (64 - __builtin_clzll(number | 1)) * 1233 >> 12;
  return fewest + ((number | 1) >= kPowersOfTen[fewest]);
}

// Writes a number that has at most count digits, from 1 to 20, with zeros before it. It may write 7 bytes more.
inline char* writeDigits(char* out, Word number, int count) {
  constexpr unsigned kGroup = 100000000;
  char* const end = out + count;
  const Word leading = count > 16 ? number / kGroup / kGroup : count > 8 ? number / kGroup : number;
  storeWord(out, (spreadDigits(unsigned(leading)) + kZeroDigits) >> 8 * (-count & 7));
  if (count > 16) storeWord(end - 16, spreadDigits(unsigned(number / kGroup % kGroup)) + kZeroDigits);
  if (count > 8) storeWord(end - 8, spreadDigits(unsigned(number % kGroup)) + kZeroDigits);
  return end;
}

// Lets a writer that needs kRoom bytes, and returns its end, fill out as far as that goes. Gives the length there.
template <int kRoom, class Writer>
[[gnu::always_inline]] inline int writeWhatFits(Bytes out, Writer write) {
  char spare[kRoom];
  char* const start = out.size >= kRoom ? out.data : spare;
  const int length = int(write(start) - start);
  if (out.size >= kRoom) return length;
  const int count = length < out.size ? length : out.size;
  moveBytes(out.data, spare, count);
  return count;
}

}  // namespace spr
