// Open files and folders.
#include <dirent.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "posix.h"

namespace spr {
namespace {

// Pipes and terminals are read and written in sequence instead. Darwin gives the second error for a terminal.
bool lacksPositions(int error) { return error == ESPIPE || error == ENXIO; }

}  // namespace

using platform::orFailure;
using platform::untilNotInterrupted;

int readFile(int handle, longlong position, Bytes into) {
  ssize_t count;
  do {
    count = pread(handle, into.data, into.size, position);
    if (count < 0 && lacksPositions(errno)) count = read(handle, into.data, into.size);
  } while (count < 0 && errno == EINTR);
  return int(count);
}

int writeFile(int handle, longlong position, Bytes bytes) {
  if (handle < 0 || position < 0 || position > __LONG_LONG_MAX__ - bytes.size) return -1;
  int written = 0;
  while (written < bytes.size) {
    ssize_t count = pwrite(handle, bytes.data + written, bytes.size - written, position + written);
    if (count < 0 && lacksPositions(errno)) count = write(handle, bytes.data + written, bytes.size - written);
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) return written > 0 ? written : -1;
    written += int(count);
  }
  return written;
}

longlong fileSize(int handle) {
  struct stat status;
  return fstat(handle, &status) == 0 ? status.st_size : -1;
}

void closeFile(int handle) {
  if (platform::beforeClosing) platform::beforeClosing(handle);
  close(handle);
}

int readNext(int handle, Bytes into) {
  return int(orFailure(untilNotInterrupted([&] { return read(handle, into.data, into.size); })));
}

int writeNext(int handle, Bytes bytes) {
  return int(orFailure(untilNotInterrupted([&] { return write(handle, bytes.data, bytes.size); })));
}

int readFolder(int handle, Bytes into) {
  // The listing owns its descriptor.
  const int copy = fcntl(handle, F_DUPFD_CLOEXEC, 0);
  DIR* const folder = copy < 0 ? nullptr : fdopendir(copy);
  if (!folder) {
    const Failure failure = platform::failureOf(errno);
    if (copy >= 0) close(copy);
    return failure;
  }
  rewinddir(folder);
  platform::NameList names = {into};
  errno = 0;
  for (; const dirent* entry = readdir(folder); errno = 0) names.add(entry->d_name, int(strlen(entry->d_name)));
  const int result = errno == 0 ? names.result() : int(platform::failureOf(errno));
  closedir(folder);
  return result;
}

}  // namespace spr
