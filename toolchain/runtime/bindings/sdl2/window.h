// What the two sources of this binding share.
#pragma once

#define SDL_MAIN_HANDLED
#include <SDL2/SDL.h>

#include "sdl2.h"

namespace spr::binding::sdl2 {

struct Event {
  Kind kind;
  int x, y, button;
  char text[SDL_TEXTINPUTEVENT_TEXT_SIZE];
};

// SDL has one queue for all windows, so the events of each wait here until the program asks that one.
struct Window {
  static constexpr int kMostEvents = 1024;

  Window* next;
  SDL_Window* native;
  SDL_Surface* picture;
  // Another thread has closed it. That thread writes nothing else, and does not touch it again.
  bool isAbandoned;
  int firstEvent, eventCount;
  Event events[kMostEvents];

  Event& eventAt(int position) { return events[(firstEvent + position) % kMostEvents]; }
};

inline Window* openWindows = nullptr;

// Null for 0, and on any thread but the main one.
Window* usable(longlong window);
void closeAbandoned();
bool repaint(Window& window);

}  // namespace spr::binding::sdl2
