// Stack overflow and broken pipes. -fstack-clash-protection makes sure that an overflow touches the guard page.
#include <poll.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "posix.h"

namespace spr::platform {
namespace {

constexpr Size kHandlerStackSize = 256 << 10;
// How far below the stack's limit a fault still counts as its overflow.
constexpr Size kGuardReach = 1 << 20;

__thread uintptr_t watchedStackTop;
__thread Size watchedStackSize;
// Darwin reports a touched guard page as SIGBUS.
struct sigaction earlierSegvAction, earlierBusAction;

bool isStackOverflow(uintptr_t faultAddress) {
  Size size = watchedStackSize;
  rlimit limit;
  if (size == 0 && getrlimit(RLIMIT_STACK, &limit) == 0) size = limit.rlim_cur < ~Size(0) ? limit.rlim_cur : ~Size(0);
  if (faultAddress >= watchedStackTop) return false;
  const Size depth = watchedStackTop - faultAddress;
  return depth <= size || depth - size <= kGuardReach;
}

void onFault(int number, siginfo_t* info, void*) {
  if (isStackOverflow(reinterpret_cast<uintptr_t>(info->si_addr))) trapStackOverflow();
  // Inline C++ has gone wrong. The fault repeats on return, for a sanitizer or a core dump.
  fflush(stdout);
  sigaction(number, number == SIGBUS ? &earlierBusAction : &earlierSegvAction, nullptr);
  const bool wasSent = info->si_code <= 0 || info->si_code == SI_USER;
  if (wasSent) raise(number);
}

// A closed socket is an error result for the program, but `program | head` should end as other commands do.
void onBrokenPipe(int number) {
  // Darwin reports the end only to a caller who asks for some event.
  pollfd output = {STDOUT_FILENO, POLLOUT, 0};
  if (poll(&output, 1, 0) != 1 || !(output.revents & (POLLERR | POLLHUP))) return;
  signal(number, SIG_DFL);
  raise(number);
}

}  // namespace

StackWatch::StackWatch(Size stackSize) {
  watchedStackTop = reinterpret_cast<uintptr_t>(__builtin_frame_address(0));
  watchedStackSize = stackSize;
  stack_t handlerStack;
  // A sanitizer brings its own.
  if (sigaltstack(nullptr, &handlerStack) != 0 || !(handlerStack.ss_flags & SS_DISABLE)) return;
  void* memory = mmap(nullptr, kHandlerStackSize, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) trapFatally(nullptr, "out of memory");
  _handlerStack = handlerStack.ss_sp = memory;
  handlerStack.ss_size = kHandlerStackSize;
  handlerStack.ss_flags = 0;
  sigaltstack(&handlerStack, nullptr);
}

StackWatch::~StackWatch() {
  if (!_handlerStack) return;
  stack_t none = {};
  none.ss_flags = SS_DISABLE;
  // Darwin checks the size even so.
  none.ss_size = kHandlerStackSize;
  if (sigaltstack(&none, nullptr) == 0) munmap(_handlerStack, kHandlerStackSize);
}

void ignoreBrokenPipes() { signal(SIGPIPE, SIG_IGN); }

void installSignalHandlers() {
  struct sigaction fault = {};
  fault.sa_sigaction = onFault;
  fault.sa_flags = SA_SIGINFO | SA_ONSTACK;
  sigaction(SIGSEGV, &fault, &earlierSegvAction);
  sigaction(SIGBUS, &fault, &earlierBusAction);

  struct sigaction brokenPipe = {};
  brokenPipe.sa_handler = onBrokenPipe;
  brokenPipe.sa_flags = SA_RESTART;
  sigaction(SIGPIPE, &brokenPipe, nullptr);
}

}  // namespace spr::platform
