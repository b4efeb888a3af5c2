// `sappeur run --leaks`. At the end, an object is leaked if all its counts come from other objects, and so do theirs.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "../core/internal.h"
#include "graph.h"

namespace spr {
namespace {

// Never destroyed, so that it outlasts the program's other globals.
auto& tracked = *new std::map<char*, Tracked, std::less<>>;
platform::Mutex trackedMutex;

void untrack(void* block) noexcept {
  const platform::Holding locked(trackedMutex);
  tracked.erase(static_cast<char*>(block));
}

// Null if the address lies in no block.
Tracked* blockAround(const void* address) {
  const char* const byte = static_cast<const char*>(address);
  auto found = tracked.upper_bound(byte);
  if (found == tracked.begin()) return nullptr;
  auto& [start, block] = *--found;
  return byte < start + block.size ? &block : nullptr;
}

// A surplus count comes from a static field, thread-local storage or a running method.
void markInUse() {
  std::vector<Tracked*> pending;
  for (auto& [start, one] : tracked) {
    if (*one.count > one.holders.size()) pending.push_back(&one);
  }
  while (!pending.empty()) {
    Tracked* one = pending.back();
    pending.pop_back();
    if (one->isInUse) continue;
    one->isInUse = true;
    for (const Pointer& pointer : one->pointers) pending.push_back(pointer.target);
  }
}

// Peels off what leads to no cycle. The rest is what the user has to break.
void markOnlyHeld() {
  std::map<Tracked*, Size> targetsLeft;
  std::vector<Tracked*> pending;
  for (auto& [start, one] : tracked) {
    targetsLeft[&one] = one.pointers.size();
    if (one.isInUse || one.pointers.empty()) pending.push_back(&one);
  }
  while (!pending.empty()) {
    Tracked* one = pending.back();
    pending.pop_back();
    one->isOnlyHeld = true;
    for (Tracked* holder : one->holders) {
      if (--targetsLeft[holder] == 0 && !holder->isInUse) pending.push_back(holder);
    }
  }
}

// LeakSanitizer runs next, if it is on. It then passes over the cycles, and still finds a count that nothing holds.
void forgetInUse() {
  for (auto one = tracked.begin(); one != tracked.end();) one = one->second.isInUse ? tracked.erase(one) : ++one;
}

void reportLeaks() {
  fflush(stdout);
  if (otherThreadsRun()) return void(fputs("Leaks were not looked for, because threads are still running.\n", stderr));
  for (auto& [start, one] : tracked) one.lister(start, Route{&one});
  markInUse();
  markOnlyHeld();
  std::map<std::tuple<bool, std::string, std::string>, Size> groups;
  std::vector<Tracked*> inCycles;
  for (auto& [start, one] : tracked) {
    if (!one.isInUse) groups[{one.isOnlyHeld, one.site, one.type}]++;
    if (!one.isInUse && !one.isOnlyHeld) inCycles.push_back(&one);
  }
  for (const auto& [group, count] : groups) {
    const auto& [isOnlyHeld, site, type] = group;
    fprintf(stderr, "%s: leak: %zu %s made here, %s a cycle\n", site.c_str(), count, type.c_str(),
            isOnlyHeld ? "held by" : "in");
  }
  reportClosingFields(inCycles);
  if (groups.empty()) fputs("Nothing was lost in a cycle.\n", stderr);
  forgetInUse();
}

[[gnu::constructor]] void hookIntoRuntime() {
  beforeDelete[kLeakHook] = untrack;
  hooks.reportLeaks = reportLeaks;
}

}  // namespace

void trackBlock(void* block, Size size, const unsigned* count, PointerLister lister, const char* type,
                const char* site) noexcept {
  static Size births = 0;
  const platform::Holding locked(trackedMutex);
  tracked.insert_or_assign(static_cast<char*>(block), Tracked{size, count, lister, type, site, births++});
}

bool isTracked(const void* address) noexcept { return blockAround(address); }

void notePointer(const unsigned* count, Route route) noexcept {
  Tracked* target = blockAround(count);
  // An object in a field or an array has a count of its own, which does not keep the block alive.
  if (!target || target->count != count) return;
  route.holder->pointers.push_back({route, target});
  target->holders.push_back(route.holder);
}

void guessPointers(const char* start, const char* end, Route route) noexcept {
  constexpr Size kWord = sizeof(void*);
  for (const char* at = start + -reinterpret_cast<Size>(start) % kWord; at + kWord <= end; at += kWord) {
    const void* word;
    memcpy(&word, at, kWord);
    if (const Tracked* target = blockAround(word)) notePointer(target->count, route);
  }
}

}  // namespace spr
