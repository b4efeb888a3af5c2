#include <future>
#include <thread>

// Starts a second thread that only waits, if there is a second argument.
inline void startIdleThreadIfAsked(int argumentCount) {
  if (argumentCount <= 2) return;
  std::thread([] {
    std::promise<void> silent;
    silent.get_future().wait();
  }).detach();
}
