// What the bundled library's inline C++ may call. Every unit parses this file, so it includes nothing.
// Each function is safe for any argument, given that a Bytes was made by the functions below.
#pragma once

namespace spr {

// ---- Blocks of bytes ----

[[noreturn, gnu::cold]] void trapSlice(const char* site, int start, int count, int size) SPR_MAY_UNWIND;

// Moves from one to two words with two loads that may overlap.
template <class Word>
SPR_INLINE void moveWords(char* target, const char* source, unsigned count) {
  Word first, last;
  __builtin_memcpy(&first, source, sizeof first);
  __builtin_memcpy(&last, source + count - sizeof last, sizeof last);
  __builtin_memcpy(target, &first, sizeof first);
  __builtin_memcpy(target + count - sizeof last, &last, sizeof last);
}

// Most texts are too short to be worth a call of memmove.
SPR_OPTIMISE inline void moveBytes(char* target, const char* source, unsigned count) {
  if (count > 16) __builtin_memmove(target, source, count);
  else if (count >= 8) moveWords<longlong>(target, source, count);
  else if (count >= 4) moveWords<int>(target, source, count);
  else if (count >= 2) moveWords<short>(target, source, count);
  else if (count == 1) *target = *source;
}

template <class Word>
inline bool areWordsEqual(const char* one, const char* other, unsigned count) {
  Word words[4];
  __builtin_memcpy(words, one, sizeof(Word));
  __builtin_memcpy(words + 1, other, sizeof(Word));
  __builtin_memcpy(words + 2, one + count - sizeof(Word), sizeof(Word));
  __builtin_memcpy(words + 3, other + count - sizeof(Word), sizeof(Word));
  return ((words[0] ^ words[1]) | (words[2] ^ words[3])) == 0;
}

// Nor are they worth one of memcmp, which the compiler expands by itself only for a known count.
[[gnu::always_inline]] inline bool areBytesEqual(const char* one, const char* other, unsigned count) {
#ifndef __NO_INLINE__
  if (!__builtin_constant_p(count) && count <= 16) {
    if (count >= 8) return areWordsEqual<longlong>(one, other, count);
    if (count >= 4) return areWordsEqual<int>(one, other, count);
    return count == 0 || ((*one ^ *other) | (one[count / 2] ^ other[count / 2]) | (one[count - 1] ^ other[count - 1])) == 0;
  }
#endif
  return __builtin_memcmp(one, other, count) == 0;
}

// A view that lives no longer than the inline block that made it.
struct Bytes {
  char* data;
  int size;

  Bytes slice(const char* site, int start, int count) const {
    if (unsigned(start) > unsigned(size) || unsigned(count) > unsigned(size - start)) {
      trapSlice(site, start, count, size);
    }
    return {data + start, count};
  }

  Bytes from(const char* site, int start) const { return slice(site, start, int(unsigned(size) - unsigned(start))); }

  // Gives size when the byte does not occur.
  int find(char wanted) const {
    const void* found = __builtin_memchr(data, wanted, unsigned(size));
    return found ? int(static_cast<const char*>(found) - data) : size;
  }

  // The compiler works this out for a literal: by unrolling the loop, or as a strlen of known bytes.
  Bytes untilNul() const {
    if (size > 16) {
      const bool endsInNul = __builtin_constant_p(size) && data[size - 1] == 0;
      return {data, endsInNul ? int(__builtin_strlen(data)) : find(0)};
    }
    int length = 0;
    while (length < size && data[length] != 0) length++;
    return {data, length};
  }

  SPR_INLINE bool equals(Bytes other) const {
    return size == other.size && areBytesEqual(data, other.data, unsigned(other.size));
  }

  SPR_INLINE int compare(Bytes other) const {
    const int difference = __builtin_memcmp(data, other.data, unsigned(size < other.size ? size : other.size));
    return difference != 0 ? (difference > 0) - (difference < 0) : (size > other.size) - (size < other.size);
  }

