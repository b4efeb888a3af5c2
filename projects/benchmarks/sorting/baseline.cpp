#include "../common/workload.h"
#include <algorithm>
#include <string>
#include <vector>

int main(int, char** argv) {
  const int size = atoi(argv[1]);
  Workload random;
  std::vector<int> numbers(size);
  for (int& number : numbers) number = random.below(1000000000);
  std::vector<std::string> words(size / 5);
  for (std::string& word : words) word = std::to_string(random.below(1000000000));
  std::sort(numbers.begin(), numbers.end());
  std::sort(words.begin(), words.end());
  printf("%d %s\n", numbers[size / 3], words[words.size() / 3].c_str());
}
