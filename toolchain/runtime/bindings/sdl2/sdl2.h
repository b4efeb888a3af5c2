// Windows that show pixels and report input. A window is a number that only open makes, or 0.
// SDL works only on the main thread. On any other, close takes effect later, and the rest does nothing.
#pragma once

#include "../binding.h"

namespace spr::binding::sdl2 {

SPR_BINDING_PRESENCE;

constexpr int kMostPixelsASide = 16384;

// In the order of SPRSdlEvent.
enum Kind { kNone, kClosed, kResized, kKeyDown, kKeyUp, kTyped, kMouseMoved, kMouseDown, kMouseUp, kScrolled };

bool isMainThread() SPR_BOUND;
// Gives 0 for a failure, and leaves the reason in problem.
longlong open(Bytes title, int width, int height, Bytes problem) SPR_BOUND;
void close(longlong window) SPR_BOUND;
// The title ends at a NUL, and loses what is not UTF-8.
void setTitle(longlong window, Bytes title) SPR_BOUND;
// Keeps a copy of the pixels, which are four bytes each: red, green, blue and alpha.
bool show(longlong window, int width, int height, Bytes pixels, Bytes problem) SPR_BOUND;
// Waits until the window has an event; for 0, until any has. A negative time-out is none. False if no event came.
bool await(longlong window, int milliseconds) SPR_BOUND;
// Takes an event that await has found. The button is a WindowButton, and the text ends with a NUL.
Kind take(longlong window, int& x, int& y, int& button, Bytes text) SPR_BOUND;

}  // namespace spr::binding::sdl2