  // The two may overlap.
  void put(const char* site, int start, Bytes source) const {
    moveBytes(slice(site, start, source.size).data, source.data, unsigned(source.size));
  }
};

template <class FixedArray>
SPR_INLINE Bytes fixedBytes(FixedArray& array) {
  return {array._array, array._sz};
}

// The same for an array that is only read. The compiler knows it by this name.
template <class FixedArray>
SPR_INLINE Bytes arrayText(FixedArray& array) {
  return fixedBytes(array);
}

template <class HeapArray>
inline Bytes heapBytes(const char* site, HeapArray& array) {
  if (!array._theObject) trap(site, "use of a NULL array");
  return {array._theObject->_array, array._theObject->_sz};
}

// The buffer that a String_N is using, whole.
template <class String>
SPR_INLINE Bytes stringBuffer(String& string) {
  auto* heap = string._extendedBuf._theObject;
  return heap ? Bytes{heap->_array, heap->_sz} : fixedBytes(string._preAllocBuf);
}

// A program can write _length, so it is checked like any other count.
template <class String>
inline Bytes stringText(const char* site, String& string) {
  return stringBuffer(string).slice(site, 0, string._length);
}

// ---- Text ----

// A NUL-terminated copy, for the C functions that need one.
class TerminatedCopy {
 public:
  explicit TerminatedCopy(Bytes source);
  TerminatedCopy(const TerminatedCopy&) = delete;
  TerminatedCopy& operator=(const TerminatedCopy&) = delete;
  ~TerminatedCopy();

  char* const text;
};

// Random for each run of the program, so that nobody can choose keys that collide.
extern longlong hashSeed;
[[gnu::pure]] longlong hashBytes(Bytes text, longlong seed) noexcept;
// Gives -1 when wanted does not occur.
int findText(Bytes text, Bytes wanted);

// Writes what fits into out and returns how much that was. The rest of out may change too.
int formatDecimal(Bytes out, longlong number);

// ---- Files and standard streams ----

// These give -1 on failure.
int openFile(Bytes path, bool writable, bool truncate);
int readFile(int handle, longlong position, Bytes into);
int writeFile(int handle, longlong position, Bytes bytes);
longlong fileSize(int handle);
void closeFile(int handle);

void writeOutput(Bytes text, bool endLine);
void writeErrorLine(Bytes text);

// ---- Text that starts with a byte-order mark (system-decoding.cpp) ----

// Turns the next piece of a text into UTF-8 without a mark; text that has no mark passes as it is. An empty piece ends
// the text. The state starts as 0. It writes what fits, which is all with twice the piece's size and 8 bytes more.
int decodeText(longlong& state, Bytes piece, Bytes into);
// The next byte of stdin after such decoding, from 0 to 255, or -1 at the end.
int readInput();
// Hands the white space that readInput gave last back to stdio.
void unreadInput(int byte);

// ---- The process and its threads ----

// These copy what fits and return the whole length, or -1 when there is no such text.
int copyArgument(int position, Bytes into);
int copyEnvironmentValue(Bytes name, Bytes into);

longlong millisecondsSinceEpoch();
int formatLocalTime(Bytes out);
void sleepMicroseconds(int duration);
bool switchUser(int user, int group);
bool isCallingThread(longlong id);

// One counted object of each type for each thread, released when the thread ends.
template <class T>
class ThreadOwned {
 public:
  static void load(SPRSmartPtr<T>& pointer) {
    if (object) retain(object);
    pointer.replace(object);
  }

  static void keepIfFirst(T* candidate) {
    if (object || !candidate) return;
    retain(candidate);
    object = candidate;
    atThreadEnd(drop);
  }

 private:
  static void drop() {
    T* last = object;
    object = nullptr;
    release(last);
  }

  static inline thread_local T* object = nullptr;
};

}  // namespace spr
