// `catch(Trap* t)`. A trap that is to be caught is a C++ exception, so destructors end the locals and give up the locks
// on its way. Only a program with such a catch is compiled for that, with SPR_CATCHES_TRAPS.
#pragma once

#ifdef SPR_CATCHES_TRAPS
namespace spr {

struct Unwinding {};

struct CatchState {
  int openTries;
  int runningDestructors;
  bool isUnwinding;
};

SPR_DECLARE_THREAD_LOCAL(CatchState, catchState)

// Whether a trap is leaving the running method. A destructor on its way may call others, which end as usual.
inline bool isLeftByTrap() { return catchState().isUnwinding && catchState().runningDestructors == 0; }

// The first local of a try block.
struct Catching {
  Catching() { catchState().openTries++; }

  ~Catching() {
    catchState().openTries--;
    if (isLeftByTrap()) catchState().isUnwinding = false;
  }
};

// The first local of a destructor.
struct Destructing {
  Destructing() { catchState().runningDestructors++; }
  ~Destructing() { catchState().runningDestructors--; }
};

}  // namespace spr
#endif
