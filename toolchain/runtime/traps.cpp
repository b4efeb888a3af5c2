// The report of a trap.
#include <stdio.h>
#include <unistd.h>

#include "core/internal.h"

namespace spr {
namespace {

// Only the first thread to trap reports. It may come here again, if its report overflows the stack.
void becomeOnlyReporter() {
  static bool someoneReports = false;
  static __thread bool thisThreadReports = false;
  if (thisThreadReports) return;
  while (__atomic_exchange_n(&someoneReports, true, __ATOMIC_ACQ_REL)) pause();
  thisThreadReports = true;
}

}  // namespace

void trap(const char* site, const char* message) noexcept {
  becomeOnlyReporter();
  fflush(stdout);
  dprintf(STDERR_FILENO, "%s%sruntime error: %s\n", site ? site : "", site ? ": " : "", message);
  _exit(kTrapStatus);
}

void trapIndex(const char* site, longlong index, int length) noexcept {
  char message[96];
  snprintf(message, sizeof message, "index %lld is out of bounds for length %d", index, length);
  trap(site, message);
}

void trapArraySize(const char* site, longlong length) noexcept {
  char message[96];
  snprintf(message, sizeof message, "array size %lld is %s", length, length < 0 ? "negative" : "too large");
  trap(site, message);
}

void trapNullObject(const char* site) noexcept { trap(site, "use of a NULL pointer"); }

void trapNullArray(const char* site) noexcept { trap(site, "use of a NULL array"); }

void trapDivision(const char* site) noexcept { trap(site, "division by zero"); }

void trapStillReferenced(const char* site) noexcept {
  trap(site, "an object is still referenced, through a pointer made from 'this', after its end");
}

void trapIncomplete(const char* site) noexcept {
  trap(site, "virtual call on a part of an object that is not constructed yet, or still referenced after its end");
}

void trapTooManyPointers() noexcept { trap(nullptr, "out of memory: too many pointers to one object"); }

}  // namespace spr
