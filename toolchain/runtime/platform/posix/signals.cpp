#include <signal.h>

#include "../network.h"

namespace spr {
namespace {

constexpr int kSignals[] = {SIGHUP, SIGINT, SIGTERM, SIGUSR1, SIGUSR2};
constexpr unsigned kSignalCount = sizeof kSignals / sizeof *kSignals;

void onSignal(int number) {
  const int savedError = errno;
  for (unsigned i = 0; i < kSignalCount; i++) {
    if (kSignals[i] == number) platform::noteSignal(i);
  }
  errno = savedError;
}

}  // namespace

void net::catchSignal(int which) {
  struct sigaction action = {};
  action.sa_handler = onSignal;
  action.sa_flags = SA_RESTART;
  if (unsigned(which) < kSignalCount) sigaction(kSignals[which], &action, nullptr);
}

}  // namespace spr
