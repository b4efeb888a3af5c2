// The report of a trap. A stack overflow may interrupt malloc or stdio while they hold their locks, so nothing here
// allocates, or waits for ever for such a lock.
#include "core/internal.h"

#include <stdarg.h>
#include <stdio.h>

namespace spr {
namespace {

// Only the first thread to trap reports. It may come here again, if its report overflows the stack.
void becomeOnlyReporter() {
  static Size reporter = 0;
  const Size self = platform::currentThread();
  Size first = 0;
  if (__atomic_compare_exchange_n(&reporter, &first, self, false, __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE)) return;
  while (first != self) sleepMicroseconds(1000000);
}

bool someStackHasOverflowed = false;

// The thread that holds stdout may be waiting for a slow reader. After an overflow, it may also never go on.
void flushOutputPatiently() {
  constexpr longlong kPatienceInNanoseconds = 2000000000;
  for (longlong waited = 0; !platform::tryToFlushOutput() && waited < kPatienceInNanoseconds;) {
    // On Windows the shortest sleep may take 16 ms.
    const longlong start = monotonicNanoseconds();
    sleepMicroseconds(1000);
    if (__atomic_load_n(&someStackHasOverflowed, __ATOMIC_RELAXED)) waited += monotonicNanoseconds() - start;
  }
}

void addCurrentTime(Report& report) {
  const auto [year, month, day, hour, minute, second] = civilTimeOf(millisecondsSinceEpoch() / 1000);
  report.add("%d-%02d-%02dT%02d:%02d:%02dZ", year, month, day, hour, minute, second);
}

// Gives "" for a variable that is not set. The caller of a setuid program must not choose a file for it to write.
const char* trustedVariable(const char* name) {
  static char value[4096];
  const int length = platform::isPrivileged() ? -1 : platform::copyVariable(name, {value, sizeof value});
  value[length >= 0 && length < int(sizeof value) ? length : 0] = 0;
  return value;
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
  entry.add("time: ");
  addCurrentTime(entry);
  entry.add("\ncommand:");
  for (int i = 0; i < argumentCount(); i++) addArgument(entry, argument(i));
  // A long command line gives way to the trap.
  if (entry.length > Report::kRoom / 2) entry.length = Report::kRoom / 2;
  entry.add("\n%.*s\n", trapReport.length, trapReport.text);
  const int cause = platform::appendToPrivateFile(path, entry.bytes());
  if (cause == 0) return;
  entry.length = 0;
  entry.add("The crash report can't be written to %s: ", path);
  // strerror may load a translation.
  if (__atomic_load_n(&someStackHasOverflowed, __ATOMIC_RELAXED)) entry.add("error %d.\n", cause);
  else entry.add("%s.\n", strerror(cause));
  platform::writeReport(entry.bytes());
}

}  // namespace

Hooks hooks;

void Report::add(const char* format, ...) {
  va_list values;
  va_start(values, format);
  const int added = vsnprintf(text + length, kRoom - length, format, values);
  va_end(values);
  length = added < kRoom - length ? length + added : kRoom - 1;
}

void addSite(Report& report, const char* site) {
  if (!hooks.currentPlace) return report.add("%s", site);
  const Place place = placeOf(site);
  report.add("%.*s:%d", place.pathLength, place.path, place.line);
}

void trap(const char* site, const char* message) SPR_MAY_UNWIND {
  if (hooks.unwindIfCaught) hooks.unwindIfCaught(site, message);
  trapFatally(site, message);
}

void trapFatally(const char* site, const char* message) noexcept {
  becomeOnlyReporter();
  // The report matters more than output that nobody reads any longer.
  platform::ignoreBrokenPipes();
  flushOutputPatiently();
  static Report report;
  report.length = 0;
  if (site) addSite(report, site);
  report.add("%sruntime error: %s\n", site ? ": " : "", message);
  if (hooks.addCallStack) hooks.addCallStack(report);
  platform::writeReport(report.bytes());

  const char* crashFile = trustedVariable("SAPPEUR_CRASH_REPORT");
  if (*crashFile) appendToCrashFile(crashFile, report);
  if (strcmp(trustedVariable("SAPPEUR_TRAP"), "abort") == 0) abort();
  platform::exitAtOnce(kTrapStatus);
}

void trapStackOverflow() noexcept {
  __atomic_store_n(&someStackHasOverflowed, true, __ATOMIC_RELAXED);
  // If this thread was printing, no other can flush, and another may be the one that reports.
  platform::ignoreBrokenPipes();
  platform::tryToFlushOutput();
  trapFatally(nullptr, "stack overflow");
}

void trapIndex(const char* site, longlong index, int length) SPR_MAY_UNWIND {
  char message[96];
  snprintf(message, sizeof message, "index %lld is out of bounds for length %d", index, length);
  trap(site, message);
}

void trapElement(const char* site, const void* array, longlong index) SPR_MAY_UNWIND {
  if (!array) trapNullArray(site);
  trapIndex(site, index, static_cast<const SPRArray<char>*>(array)->_sz);
}

void trapSliceRange(const char* site, longlong start, longlong count, int length) SPR_MAY_UNWIND {
  char message[112];
  snprintf(message, sizeof message, "slice [%lld:%lld] is out of bounds for length %d", start, count, length);
  trap(site, message);
}

void trapLengths(const char* site, int target, int source) SPR_MAY_UNWIND {
  char message[96];
  snprintf(message, sizeof message, "lengths differ: %d elements are assigned to %d", source, target);
  trap(site, message);
}

void trapArraySize(const char* site, longlong length) SPR_MAY_UNWIND {
  char message[96];
  snprintf(message, sizeof message, "array size %lld is %s", length, length < 0 ? "negative" : "too large");
  trap(site, message);
}

void trapDivision(const char* site, longlong dividend) SPR_MAY_UNWIND {
  char message[96];
  snprintf(message, sizeof message, "division by zero, of %lld", dividend);
  trap(site, message);
}

void trapNullObject(const char* site) SPR_MAY_UNWIND { trap(site, "use of a NULL pointer"); }

void trapNullArray(const char* site) SPR_MAY_UNWIND { trap(site, "use of a NULL array"); }

void trapStillReferenced(const char* site) noexcept {
  trapFatally(site, "an object is still referenced, through a pointer made from 'this', after its end");
}

void trapIncomplete(const char* site) noexcept {
  trapFatally(site,
              "virtual call on a part of an object that is not constructed yet, or still referenced after its end");
}

void trapTooManyPointers() noexcept { trapFatally(nullptr, "out of memory: too many pointers to one object"); }

}  // namespace spr
