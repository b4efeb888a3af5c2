#define NDEBUG
#include "../common/workload.h"
#include <absl/container/btree_map.h>
#include <string>

template <class Key, class Draw>
long long exercise(absl::btree_map<Key, int>& map, int size, Draw anyKey) {
  long long sum = 0;
  for (int i = 0; i < size; i++) map[anyKey()] = i;
  for (int i = 0; i < size; i++) {
    if (const auto entry = map.find(anyKey()); entry != map.end()) sum += entry->second;
  }
  for (int i = 0; i < size / 10; i++) {
    auto entry = map.lower_bound(anyKey());
    for (int left = 20; left > 0 && entry != map.end(); left--, ++entry) sum += entry->second;
  }
  for (int i = 0; i < size; i++) sum += map.erase(anyKey());
  return sum + map.size();
}

template <class Key>
long long drain(absl::btree_map<Key, int>& map) {
  long long sum = 0;
  for (; !map.empty(); map.erase(map.begin())) sum += map.begin()->second;
  return sum;
}

long long withNumbers(int size) {
  Workload random;
  absl::btree_map<int, int> map, ascending;
  long long sum = exercise(map, size, [&] { return random.below(4 * size); });
  for (const auto& [number, step] : map) sum += number ^ step;
  for (int i = 0; i < size; i++) ascending[i] = i;
  return sum + drain(ascending);
}

long long withStrings(int size) {
  Workload random;
  absl::btree_map<std::string, int> map, ascending;
  const long long sum = exercise(map, size, [&] { return "user_" + std::to_string(random.below(4 * size)); });
  for (const auto& [name, step] : map) ascending[name] = step;
  return sum + drain(ascending);
}

int main(int count, char** argv) {
  const int size = atoi(argv[1]);
  printf("%lld\n", count > 2 ? withStrings(size) : withNumbers(size));
}
