// A console shows and takes UTF-16, whatever its code page is.
#include <string.h>

#include "win32.h"

namespace spr::platform {
namespace {

constexpr int kPiece = 1024;

// The length of the text without a last character that is incomplete.
int wholeCharactersIn(const char* text, int size) {
  for (int back = 1; back <= 3 && back <= size; back++) {
    const uint8_t byte = text[size - back];
    if ((byte & 0xC0) == 0x80) continue;
    const int needed = byte >= 0xF0 ? 4 : byte >= 0xE0 ? 3 : byte >= 0xC0 ? 2 : 1;
    return needed > back ? size - back : size;
  }
  return size;
}

// A program may print a character byte by byte.
struct HeldBytes {
  char bytes[4];
  int count;
};

HeldBytes heldOfStream[3];

// One line, or a part of it.
class TypedText {
 public:
  int take(Bytes into) {
    const Holding lock(_mutex);
    while (_next == _end) {
      if (!readMore()) return 0;
    }
    const int count = _end - _next < into.size ? _end - _next : into.size;
    memcpy(into.data, _bytes + _next, count);
    _next += count;
    return count;
  }

 private:
  bool readMore() {
    constexpr wchar_t kControlZ = 0x1A;
    wchar_t text[kPiece + 1];
    int length = read(text, kPiece);
    if (length == 0 || text[0] == kControlZ) return false;
    if (IS_HIGH_SURROGATE(text[length - 1])) length += read(text + length, 1);
    // A line ends in LF alone, as in a POSIX terminal.
    int kept = 0;
    for (int i = 0; i < length; i++) {
      if (text[i] != L'\r') text[kept++] = text[i];
    }
    _next = 0;
    _end = copyAsUtf8(text, kept, {_bytes, sizeof _bytes});
    return true;
  }

  static int read(wchar_t* into, DWORD room) {
    for (;;) {
      DWORD count = 0;
      SetLastError(0);
      const bool hasRead = ReadConsoleW(handleOf(0), into, room, &count, nullptr);
      const bool isInterruptedByCtrlC = hasRead && count == 0 && GetLastError() == ERROR_OPERATION_ABORTED;
      if (!isInterruptedByCtrlC) return int(count);
    }
  }

  Mutex _mutex;
  char _bytes[3 * (kPiece + 1)] = {};
  int _next = 0;
  int _end = 0;
};

TypedText typedText;

}  // namespace

bool isConsole(int handle) {
  enum Answer : char { unknown, no, yes };
  static Answer answers[3];
  if (unsigned(handle) >= 3) return false;
  DWORD mode;
  if (answers[handle] == unknown) answers[handle] = GetConsoleMode(handleOf(handle), &mode) ? yes : no;
  return answers[handle] == yes;
}

int readConsole(Bytes into) { return typedText.take(into); }

int writeConsole(int handle, Bytes bytes) {
  // A copy, since a trap's report does not wait for other threads that print.
  const HeldBytes held = heldOfStream[handle];
  const int heldCount = held.count & 3;
  const int taken = bytes.size < kPiece ? bytes.size : kPiece;
  char text[kPiece + sizeof held.bytes];
  memcpy(text, held.bytes, heldCount);
  memcpy(text + heldCount, bytes.data, taken);
  const int whole = wholeCharactersIn(text, heldCount + taken);
  heldOfStream[handle].count = heldCount + taken - whole;
  memcpy(heldOfStream[handle].bytes, text + whole, heldCount + taken - whole);

  wchar_t wide[sizeof text];
  const DWORD length = MultiByteToWideChar(CP_UTF8, 0, text, whole, wide, sizeof text);
  for (DWORD done = 0, count; done < length; done += count) {
    if (!WriteConsoleW(handleOf(handle), wide + done, length - done, &count, nullptr) || count == 0) return kFailed;
  }
  return taken;
}

}  // namespace spr::platform
