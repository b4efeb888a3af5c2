#include <cstdint>
#include <cstdio>
#include <cstdlib>

struct Workload {
  uint64_t state = 0;

  int below(int limit) {
    state = state * 6364136223846793005 + 1442695040888963407;
    return int(state >> 33) % limit;
  }
};
