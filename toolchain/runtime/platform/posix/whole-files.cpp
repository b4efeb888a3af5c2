// Replacing files, and removing trees.
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../../core/internal.h"
#include "posix.h"

namespace spr::files {

using platform::orFailure;
using platform::withPath;

int createLike(Bytes path, Bytes model, bool takesOwner) {
  struct stat found;
  const bool hasModel = withPath(model, [&](char* name) { return stat(name, &found); }) == 0;
  // Nobody else may open it before it has its owner. A copy's rights pass through the umask, as those of any new file.
  const mode_t mode = !hasModel ? 0666 : takesOwner ? 0600 : found.st_mode & 0777;
  const int handle = withPath(path, [&](char* name) { return orFailure(open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode)); });
  if (handle < 0 || !hasModel || !takesOwner) return handle;
  mode_t kept = found.st_mode & 0777;
  const bool hasGroup = fchown(handle, found.st_uid, found.st_gid) == 0 || fchown(handle, uid_t(-1), found.st_gid) == 0;
  // Another group must not gain what the old one had.
  if (!hasGroup) kept &= ~mode_t(0070) | (kept & 0007) << 3;
  // A file system without modes refuses this, and has none to lose.
  fchmod(handle, kept);
  return handle;
}

int checkWritable(Bytes path) {
  return withPath(path, [](char* name) { return orFailure(faccessat(AT_FDCWD, name, W_OK, AT_EACCESS)); });
}

int flushToDisk(int handle) {
#ifdef F_FULLFSYNC
  // Darwin's fsync leaves the data in the drive's cache.
  if (fcntl(handle, F_FULLFSYNC) == 0) return 0;
#endif
  const int result = platform::untilNotInterrupted([&] { return fsync(handle); });
  // Some file systems have nothing to flush.
  return result != 0 && (errno == EINVAL || errno == ENOTSUP) ? 0 : orFailure(result);
}

int makePrivateFolder(Bytes path) {
  return withPath(path, [](char* name) { return orFailure(mkdir(name, 0700)); });
}

int openFolderIn(int folder, Bytes name, Bytes) {
  constexpr int kFlags = O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC;
  return withPath(name, [&](char* text) { return orFailure(openat(folder < 0 ? AT_FDCWD : folder, text, kFlags)); });
}

int removeIn(int folder, Bytes name, Bytes, bool isFolder) {
  return withPath(name, [&](char* text) { return orFailure(unlinkat(folder < 0 ? AT_FDCWD : folder, text, isFolder ? AT_REMOVEDIR : 0)); });
}

int copyAbsolutePath(Bytes path, Bytes into) {
  const bool isAbsolute = path.size > 0 && path.data[0] == '/';
  char folder[PATH_MAX + 1] = "";
  if (!isAbsolute && !getcwd(folder, PATH_MAX)) return platform::failureOf(errno);
  if (!isAbsolute && path.size > 0 && strcmp(folder, "/") != 0) strcat(folder, "/");
  const int length = copyText(folder, into);
  if (path.size > __INT_MAX__ - length) return kExhausted;
  if (length + path.size <= into.size) memcpy(into.data + length, path.data, path.size);
  return length + path.size;
}

int copyTemporaryFolder(Bytes into) {
  const char* const chosen = platform::isPrivileged() ? nullptr : getenv("TMPDIR");
  return copyText(chosen && *chosen ? chosen : "/tmp", into);
}

}  // namespace spr::files
