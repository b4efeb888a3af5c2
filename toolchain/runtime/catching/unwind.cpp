// Turns a trap into a C++ exception, where a catch waits for it.
#include <string.h>

#include "../core/internal.h"

namespace spr {
namespace {

// The message may lie in a frame that is about to be left. A longer one is cut.
__thread char caughtMessage[4096];
__thread int caughtLength;
__thread const char* caughtSite;

void unwindIfCaught(const char* site, const char* message) {
  if (catchState().openTries == 0 || catchState().runningDestructors > 0) return;
  caughtSite = site;
  caughtLength = int(strnlen(message, sizeof caughtMessage));
  memcpy(caughtMessage, message, caughtLength);
  catchState().isUnwinding = true;
  throw Unwinding{};
}

[[gnu::constructor]] void hookIntoTraps() { hooks.unwindIfCaught = unwindIfCaught; }

}  // namespace

SPR_DEFINE_THREAD_LOCAL(CatchState, catchState)

const char* catching::lastSite() { return caughtSite; }

Bytes catching::lastMessage() { return {caughtMessage, caughtLength}; }

}  // namespace spr
