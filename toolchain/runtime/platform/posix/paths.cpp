// Paths, and the status of files.
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "posix.h"

namespace spr {
namespace {

using platform::orFailure;
using platform::withPath;

longlong nanosecondsOf(timespec moment) { return moment.tv_sec * 1000000000LL + moment.tv_nsec; }

int describe(int result, const struct stat& found, FileStatus& status) {
  status = {};
  if (result != 0) return platform::failureOf(errno);
  status = {found.st_size, nanosecondsOf(found.st_mtim), nanosecondsOf(found.st_ctim), longlong(found.st_ino),
            S_ISREG(found.st_mode), S_ISDIR(found.st_mode)};
  return 0;
}

}  // namespace

Failure platform::failureOf(int error) {
  switch (error) {
    case EAGAIN: case ETIMEDOUT: case EINTR: return kTimedOut;
    case ENOENT:
    case ENOTDIR:
    case ELOOP:
    case EXDEV:
    case ENAMETOOLONG:
    case ENXIO:
    case EADDRNOTAVAIL: return kNotFound;
    case EACCES: case EPERM: case EROFS: case ECONNREFUSED: return kDenied;
    case EMFILE: case ENFILE: case ENOMEM: case ENOBUFS: case ENOSPC: return kExhausted;
    case EEXIST: case ENOTEMPTY: case EADDRINUSE: return kInUse;
    case EISDIR: return kIsFolder;
    default: return kFailed;
  }
}

int openFile(Bytes path, bool writable, bool truncate) {
  const int access = writable ? O_RDWR | O_CREAT | (truncate ? O_TRUNC : 0) : O_RDONLY;
  const int handle = withPath(path, [&](char* name) {
    return platform::untilNotInterrupted([&] { return open(name, access | O_CLOEXEC, 0700); });
  });
  return handle < 0 ? -1 : handle;
}

int openPath(Bytes path, int mode) {
  constexpr int kFlags[] = {O_RDONLY, O_RDWR | O_CREAT | O_TRUNC, O_WRONLY | O_CREAT | O_APPEND, O_RDWR | O_CREAT};
  if (unsigned(mode) >= sizeof kFlags / sizeof *kFlags) return kFailed;
  return withPath(path, [&](char* name) { return orFailure(open(name, kFlags[mode] | O_CLOEXEC, 0666)); });
}

int statusOfHandle(int handle, FileStatus& status) {
  struct stat found;
  return describe(fstat(handle, &found), found, status);
}

int statusOfPath(Bytes path, bool followsLink, FileStatus& status) {
  status = {};
  struct stat found;
  const int flags = followsLink ? 0 : AT_SYMLINK_NOFOLLOW;
  return withPath(path, [&](char* name) { return describe(fstatat(AT_FDCWD, name, &found, flags), found, status); });
}

int readLink(Bytes path, Bytes into) {
  return withPath(path, [&](char* name) { return int(orFailure(readlink(name, into.data, into.size))); });
}

int makeFolder(Bytes path) {
  return withPath(path, [](char* name) { return orFailure(mkdir(name, 0777)); });
}

int removePath(Bytes path) {
  return withPath(path, [](char* name) { return orFailure(remove(name)); });
}

int renamePath(Bytes from, Bytes to) {
  return withPath(from,
                  [&](char* old) { return withPath(to, [&](char* name) { return orFailure(rename(old, name)); }); });
}

}  // namespace spr
