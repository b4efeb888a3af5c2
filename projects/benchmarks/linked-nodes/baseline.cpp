#include "../common/workload.h"
#include <memory>

struct Node {
  int key;
  std::unique_ptr<Node> left, right;

  explicit Node(int value) : key(value) {}

  void insert(int value) {
    Node* node = this;
    while (Node* child = (value < node->key ? node->left : node->right).get()) node = child;
    (value < node->key ? node->left : node->right) = std::make_unique<Node>(value);
  }

  int depthOf(int value) const {
    int depth = 0;
    for (const Node* node = this; node && node->key != value; node = (value < node->key ? node->left : node->right).get()) depth++;
    return depth;
  }
};

struct Link {
  int value;
  std::unique_ptr<Link> next;
};

int main(int, char** argv) {
  const int size = atoi(argv[1]);
  Workload random;
  auto root = std::make_unique<Node>(size / 2);
  std::unique_ptr<Link> head;
  for (int i = 0; i < size; i++) {
    root->insert(random.below(size));
    head = std::make_unique<Link>(Link{i, std::move(head)});
  }
  long long total = 0;
  for (int i = 0; i < size; i++) total += root->depthOf(random.below(size));
  for (int round = 0; round < 300; round++) {
    for (const Link* link = head.get(); link; link = link->next.get()) total += link->value ^ round;
  }
  printf("%lld\n", total);
  while (head) head = std::move(head->next);
}
