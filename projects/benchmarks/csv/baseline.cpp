#include "../common/workload.h"
#include <algorithm>
#include <fstream>
#include <string>
#include <vector>

int main(int, char** argv) {
  std::ifstream file(argv[2]);
  std::vector<std::string> columns(4);
  long long units = 0;
  double revenue = 0;
  for (std::string line; std::getline(file, line);) {
    size_t start = 0;
    for (std::string& column : columns) {
      const size_t stop = std::min(line.find(',', start), line.size());
      column.assign(line, start, stop - start);
      start = stop + 1;
    }
    if (columns[1] == "cancelled order") continue;
    const int count = std::stoi(columns[2]);
    units += count;
    revenue += count * std::stod(columns[3]);
  }
  printf("%lld %lld\n", units, static_cast<long long>(revenue));
}
