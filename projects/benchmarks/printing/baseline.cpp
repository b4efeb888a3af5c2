#include "../common/workload.h"
#include <string>

int main(int, char** argv) {
  const int size = atoi(argv[1]);
  Workload random;
  const std::string name = "an item of stock";
  for (int i = 0; i < size; i++) {
    const double price = random.below(100000) / 7.0;
    printf("row %d: %s x %d at %.2f\n", i, name.c_str(), random.below(1000), price);
  }
}
