#include "../common/workload.h"
#include <string>
#include <unordered_map>

int main(int, char** argv) {
  const int size = atoi(argv[1]);
  std::unordered_map<std::string, std::string> table;
  std::string key, value;
  for (int i = 0; i < size; i++) {
    key.assign("key_").append(std::to_string(i));
    value.assign("value_").append(std::to_string(i)).append("_abcdefghijklmnopqrstuvwxyz");
    table[key] = value;
  }
  Workload random;
  long long found = 0;
  for (int i = 0; i < size; i++) {
    key.assign("key_").append(std::to_string(random.below(2 * size)));
    if (auto entry = table.find(key); entry != table.end()) found += entry->second.size();
  }
  printf("%zu %lld\n", table.size(), found);
}
