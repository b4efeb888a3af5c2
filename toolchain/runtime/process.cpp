// The start and end of the process.
#include "core/internal.h"

#include <stdio.h>

namespace spr {
namespace {

int savedArgumentCount = 0;
char** savedArguments = nullptr;
const void* endingMain = nullptr;
int mainStatus = 0;

}  // namespace

void startProcess(int& count, char**& arguments) noexcept {
  platform::prepareProcess(count, arguments);
  savedArgumentCount = count;
  savedArguments = arguments;
  hashSeed = platform::startUpRandomBits();
  hashSeed = hashBytes({reinterpret_cast<char*>(&hashSeed), sizeof hashSeed}, 0);
}

void exitProcess(int status) noexcept {
  if (hooks.reportLeaks) hooks.reportLeaks();
  if (!otherThreadsRun()) exit(status);
  // exit would run the destructors of C++ globals under those threads. fflush(nullptr) would wait for one reading
  // stdin.
  fflush(stdout);
  platform::exitAtOnce(status);
}

int argumentCount() noexcept { return savedArgumentCount; }

const char* argument(int position) noexcept { return savedArguments[position]; }

void endProcessWith(const void* mainRoot, int status) noexcept {
  mainStatus = status;
  __atomic_store_n(&endingMain, mainRoot, __ATOMIC_RELAXED);
}

void reportStillShared(const void* object) noexcept {
  if (object != __atomic_load_n(&endingMain, __ATOMIC_RELAXED)) trapStillReferenced(nullptr);
}

void reportStillReferenced(const void* object) noexcept {
  reportStillShared(object);
  exitProcess(mainStatus);
}

}  // namespace spr

// Cycles leak by design, a failed allocation is a trap, and the language does not rule out deadlock.
extern "C" [[gnu::used, gnu::visibility("default")]] const char* __asan_default_options() {
  return "detect_leaks=0:allocator_may_return_null=1";
}

extern "C" [[gnu::used, gnu::visibility("default")]] const char* __tsan_default_options() {
  return "detect_deadlocks=0:report_thread_leaks=0:allocator_may_return_null=1";
}
