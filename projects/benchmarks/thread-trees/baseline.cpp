#include "../common/workload.h"
#include <thread>

struct Tree {
  Tree *left = nullptr, *right = nullptr;

  ~Tree() {
    delete left;
    delete right;
  }

  static Tree* grow(int size) {
    if (size == 0) return nullptr;
    Tree* tree = new Tree;
    tree->left = grow(size / 2);
    tree->right = grow(size - 1 - size / 2);
    return tree;
  }

  int count() const { return 1 + (left ? left->count() : 0) + (right ? right->count() : 0); }
};

void tendForest(int size, long long* result) {
  const Tree* lasting = Tree::grow(size);
  long long total = 0;
  for (int part = size; part > size / 10000; part /= 2) {
    for (int round = 0; round < size / part; round++) {
      const Tree* tree = Tree::grow(part);
      total += tree->count();
      delete tree;
    }
  }
  *result = total + lasting->count();
  delete lasting;
}

int main(int, char** argv) {
  const int size = atoi(argv[1]);
  long long totals[2];
  std::thread foresters[] = {std::thread(tendForest, size, &totals[0]), std::thread(tendForest, size, &totals[1])};
  for (std::thread& forester : foresters) forester.join();
  printf("%lld\n", totals[0] + totals[1]);
}
