// The report of a trap.
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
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

// Quoted as for a shell, with control characters spelled out, so that an argument can't forge a line of the report.
void addArgument(Report& report, const char* argument) {
  const bool isPlain =
      *argument &&
      !argument[strspn(argument, "%+,-./0123456789:=@ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz")];
  if (isPlain) return report.add(" %s", argument);
  report.add(" $'");
  for (const char* c = argument; *c; c++) {
    const unsigned char byte = *c;
    if (byte < ' ' || byte == 0x7f) report.add("\\x%02x", byte);
    else report.add(byte == '\'' || byte == '\\' ? "\\%c" : "%c", byte);
  }
  report.add("'");
}

void appendToCrashFile(const char* path, const Report& trapReport) {
  static Report entry;
  entry.length = 0;
  const time_t now = time(nullptr);
  tm utc;
  char stamp[32] = "";
  if (gmtime_r(&now, &utc)) strftime(stamp, sizeof stamp, "%Y-%m-%dT%H:%M:%SZ", &utc);
  entry.add("time: %s\ncommand:", stamp);
  for (int i = 0; i < argumentCount(); i++) addArgument(entry, argument(i));
  // A long command line gives way to the trap.
  if (entry.length > Report::kRoom / 2) entry.length = Report::kRoom / 2;
  entry.add("\n%.*s\n", trapReport.length, trapReport.text);
  // One write, so that the entries of several processes don't mix.
  const int file = open(path, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0600);
  if (file < 0 || write(file, entry.text, entry.length) < 0) {
    dprintf(STDERR_FILENO, "The crash report can't be written to %s: %s.\n", path, strerror(errno));
  }
}

}  // namespace

void Report::add(const char* format, ...) {
  va_list values;
  va_start(values, format);
  const int added = vsnprintf(text + length, kRoom - length, format, values);
  va_end(values);
  length = added < kRoom - length ? length + added : kRoom - 1;
}

void trap(const char* site, const char* message) noexcept {
  becomeOnlyReporter();
  // The report matters more than output that nobody reads any longer.
  signal(SIGPIPE, SIG_IGN);
  fflush(stdout);
  static Report report;
  report.length = 0;
  if (site && addCurrentSite) addCurrentSite(report, site);
  else if (site) report.add("%s", site);
  report.add("%sruntime error: %s\n", site ? ": " : "", message);
  if (addCallStack) addCallStack(report);
  dprintf(STDERR_FILENO, "%.*s", report.length, report.text);

  // secure_getenv, so that the caller of a setuid program can't choose a file for it to write.
  const char* crashFile = secure_getenv("SAPPEUR_CRASH_REPORT");
  if (crashFile && *crashFile) appendToCrashFile(crashFile, report);
  const char* action = secure_getenv("SAPPEUR_TRAP");
  if (action && strcmp(action, "abort") == 0) abort();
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

void trapDivision(const char* site, longlong dividend) noexcept {
  char message[96];
  snprintf(message, sizeof message, "division by zero, of %lld", dividend);
  trap(site, message);
}

void trapNullObject(const char* site) noexcept { trap(site, "use of a NULL pointer"); }

void trapNullArray(const char* site) noexcept { trap(site, "use of a NULL array"); }

void trapStillReferenced(const char* site) noexcept {
  trap(site, "an object is still referenced, through a pointer made from 'this', after its end");
}

void trapIncomplete(const char* site) noexcept {
  trap(site, "virtual call on a part of an object that is not constructed yet, or still referenced after its end");
}

void trapTooManyPointers() noexcept { trap(nullptr, "out of memory: too many pointers to one object"); }

}  // namespace spr
