// Linux's own calls, with glibc or musl.
#include <sched.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/syscall.h>
#include <unistd.h>

#if __has_include(<sys/single_threaded.h>)
#include <sys/single_threaded.h>
#define SPR_HAS_ONE_THREAD __libc_single_threaded
#else
#define SPR_HAS_ONE_THREAD false
#endif

#include "../posix/posix.h"

namespace spr {
namespace {

// Fails with ENOSYS before Linux 5.6. Its header is one of the kernel's, which not every machine has.
int openWithinKernel([[maybe_unused]] int folder, [[maybe_unused]] const char* path) {
#ifdef SYS_openat2
  constexpr uint64_t kNoMagicLinks = 0x02, kBeneath = 0x08;
  // The C library's open adds this flag, without which a 32-bit kernel opens no file of 2 GiB or more.
  constexpr uint64_t kFlags = platform::kBeneathFlags | O_LARGEFILE;
  const struct {
    uint64_t flags, mode, resolve;
  } how = {kFlags, 0, kNoMagicLinks | kBeneath};
  return int(syscall(SYS_openat2, folder, path, &how, sizeof how));
#else
  errno = ENOSYS;
  return -1;
#endif
}

}  // namespace

// The kernel's second eight random bytes; the C library has used the first for its stack canary.
longlong platform::startUpRandomBits() {
  longlong bits = 0;
  if (const auto random = getauxval(AT_RANDOM)) memcpy(&bits, reinterpret_cast<const char*>(random) + 8, sizeof bits);
  return bits;
}

bool platform::isPrivileged() { return getauxval(AT_SECURE) != 0; }

int processorCount() {
  cpu_set_t allowed;
  return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

int openBeneath(int folder, Bytes path) {
  if (folder < 0) return kFailed;
  return platform::withPath(path, [&](char* name) {
    const int handle = openWithinKernel(folder, *name ? name : ".");
    const bool isUnsupported = handle < 0 && (errno == ENOSYS || errno == EPERM || errno == EAGAIN);
    return isUnsupported ? platform::openNameByName(folder, name) : platform::orFailure(handle);
  });
}

void writeOutput(Bytes text, bool endLine) {
  // The lock keeps another thread's text from landing between a line and its end.
  const bool needsLock = !SPR_HAS_ONE_THREAD;
  if (needsLock) flockfile(stdout);
  fwrite_unlocked(text.data, 1, text.size, stdout);
  if (endLine) putc_unlocked('\n', stdout);
  if (needsLock) funlockfile(stdout);
}

}  // namespace spr
