// Shared by the files of the POSIX back end, and those of linux/.
#pragma once

#include <errno.h>
#include <fcntl.h>

#include "../platform.h"

namespace spr::platform {

Failure failureOf(int error);

template <class Number>
Number orFailure(Number result) {
  return result < 0 ? Number(failureOf(errno)) : result;
}

template <class Call>
auto untilNotInterrupted(Call call) {
  for (;;) {
    const auto result = call();
    if (result >= 0 || errno != EINTR) return result;
  }
}

// The system would stop at a NUL, and act on another file than the one named.
template <class Action>
int withPath(Bytes path, Action action) {
  if (path.find(0) < path.size) return kNotFound;
  return action(TerminatedCopy(path).text);
}

// Opening a named pipe must not wait for its other end.
constexpr int kBeneathFlags = O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY;

// openBeneath, with nothing but openat and readlinkat.
int openNameByName(int folder, const char* path);

// Makes an overflow of the calling thread's stack a trap, for as long as it lives.
class StackWatch {
 public:
  // A size of 0 stands for the main thread's limit.
  explicit StackWatch(Size stackSize);
  StackWatch(const StackWatch&) = delete;
  ~StackWatch();

 private:
  void* _handlerStack = nullptr;
};

void installSignalHandlers();

}  // namespace spr::platform
