// Shared by the back ends that run programs.
#pragma once

#include "platform.h"

#include <string>
#include <vector>

namespace spr::programs {

// As much as a pipe usually holds.
constexpr int kPieceSize = 64 << 10;

// The texts that each end with a NUL.
inline std::vector<Bytes> splitTexts(Bytes block) {
  std::vector<Bytes> texts;
  for (int length; (length = block.find(0)) < block.size; block = block.from(nullptr, length + 1)) texts.push_back({block.data, length});
  return texts;
}

class Deadline {
 public:
  explicit Deadline(int timeLimit) : _end(timeLimit > 0 ? now() + timeLimit : -1) {}

  // In milliseconds, or -1 if there is none.
  int left() const {
    const longlong rest = _end - now();
    return _end < 0 ? -1 : rest > 0 ? int(rest) : 0;
  }

 private:
  static longlong now() { return monotonicNanoseconds() / 1000000; }

  longlong _end;
};

}  // namespace spr::programs
