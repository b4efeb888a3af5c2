// A watch keeps the old code of methods that have merely moved, and links in tables of how far.
#include <string.h>

#include "../core/internal.h"

namespace spr {
namespace {

const MovedLines* allMovedLines = nullptr;

Place currentPlace(Place compiled) {
  const auto [path, pathLength, line] = compiled;
  // The code that the watch has compiled since has this prefix, and the right lines.
  if (strncmp(path, "./", 2) == 0) return {path + 2, pathLength - 2, line};
  int distance = 0;
  for (const MovedLines* table = allMovedLines; table; table = table->next) {
    if (strncmp(table->path, path, pathLength) != 0 || table->path[pathLength] != 0) continue;
    for (const LineMove* move = table->first; move != table->end; move++) {
      if (line >= move->first && line <= move->last) distance = move->by;
    }
  }
  return {path, pathLength, line + distance};
}

[[gnu::constructor]] void hookIntoPlaces() { hooks.currentPlace = currentPlace; }

}  // namespace

MovedLines::MovedLines(const char* file, const LineMove* moves, int count)
    : path(file), first(moves), end(moves + count), next(allMovedLines) {
  allMovedLines = this;
}

}  // namespace spr
