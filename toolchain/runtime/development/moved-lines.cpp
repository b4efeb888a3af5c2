// A watch keeps the old code of methods that have merely moved, and links in tables of how far.
#include <stdlib.h>
#include <string.h>

#include "../core/internal.h"

namespace spr {
namespace {

const MovedLines* allMovedLines = nullptr;

}  // namespace

MovedLines::MovedLines(const char* file, const LineMove* moves, int count)
    : path(file), first(moves), end(moves + count), next(allMovedLines) {
  allMovedLines = this;
}

void addCurrentSite(Report& report, const char* site) {
  const char* colon = strrchr(site, ':');
  // The code that the watch has compiled since has this prefix, and the right lines.
  if (strncmp(site, "./", 2) == 0 || !colon) return report.add("%s", colon ? site + 2 : site);
  const int pathLength = int(colon - site);
  const int line = atoi(colon + 1);
  int distance = 0;
  for (const MovedLines* table = allMovedLines; table; table = table->next) {
    if (strncmp(table->path, site, pathLength) != 0 || table->path[pathLength] != 0) continue;
    for (const LineMove* move = table->first; move != table->end; move++) {
      if (line >= move->first && line <= move->last) distance = move->by;
    }
  }
  report.add("%.*s:%d", pathLength, site, line + distance);
}

}  // namespace spr
