// Shared by the runtime's own source files. Programs never include it.
#pragma once

#include "../sappeur.h"

namespace spr {

constexpr int kTrapStatus = 70;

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

}  // namespace spr
