#include "../common/workload.h"
#include <memory>

struct Tree {
  std::unique_ptr<Tree> left, right;

  static std::unique_ptr<Tree> grow(int size) {
    if (size == 0) return nullptr;
    auto tree = std::make_unique<Tree>();
    tree->left = grow(size / 2);
    tree->right = grow(size - 1 - size / 2);
    return tree;
  }

  int count() const { return 1 + (left ? left->count() : 0) + (right ? right->count() : 0); }
};

int main(int, char** argv) {
  const int size = atoi(argv[1]);
  const auto lasting = Tree::grow(size);
  long long total = 0;
  for (int part = size; part > size / 100; part /= 2) {
    for (int round = 0; round < size / part; round++) total += Tree::grow(part)->count();
  }
  printf("%d %lld\n", lasting->count(), total);
}
