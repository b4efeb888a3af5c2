// The standard streams, and where a trap's report goes. Files and pipes get the program's bytes as they are.
#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdio.h>

#include "win32.h"

namespace spr {
namespace {

constexpr int kOutput = 1, kErrors = 2;
// That of a POSIX program which SIGPIPE has ended, as a shell reports it.
constexpr int kBrokenPipeStatus = 141;

// stdio's own lock can't be tried without waiting, so whoever takes that for stdout holds this one.
CRITICAL_SECTION outputLock;
bool endsOnBrokenPipe = true;
int unreadByte = -1;

// `program | more` should end when nobody reads any longer.
void noteFailedOutput() {
  const DWORD error = GetLastError();
  const bool isBroken = error == ERROR_NO_DATA || error == ERROR_BROKEN_PIPE || error == ERROR_PIPE_NOT_CONNECTED;
  if (isBroken && endsOnBrokenPipe) platform::exitAtOnce(kBrokenPipeStatus);
}

void writeWhole(int handle, Bytes text) {
  for (int done = 0; done < text.size;) {
    const int count = writeNext(handle, {text.data + done, text.size - done});
    if (count <= 0) return;
    done += count;
  }
}

bool writeBuffered(Bytes text, bool endLine) {
  if (fwrite(text.data, 1, text.size, stdout) < Size(text.size)) return false;
  return !endLine || putc('\n', stdout) != EOF;
}

// Past stdio, whose buffers are emptied first.
void writeDirectly(int handle, Bytes text, bool endLine) {
  char lineEnd = '\n';
  fflush(stdout);
  fflush(stderr);
  writeWhole(handle, text);
  if (endLine) writeWhole(handle, {&lineEnd, 1});
}

}  // namespace

void platform::prepareStreams() {
  InitializeCriticalSection(&outputLock);
  for (int handle = 0; handle <= kErrors; handle++) _setmode(handle, _O_BINARY);
}

void writeOutput(Bytes text, bool endLine) {
  EnterCriticalSection(&outputLock);
  if (platform::isConsole(kOutput)) writeDirectly(kOutput, text, endLine);
  else if (!writeBuffered(text, endLine)) noteFailedOutput();
  LeaveCriticalSection(&outputLock);
}

void writeErrorLine(Bytes text) {
  EnterCriticalSection(&outputLock);
  writeDirectly(kErrors, text, true);
  LeaveCriticalSection(&outputLock);
}

void flushOutput() {
  EnterCriticalSection(&outputLock);
  if (fflush(stdout) != 0) noteFailedOutput();
  LeaveCriticalSection(&outputLock);
}

int platform::readInputByte() {
  if (!isConsole(0)) return getchar();
  const int unread = __atomic_exchange_n(&unreadByte, -1, __ATOMIC_RELAXED);
  char byte;
  return unread >= 0 ? unread : readConsole({&byte, 1}) == 1 ? uint8_t(byte) : -1;
}

void platform::unreadInputByte(int byte) {
  if (isConsole(0)) __atomic_store_n(&unreadByte, byte, __ATOMIC_RELAXED);
  else ungetc(byte, stdin);
}

void platform::ignoreBrokenPipes() { endsOnBrokenPipe = false; }

bool platform::tryToFlushOutput() {
  if (!TryEnterCriticalSection(&outputLock)) return false;
  fflush(stdout);
  LeaveCriticalSection(&outputLock);
  return true;
}

void platform::writeReport(Bytes text) { writeWhole(kErrors, text); }

// The file gets the rights of its folder.
int platform::appendToPrivateFile(const char* path, Bytes text) {
  constexpr int kAppendMode = 2;
  const int file = openPath({const_cast<char*>(path), int(__builtin_strlen(path))}, kAppendMode);
  const int result = file < 0 ? file : writeNext(file, text);
  switch (result) {
    case kNotFound: return ENOENT;
    case kDenied: return EACCES;
    case kIsFolder: return EISDIR;
    default: return result < 0 ? EIO : 0;
  }
}

}  // namespace spr
