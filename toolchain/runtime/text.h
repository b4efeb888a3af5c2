// What the operators on strings turn into. Each function only reads, and a view is valid until the next call of a method.
#pragma once

namespace spr {

using TextView = SPRStackArray<char>;

// Nothing writes through it.
SPR_INLINE TextView text(const char* literal, int size) { return {const_cast<char*>(literal), size}; }

// A program can write _length, and a string whose length is impossible counts as empty.
template <class String>
SPR_OPTIMISE inline TextView textOf(String& string) {
  const Bytes buffer = stringBuffer(string);
  return {buffer.data, unsigned(string._length) <= unsigned(buffer.size) ? string._length : 0};
}

inline TextView untilNul(TextView array) { return {array._array, fixedBytes(array).find(0)}; }

SPR_OPTIMISE inline bool equalText(TextView one, TextView other) { return fixedBytes(one).equals(fixedBytes(other)); }

SPR_OPTIMISE inline int compareText(TextView one, TextView other) { return fixedBytes(one).compare(fixedBytes(other)); }

// How many bytes come before the first that JSON escapes: a quote, a backslash or a control character. It tests eight at
// a time. Subtracting sets the top bit of a byte that is too small, and its borrow disturbs only the bytes after it.
inline int countUnescaped(Bytes text) {
  constexpr unsigned long long kOnes = 0x0101010101010101;
  int count = 0;
  for (; text.size - count >= 8; count += 8) {
    unsigned long long word;
    __builtin_memcpy(&word, text.data + count, 8);
    if (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__) word = __builtin_bswap64(word);
    const auto small = (word - kOnes * ' ') | ((word ^ kOnes * '"') - kOnes) | ((word ^ kOnes * '\\') - kOnes);
    if (const auto found = small & ~word & kOnes * 0x80) return count + __builtin_ctzll(found) / 8;
  }
  while (count < text.size && (text.data[count] & 0xE0) != 0 && text.data[count] != '"' && text.data[count] != '\\') count++;
  return count;
}

// For a program's inline C++: the text with a NUL after it, valid until the string changes or ends.
template <class String>
inline const char* cString(String& string) {
  const Bytes text = stringText(SPR_HERE, string);
  if (text.size == stringBuffer(string).size) {
    auto larger = newArray<char>(text.size + 1LL, SPR_HERE);
    heapBytes(SPR_HERE, larger).put(SPR_HERE, 0, text);
    string._extendedBuf = larger;
  }
  char* const bytes = stringBuffer(string).data;
  bytes[text.size] = 0;
  return bytes;
}

// Only a program that uses these links them (decimal/shortest.cpp).
namespace decimal {

// The shortest digits that read back as the same number, laid out as JavaScript does. It writes what fits into out,
// which is all with 25 bytes, and returns how much that was.
int formatShortest(Bytes out, double number);
int formatShortest(Bytes out, float number);

}  // namespace decimal
}  // namespace spr
