// Signals are only counted, so no code of the program's runs in a handler.
#include "../platform/network.h"

namespace spr {
namespace {

// As many as the enum Signal has.
constexpr unsigned kSignalKinds = 5;

int signalCounts[kSignalKinds];

}  // namespace

void platform::noteSignal(int which) {
  __atomic_add_fetch(signalCounts + which, 1, __ATOMIC_SEQ_CST);
  wakePollers();
}

int net::signalCount(int which) {
  return unsigned(which) < kSignalKinds ? __atomic_load_n(signalCounts + which, __ATOMIC_SEQ_CST) : 0;
}

}  // namespace spr
