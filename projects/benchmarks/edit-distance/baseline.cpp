#include "../common/workload.h"
#include <algorithm>
#include <string>
#include <vector>

int distance(const std::string& a, const std::string& b) {
  std::vector<int> previous(b.size() + 1), current(b.size() + 1);
  for (size_t j = 0; j <= b.size(); j++) previous[j] = j;
  for (size_t i = 1; i <= a.size(); i++) {
    current[0] = i;
    for (size_t j = 1; j <= b.size(); j++) {
      const int best = previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
      current[j] = std::min(std::min(best, previous[j] + 1), current[j - 1] + 1);
    }
    previous.swap(current);
  }
  return previous[b.size()];
}

int main(int, char** argv) {
  const int size = atoi(argv[1]);
  Workload random;
  std::string a, b;
  for (int i = 0; i < size; i++) a += char('a' + random.below(4));
  for (int i = 0; i < 3000; i++) b += char('a' + random.below(4));
  printf("%d\n", distance(a, b));
}
