// Ends a search that runs away. PCRE2's own limit starts anew at each position of the text, and does not see how far a
// repeat such as a* has run, so a search of quadratic time or worse can stay below it. Instead, PCRE2 is made to call
// `charge` before each item of the pattern, and all matches of one search pay from one budget.
#pragma once

#include "../../system-io.h"

namespace spr::binding::pcre2 {

class Budget {
 public:
  explicit Budget(int patternLength) : _stepsPerStart(kStepsPerStart + patternLength) {}

  // False once it is used up. `start` is where this attempt began, and `position` where it stands.
  bool charge(longlong start, longlong position) {
    if (start == _start && position > _position) _steps += (position - _position) / kBytesPerStep;
    _start = start;
    _position = position;
    if (position > _furthest) _furthest = position;
    return ++_steps < _nextReview || review();
  }

 private:
  static constexpr longlong kFreeSteps = 30'000'000;
  // More steps are earned only by getting on, so a long text does not delay the end of a runaway near its start.
  static constexpr longlong kStepsPerStart = 100;
  static constexpr longlong kStepsPerByteSeen = 16;
  static constexpr longlong kBytesPerStep = 4;
  static constexpr longlong kStepsBetweenReviews = 1024;
  // An item that fails after a long comparison, as a back reference can, shows only on the clock.
  static constexpr longlong kFreeNanoseconds = 2'000'000'000;
  static constexpr longlong kNanosecondsPerStep = 500;
  static constexpr longlong kNanosecondsPerStart = 2000;
  // So that a process which was stopped for a while does not take that for work.
  static constexpr longlong kLongestInterval = kFreeNanoseconds / 4;

  bool review() {
    const longlong now = monotonicNanoseconds();
    const longlong interval = _nextReview == kStepsBetweenReviews ? 0 : now - _lastReviewTime;
    _nanoseconds += interval < kLongestInterval ? interval : kLongestInterval;
    _lastReviewTime = now;
    _nextReview = _steps + kStepsBetweenReviews;
    return _steps <= kFreeSteps + _start * _stepsPerStart + _furthest * kStepsPerByteSeen &&
           _nanoseconds <= kFreeNanoseconds + _steps * kNanosecondsPerStep + _start * kNanosecondsPerStart;
  }

  // Each alternative of a long pattern is tried at each start.
  const longlong _stepsPerStart;
  longlong _steps = 0;
  longlong _nextReview = kStepsBetweenReviews;
  longlong _start = -1;
  longlong _position = 0;
  longlong _furthest = 0;
  longlong _nanoseconds = 0;
  longlong _lastReviewTime = 0;
};

}  // namespace spr::binding::pcre2
