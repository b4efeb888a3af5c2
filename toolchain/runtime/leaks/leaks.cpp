// `sappeur run --leaks`. At the end, an object is leaked if all its counts come from other objects, and so do theirs.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <map>
#include <mutex>
#include <string>
#include <tuple>
#include <vector>

#include "../core/internal.h"
#include "tracking.h"

namespace spr {
namespace {

struct Tracked {
  Size size;
  const unsigned* count;
  const char* type;
  const char* site;
  std::vector<Tracked*> targets = {};
  std::vector<Tracked*> holders = {};
  bool isInUse = false;
  bool isOnlyHeld = false;
};

// Never destroyed, so that it outlasts the program's other globals.
auto& tracked = *new std::map<const char*, Tracked>;
std::mutex trackedMutex;

void untrack(void* block) noexcept {
  const std::lock_guard<std::mutex> locked(trackedMutex);
  tracked.erase(static_cast<const char*>(block));
}

// Any word that points into a block is taken for a pointer to it.
void findPointers() {
  for (auto& [start, holder] : tracked) {
    for (Size offset = 0; offset + sizeof(char*) <= holder.size; offset += sizeof(char*)) {
      const char* word;
      memcpy(&word, start + offset, sizeof word);
      auto found = tracked.upper_bound(word);
      if (found == tracked.begin()) continue;
      auto& [targetStart, target] = *--found;
      if (word >= targetStart + target.size) continue;
      holder.targets.push_back(&target);
      target.holders.push_back(&holder);
    }
  }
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
    if (!one->isInUse) pending.insert(pending.end(), one->targets.begin(), one->targets.end());
    one->isInUse = true;
  }
}

// Peels off what leads to no cycle. The rest is what the user has to break.
void markOnlyHeld() {
  std::map<Tracked*, Size> targetsLeft;
  std::vector<Tracked*> pending;
  for (auto& [start, one] : tracked) {
    targetsLeft[&one] = one.targets.size();
    if (one.isInUse || one.targets.empty()) pending.push_back(&one);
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

[[gnu::constructor]] void hookIntoDelete() { beforeDelete[kLeakHook] = untrack; }

}  // namespace

void trackBlock(const void* block, Size size, const unsigned* count, const char* type, const char* site) noexcept {
  const std::lock_guard<std::mutex> locked(trackedMutex);
  tracked.insert_or_assign(static_cast<const char*>(block), Tracked{size, count, type, site});
}

void reportLeaks() {
  fflush(stdout);
  if (otherThreadsRun()) return void(fputs("Leaks were not looked for, because threads are still running.\n", stderr));
  findPointers();
  markInUse();
  markOnlyHeld();
  std::map<std::tuple<bool, std::string, std::string>, Size> groups;
  for (const auto& [start, one] : tracked) {
    if (!one.isInUse) groups[{one.isOnlyHeld, one.site, one.type}]++;
  }
  for (const auto& [group, count] : groups) {
    const auto& [isOnlyHeld, site, type] = group;
    fprintf(stderr, "%s: leak: %zu %s made here, %s a cycle\n", site.c_str(), count, type.c_str(),
            isOnlyHeld ? "held by" : "in");
  }
  if (groups.empty()) fputs("Nothing was lost in a cycle.\n", stderr);
}

}  // namespace spr
