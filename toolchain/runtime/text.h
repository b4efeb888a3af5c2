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

inline TextView untilNul(TextView array) { return {array._array, fixedBytes(array).untilNul().size}; }

SPR_OPTIMISE inline bool equalText(TextView one, TextView other) { return fixedBytes(one).equals(fixedBytes(other)); }

SPR_OPTIMISE inline int compareText(TextView one, TextView other) { return fixedBytes(one).compare(fixedBytes(other)); }

// The length of the array up to its first NUL if the text starts with that, and else -1. Most comparisons with a short
// array fail at its first byte, so it is not measured beforehand.
inline int matchUntilNul(Bytes text, Bytes array) {
  if (array.size > 16 && text.size > 16) {
    const Bytes wanted = array.untilNul();
    return wanted.size <= text.size && wanted.equals({text.data, wanted.size}) ? wanted.size : -1;
  }
  int length = 0;
  for (; length < array.size && array.data[length] != 0; length++) {
    if (length == text.size || text.data[length] != array.data[length]) return -1;
  }
  return length;
}

// Appends the bytes, which may lie in the string, if its buffer has room for them.
template <class String>
[[gnu::always_inline]] inline bool appendIfRoom(String& string, Bytes bytes) {
  const Bytes buffer = stringBuffer(string);
  const Word start = unsigned(string._length);
  if (__builtin_expect(start + unsigned(bytes.size) > unsigned(buffer.size), false)) return false;
  string._length = int(start) + bytes.size;
  moveBytes(buffer.data + start, bytes.data, unsigned(bytes.size));
  return true;
}

template <class String>
[[gnu::always_inline]] inline bool appendIfRoom(String& string, char c) {
  const Bytes buffer = stringBuffer(string);
  const unsigned position = string._length;
  if (__builtin_expect(position >= unsigned(buffer.size), false)) return false;
  buffer.data[position] = c;
  string._length = position + 1;
  return true;
}

// Fills 16 bytes with a text that fits, and zeros. One store of them all lets a copy of the string follow at once, which
// would have to wait for several small ones.
[[gnu::always_inline]] inline void storeShortText(Bytes target, Bytes text) {
  if (target.size != 16 || unsigned(text.size) > 16) return;
  const Word first = text.size >= 8 ? loadWord(text.data) : loadFew(text.data, text.size);
  const Word second = text.size > 8 ? loadWord(text.data + text.size - 8) >> 8 * (16 - text.size) : 0;
  using Pair [[gnu::vector_size(16)]] = Word;
  const Pair both = {inMemoryOrder(first), inMemoryOrder(second)};
  __builtin_memcpy(target.data, &both, 16);
}

// Copies the first count of 16 bytes and clears the others, with no branch that depends on the count.
inline void copyShortText(Bytes target, Bytes source, int count) {
  static constexpr signed char kMasks[32] = {-1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1};
  if (target.size != 16 || source.size != 16 || unsigned(count) > 16) return;
  Word words[2], masks[2];
  __builtin_memcpy(words, source.data, 16);
  __builtin_memcpy(masks, kMasks + 16 - count, 16);
  words[0] &= masks[0];
  words[1] &= masks[1];
  __builtin_memcpy(target.data, words, 16);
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

}  // namespace spr
