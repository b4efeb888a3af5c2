// Ctrl-C is SIGNAL_INTERRUPT. Ctrl-Break, closing the console and shutting down are SIGNAL_TERMINATE.
#include "../network.h"

namespace spr {
namespace {

constexpr int kInterrupt = 1, kTerminate = 2;

unsigned caughtSignals;

// The system calls it on a new thread.
BOOL WINAPI onConsoleEvent(DWORD event) {
  const int which = event == CTRL_C_EVENT ? kInterrupt : kTerminate;
  const bool isCaught = __atomic_load_n(&caughtSignals, __ATOMIC_SEQ_CST) & 1u << which;
  if (event == CTRL_LOGOFF_EVENT || !isCaught) return false;
  platform::noteSignal(which);
  // After these the process ends as soon as this returns, and otherwise some seconds later.
  if (event == CTRL_CLOSE_EVENT || event == CTRL_SHUTDOWN_EVENT) Sleep(INFINITE);
  return true;
}

}  // namespace

void net::catchSignal(int which) {
  if (which != kInterrupt && which != kTerminate) return;
  const unsigned caughtBefore = __atomic_fetch_or(&caughtSignals, 1u << which, __ATOMIC_SEQ_CST);
  if (caughtBefore == 0) SetConsoleCtrlHandler(onConsoleEvent, true);
}

}  // namespace spr
