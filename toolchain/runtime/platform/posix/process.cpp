// The process's start and end, its environment, rights and limits.
#include <grp.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "../../core/internal.h"
#include "posix.h"

namespace spr {

void platform::prepareProcess(int&, char**&) {
  alignas(StackWatch) static char mainWatch[sizeof(StackWatch)];
  ::new (Placement{mainWatch}) StackWatch(0);
  installSignalHandlers();
}

void platform::exitAtOnce(int status) { _exit(status); }

int platform::copyVariable(const char* name, Bytes into) { return copyText(getenv(name), into); }

bool isWindows() { return false; }

longlong secureRandomBits() {
  longlong bits;
  if (getentropy(&bits, sizeof bits) != 0) trapFatally(nullptr, "the system gives no random bytes");
  return bits;
}

// The groups go first: once the user has changed, the right to change them is gone.
bool switchUser(int user, int group) {
  if (user < 0 || group < 0) return false;
  const gid_t onlyGroup = gid_t(group);
  if (geteuid() == 0 && setgroups(1, &onlyGroup) != 0) return false;
  return setgid(onlyGroup) == 0 && setuid(uid_t(user)) == 0;
}

// Darwin names no hard limit, but refuses a number above one of its own.
longlong raiseOpenFileLimit() {
  rlimit limit;
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return kFailed;
  rlimit raised = {limit.rlim_max < __INT_MAX__ ? limit.rlim_max : __INT_MAX__, limit.rlim_max};
  for (; raised.rlim_cur > limit.rlim_cur; raised.rlim_cur /= 2) {
    if (setrlimit(RLIMIT_NOFILE, &raised) == 0) return longlong(raised.rlim_cur);
  }
  return longlong(limit.rlim_cur);
}

}  // namespace spr
