// The standard streams, and where a trap's report goes.
#include <stdio.h>
#include <unistd.h>

#include "posix.h"

namespace spr {

void writeErrorLine(Bytes text) {
  fflush(stdout);
  flockfile(stderr);
  fwrite(text.data, 1, text.size, stderr);
  putc_unlocked('\n', stderr);
  funlockfile(stderr);
}

void flushOutput() { fflush(stdout); }

int platform::readInputByte() {
  const int byte = getchar();
  return byte == EOF ? -1 : byte;
}

void platform::unreadInputByte(int byte) { ungetc(byte, stdin); }

bool platform::tryToFlushOutput() {
  if (ftrylockfile(stdout) != 0) return false;
  fflush(stdout);
  funlockfile(stdout);
  return true;
}

void platform::writeReport(Bytes text) {
  for (int done = 0; done < text.size;) {
    const int count = writeNext(STDERR_FILENO, {text.data + done, text.size - done});
    if (count < 0) return;
    done += count;
  }
}

int platform::appendToPrivateFile(const char* path, Bytes text) {
  const int file = open(path, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0600);
  return file >= 0 && write(file, text.data, text.size) >= 0 ? 0 : errno;
}

}  // namespace spr
