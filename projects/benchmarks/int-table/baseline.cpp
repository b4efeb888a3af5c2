#define NDEBUG
#include "../common/workload.h"
#include <absl/container/flat_hash_map.h>

int main(int, char** argv) {
  const int size = atoi(argv[1]);
  Workload random;
  const auto anyKey = [&](int count) { return int(random.below(count) * 1000003u); };
  absl::flat_hash_map<int, int> table;
  long long sum = 0;
  for (int i = 0; i < size; i++) table[int(i * 1000003u)] = i;
  for (int i = 0; i < size; i++) sum += table.at(anyKey(size));
  for (int i = 0; i < size; i++) sum += table.contains(anyKey(2 * size));
  for (int i = 0; i < size / 2; i++) table.erase(anyKey(size));
  for (int i = 0; i < size / 2; i++) table[anyKey(2 * size)] += 1;
  for (const auto& [key, value] : table) sum += key ^ value;
  printf("%lld\n", sum + (long long)table.size());
}
