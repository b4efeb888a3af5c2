// What linux/base.cpp does better on Linux.
#include <stdio.h>
#include <unistd.h>

#include "posix.h"

namespace spr {

longlong platform::startUpRandomBits() { return secureRandomBits(); }

bool platform::isPrivileged() { return getuid() != geteuid() || getgid() != getegid(); }

int processorCount() {
  const long count = sysconf(_SC_NPROCESSORS_ONLN);
  return count > 0 ? int(count) : 1;
}

int openBeneath(int folder, Bytes path) {
  if (folder < 0) return kFailed;
  return platform::withPath(path, [&](char* name) { return platform::openNameByName(folder, name); });
}

void writeOutput(Bytes text, bool endLine) {
  // The lock keeps another thread's text from landing between a line and its end.
  flockfile(stdout);
  fwrite(text.data, 1, text.size, stdout);
  if (endLine) putc_unlocked('\n', stdout);
  funlockfile(stdout);
}

}  // namespace spr
