// Shared by the files of the Windows back end. Text is UTF-8 in the program, and UTF-16 in each call of the system.
#pragma once

#include "../platform.h"

#include <stdlib.h>
#include <wchar.h>

namespace spr::platform {

// The value of a HANDLE fits in an int, and is a multiple of 4. That leaves 0 to 2 for the standard streams.
inline HANDLE handleOf(int number) {
  constexpr DWORD kStreams[] = {STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE};
  if (unsigned(number) < 3) return GetStdHandle(kStreams[number]);
  return number > 0 && number % 4 == 0 ? LongToHandle(number) : nullptr;
}

Failure failureOf(DWORD error);

inline Failure lastFailure() { return failureOf(GetLastError()); }

inline int orFailure(HANDLE opened) {
  return opened == INVALID_HANDLE_VALUE ? int(lastFailure()) : HandleToLong(opened);
}

// As on POSIX, an open file hinders nobody from writing, renaming or removing it.
constexpr DWORD kShareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

// UTF-16 with a NUL after it. It allocates only for a long text.
class WideText {
 public:
  WideText() { _text[0] = 0; }
  WideText(const WideText&) = delete;
  ~WideText() { release(); }

  wchar_t* data() { return _text; }
  int length() const { return _length; }
  void append(const wchar_t* text, int length);
  // Fails for a NUL, and for bytes that are not UTF-8.
  bool append(Bytes utf8);
  void truncate(int length) { _text[_length = length] = 0; }

  // Takes the text from a function such as GetFullPathNameW, which gets a buffer and its size. That returns the length,
  // or the size that it needs, or 0 on failure.
  template <class Call>
  bool fill(Call call) {
    truncate(0);
    for (;;) {
      const int length = int(call(_text, DWORD(_room)));
      if (length < _room) {
        truncate(length);
        return length > 0;
      }
      reserve(length + 1);
    }
  }

 private:
  void reserve(int room);
  void release() {
    if (_text != _short) free(_text);
  }

  wchar_t _short[MAX_PATH + 1];
  wchar_t* _text = _short;
  int _room = MAX_PATH + 1;
  int _length = 0;
};

// Copies what fits, and returns the whole length.
int copyAsUtf8(const wchar_t* text, int length, Bytes into);

// Fails for what can name no file. The result may be longer than MAX_PATH.
bool convertPath(Bytes path, WideText& converted);

// The path of an open file, without links or short names, and with \\?\ in front.
inline bool findFinalPath(HANDLE file, WideText& path) {
  return path.fill([&](wchar_t* into, DWORD room) { return GetFinalPathNameByHandleW(file, into, room, 0); });
}

// The network's part sets these, so that other programs need not load Winsock.
struct SocketCalls {
  bool (*isSocket)(int handle);
  void (*close)(int handle);
};

extern SocketCalls socketCalls;

// Makes an overflow of the calling thread's stack leave room for its handler.
void reserveStackForTrap();
void watchForOverflows();
void prepareStreams();
bool isConsole(int handle);
// As readNext and writeNext, for a standard stream that is a console.
int readConsole(Bytes into);
int writeConsole(int handle, Bytes bytes);

// exitAtOnce calls it, if it is set.
extern void (*beforeExit)();

// The registers of the thread whose stack has overflowed, if one has.
extern const CONTEXT* overflowedContext;
extern DWORD overflowedThread;

constexpr longlong kTicksInSecond = 10000000;
// Windows counts from 1601.
constexpr longlong kTicksBefore1970 = 11644473600 * kTicksInSecond;

}  // namespace spr::platform
