// Sorts SDL's events by their windows.
#include "window.h"

#include <stdio.h>

namespace spr::binding::sdl2 {
namespace {

constexpr longlong kNanosecondsAMillisecond = 1'000'000;

Window* windowWithId(Uint32 id) {
  Window* window = openWindows;
  while (window && SDL_GetWindowID(window->native) != id) window = window->next;
  return window;
}

void dropFirstEvent(Window& window) {
  window.firstEvent = (window.firstEvent + 1) % Window::kMostEvents;
  window.eventCount--;
}

// Nothing follows a close. Of moves or resizes in a row only the last matters, and a full queue loses its oldest.
void post(Window* window, Kind kind, int x = 0, int y = 0, int button = 0, const char* text = "") {
  if (!window) return;
  const Kind last = window->eventCount > 0 ? window->eventAt(window->eventCount - 1).kind : kNone;
  if (last == kClosed) return;
  if (last == kind && (kind == kMouseMoved || kind == kResized)) window->eventCount--;
  if (window->eventCount == Window::kMostEvents) dropFirstEvent(*window);
  Event& event = window->eventAt(window->eventCount++);
  event = {kind, x, y, button, {}};
  SDL_strlcpy(event.text, text, sizeof event.text);
}

void onWindowEvent(const SDL_WindowEvent& event) {
  Window* const window = windowWithId(event.windowID);
  if (!window) return;
  if (event.event == SDL_WINDOWEVENT_CLOSE) post(window, kClosed);
  if (event.event == SDL_WINDOWEVENT_SIZE_CHANGED) post(window, kResized, event.data1, event.data2);
  if (event.event == SDL_WINDOWEVENT_SIZE_CHANGED || event.event == SDL_WINDOWEVENT_EXPOSED) repaint(*window);
}

void onKey(const SDL_KeyboardEvent& event, Kind kind) {
  const char* const name = SDL_GetKeyName(event.keysym.sym);
  if (*name) post(windowWithId(event.windowID), kind, 0, 0, 0, name);
}

void onButton(const SDL_MouseButtonEvent& event, Kind kind) {
  if (event.button < SDL_BUTTON_LEFT || event.button > SDL_BUTTON_X2) return;
  post(windowWithId(event.windowID), kind, event.x, event.y, event.button - SDL_BUTTON_LEFT);
}

void dispatch(const SDL_Event& event) {
  switch (event.type) {
    case SDL_WINDOWEVENT: return onWindowEvent(event.window);
    case SDL_KEYDOWN: return onKey(event.key, kKeyDown);
    case SDL_KEYUP: return onKey(event.key, kKeyUp);
    case SDL_TEXTINPUT: return post(windowWithId(event.text.windowID), kTyped, 0, 0, 0, event.text.text);
    case SDL_MOUSEMOTION: return post(windowWithId(event.motion.windowID), kMouseMoved, event.motion.x, event.motion.y);
    case SDL_MOUSEBUTTONDOWN: return onButton(event.button, kMouseDown);
    case SDL_MOUSEBUTTONUP: return onButton(event.button, kMouseUp);
    case SDL_MOUSEWHEEL: return post(windowWithId(event.wheel.windowID), kScrolled, event.wheel.x, event.wheel.y);
    case SDL_QUIT:
      for (Window* window = openWindows; window; window = window->next) post(window, kClosed);
  }
}

bool hasEvent(Window* wanted) {
  for (Window* window = openWindows; window; window = window->next) {
    if (window->eventCount > 0 && (!wanted || window == wanted)) return true;
  }
  return false;
}

}  // namespace

bool await(longlong window, int milliseconds) {
  if (!isMainThread()) return false;
  const longlong deadline = monotonicNanoseconds() + milliseconds * kNanosecondsAMillisecond;
  for (closeAbandoned(); openWindows && !hasEvent(usable(window)); closeAbandoned()) {
    const longlong left = (deadline - monotonicNanoseconds() + kNanosecondsAMillisecond - 1) / kNanosecondsAMillisecond;
    const int timeout = milliseconds < 0 ? -1 : int(SDL_max(left, 0));
    SDL_Event event;
    if (SDL_WaitEventTimeout(&event, timeout)) dispatch(event);
    else if (timeout == 0) return false;
  }
  return openWindows != nullptr;
}

Kind take(longlong number, int& x, int& y, int& button, Bytes text) {
  Window* const window = usable(number);
  if (!window || window->eventCount == 0) return kNone;
  const Event event = window->eventAt(0);
  dropFirstEvent(*window);
  x = event.x;
  y = event.y;
  button = event.button;
  snprintf(text.data, text.size, "%s", event.text);
  return event.kind;
}

}  // namespace spr::binding::sdl2
