// Opening, painting and closing.
#include "../../platform/platform.h"
#include "window.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

namespace spr::binding::sdl2 {
namespace {

constexpr int kPixelSize = 4;
constexpr int kMostTitleBytes = 1024;

// Static objects are made before main, and on its thread.
const auto mainThread = platform::currentThread();

bool fail(Bytes problem, const char* reason) {
  snprintf(problem.data, problem.size, "%s", reason);
  return false;
}

bool isDriver(const char* name) { return strcmp(SDL_GetCurrentVideoDriver(), name) == 0; }

// Without a display SDL falls back to a driver that shows nothing, for whose events a program would wait for ever.
bool hasDisplay() {
  const char* const chosen = SDL_getenv("SDL_VIDEODRIVER");
  return (chosen && *chosen) || !(isDriver("offscreen") || isDriver("dummy") || isDriver("evdev"));
}

bool startVideo() {
  if (SDL_WasInit(SDL_INIT_VIDEO)) return true;
  SDL_SetMainReady();
  SDL_SetHintWithPriority(SDL_HINT_NO_SIGNAL_HANDLERS, "1", SDL_HINT_OVERRIDE);
  // By its name, since SDL before 2.0.22 lacks the constant. A window that opens meanwhile must not get the quit.
  SDL_SetHint("SDL_QUIT_ON_LAST_WINDOW_CLOSE", "0");
  // The defaults of these are made for games.
  SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
  SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
  SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
  if (SDL_InitSubSystem(SDL_INIT_VIDEO) != 0) return false;
  if (!hasDisplay()) {
    SDL_QuitSubSystem(SDL_INIT_VIDEO);
    return false;
  }
  // X11 takes pixels as they are, so OpenGL need not be loaded.
  if (isDriver("x11")) SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
  SDL_StartTextInput();
  return true;
}

// The length of the well-formed UTF-8 character at the start of a text that ends with a NUL, or 0.
int characterLength(const unsigned char* text) {
  const int lead = text[0];
  if (lead < 0x80) return 1;
  if (lead < 0xC2 || lead > 0xF4) return 0;
  // These bounds rule out overlong forms, surrogates, and what lies beyond Unicode.
  if (text[1] < (lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80)) return 0;
  if (text[1] > (lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF)) return 0;
  const int length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  for (int i = 2; i < length; i++) {
    if ((text[i] & 0xC0) != 0x80) return 0;
  }
  return length;
}

// SDL hands a title on unchecked, and macOS ends a program whose title is not UTF-8.
struct Title : TerminatedCopy {
  explicit Title(Bytes title) : TerminatedCopy({title.data, SDL_min(title.size, kMostTitleBytes)}) {
    char* kept = text;
    for (const char* rest = text; *rest;) {
      const int length = characterLength(reinterpret_cast<const unsigned char*>(rest));
      memmove(kept, rest, length);
      kept += length;
      rest += SDL_max(length, 1);
    }
    *kept = 0;
  }
};

}  // namespace

bool isPresent() { return true; }

bool isMainThread() { return platform::currentThread() == mainThread; }

Window* usable(longlong window) { return isMainThread() ? reinterpret_cast<Window*>(window) : nullptr; }

longlong open(Bytes title, int width, int height, Bytes problem) {
  if (!isMainThread()) return fail(problem, "this is not the main thread");
  if (width < 1 || height < 1 || width > kMostPixelsASide || height > kMostPixelsASide) {
    return fail(problem, "its width and height must be from 1 to 16384");
  }
  if (!startVideo()) return fail(problem, "there is no display");
  closeAbandoned();
  SDL_Window* const native = SDL_CreateWindow(Title(title).text, SDL_WINDOWPOS_UNDEFINED, SDL_WINDOWPOS_UNDEFINED,
                                              width, height, SDL_WINDOW_RESIZABLE);
  if (!native) return fail(problem, SDL_GetError());
  auto* const window = static_cast<Window*>(allocateZeroed(sizeof(Window), nullptr));
  window->native = native;
  window->next = openWindows;
  openWindows = window;
  repaint(*window);
  return longlong(reinterpret_cast<Size>(window));
}

void close(longlong window) {
  if (window == 0) return;
  __atomic_store_n(&reinterpret_cast<Window*>(window)->isAbandoned, true, __ATOMIC_RELEASE);
  if (isMainThread()) closeAbandoned();
}

void closeAbandoned() {
  for (Window** link = &openWindows; *link;) {
    Window* const window = *link;
    if (!__atomic_load_n(&window->isAbandoned, __ATOMIC_ACQUIRE)) {
      link = &window->next;
      continue;
    }
    *link = window->next;
    SDL_FreeSurface(window->picture);
    SDL_DestroyWindow(window->native);
    free(window);
  }
}

void setTitle(longlong number, Bytes title) {
  if (Window* const window = usable(number)) SDL_SetWindowTitle(window->native, Title(title).text);
}

// A resize ends the window's surface, so it is asked for each time.
bool repaint(Window& window) {
  SDL_Surface* const surface = SDL_GetWindowSurface(window.native);
  if (!surface || SDL_FillRect(surface, nullptr, SDL_MapRGB(surface->format, 0, 0, 0)) != 0) return false;
  if (window.picture && SDL_BlitSurface(window.picture, nullptr, surface, nullptr) != 0) return false;
  return SDL_UpdateWindowSurface(window.native) == 0;
}

bool show(longlong number, int width, int height, Bytes pixels, Bytes problem) {
  Window* const window = usable(number);
  if (!window) return true;
  if (width < 0 || height < 0 || longlong(width) * height > pixels.size / kPixelSize) {
    return fail(problem, "pixels are missing");
  }
  SDL_FreeSurface(window->picture);
  window->picture = nullptr;
  if (width > 0 && height > 0) {
    SDL_Surface* const picture = SDL_CreateRGBSurfaceWithFormat(
        0, SDL_min(width, kMostPixelsASide), SDL_min(height, kMostPixelsASide), 8 * kPixelSize, SDL_PIXELFORMAT_RGBA32);
    if (!picture) return fail(problem, SDL_GetError());
    for (Size row = 0; row < Size(picture->h); row++) {
      memcpy(static_cast<char*>(picture->pixels) + row * picture->pitch, pixels.data + row * width * kPixelSize,
             picture->w * kPixelSize);
    }
    window->picture = picture;
  }
  return repaint(*window) || fail(problem, SDL_GetError());
}

}  // namespace spr::binding::sdl2
