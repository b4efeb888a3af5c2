#include "../common/idle-thread.h"
#include "../common/workload.h"
#include <unordered_map>
#include <unordered_set>
#include <vector>

struct Block {
  int name;
  std::vector<Block*> predecessors, successors;

  explicit Block(int number) : name(number) {}
};

struct Graph {
  std::unordered_map<int, Block*> blocks;

  ~Graph() {
    for (const auto& [name, member] : blocks) delete member;
  }

  Block* block(int name) {
    Block*& found = blocks[name];
    if (!found) found = new Block(name);
    return found;
  }

  void connect(int from, int to) {
    Block *source = block(from), *target = block(to);
    source->successors.push_back(target);
    target->predecessors.push_back(source);
  }

  int addLine(int start, int length) {
    for (int i = 0; i < length; i++) connect(start + i, start + i + 1);
    return start + length;
  }

  int addDiamond(int start) {
    connect(start, start + 1);
    connect(start, start + 2);
    connect(start + 1, start + 3);
    connect(start + 2, start + 3);
    return start + 3;
  }

  int addTangle(int start) {
    connect(start + 1, start + 2);
    connect(start + 2, start + 1);
    return addDiamond(start);
  }

  int addLoop(int start, int depth, Workload& random) {
    const int header = addLine(start, 1);
    int last = header;
    for (int part = 0; part < 4; part++) {
      const int shape = random.below(10);
      if (shape < 5 && depth > 0) last = addLoop(last, depth - 1, random);
      else if (shape < 8) last = addDiamond(last);
      else if (shape < 9) last = addLine(last, 2);
      else last = addTangle(last);
    }
    connect(last, header);
    return addLine(last, 1);
  }
};

struct Loop {
  Block* header;
  std::vector<Block*> blocks;
  std::vector<Loop*> children;
  bool isReducible = true, isNested = false;

  explicit Loop(Block* first) : header(first) {}

  long long weight(int depth) const {
    long long total = depth * (blocks.size() + 1) + (isReducible ? 0 : header->name);
    for (const Loop* child : children) total += child->weight(depth + 1);
    return total;
  }
};

struct Node {
  int number, lastDescendant = 0;
  Block* block;
  Node* parent = nullptr;
  Loop* loop = nullptr;
  std::vector<int> backPredecessors;
  std::unordered_set<int> otherPredecessors;

  Node(Block* visited, int position) : number(position), block(visited) {}

  Node* representative() {
    Node* root = this;
    while (root->parent) root = root->parent;
    for (Node* node = this; node != root;) {
      Node* next = node->parent;
      node->parent = root;
      node = next;
    }
    return root;
  }

  bool isAncestorOf(const Node* other) const { return number <= other->number && other->number <= lastDescendant; }
};

class LoopFinder {
 public:
  std::vector<Loop*> loops;

  ~LoopFinder() {
    for (Node* node : nodes) delete node;
    for (Loop* loop : loops) delete loop;
  }

  void find(Block* entry) {
    search(entry);
    for (Node* node : nodes) classifyEdges(node);
    for (int i = nodes.size() - 1; i >= 0; i--) collapse(nodes[i]);
  }

 private:
  std::vector<Node*> nodes;
  std::unordered_map<Block*, int> numbers;

  void search(Block* block) {
    Node* node = new Node(block, nodes.size());
    nodes.push_back(node);
    numbers[block] = node->number;
    for (Block* successor : block->successors) {
      if (!numbers.count(successor)) search(successor);
    }
    node->lastDescendant = nodes.size() - 1;
  }

  void classifyEdges(Node* node) {
    for (Block* predecessor : node->block->predecessors) {
      const int number = numbers[predecessor];
      if (node->isAncestorOf(nodes[number])) node->backPredecessors.push_back(number);
      else node->otherPredecessors.insert(number);
    }
  }

  void collapse(Node* header) {
    if (header->backPredecessors.empty()) return;
    Loop* loop = new Loop(header->block);
    std::vector<Node*> body;
    std::unordered_set<Node*> seen{header};
    for (int number : header->backPredecessors) {
      Node* source = nodes[number]->representative();
      if (seen.insert(source).second) body.push_back(source);
    }
    for (size_t i = 0; i < body.size(); i++) {
      for (int number : body[i]->otherPredecessors) {
        Node* source = nodes[number]->representative();
        if (!header->isAncestorOf(source)) {
          loop->isReducible = false;
          header->otherPredecessors.insert(source->number);
        } else if (seen.insert(source).second) {
          body.push_back(source);
        }
      }
    }
    for (Node* member : body) {
      member->parent = header;
      if (!member->loop) {
        loop->blocks.push_back(member->block);
      } else {
        member->loop->isNested = true;
        loop->children.push_back(member->loop);
      }
    }
    header->loop = loop;
    loops.push_back(loop);
  }
};

int main(int argc, char** argv) {
  startIdleThreadIfAsked(argc);
  Workload random;
  long long count = 0, weight = 0;
  for (int round = atoi(argv[1]); round > 0; round--) {
    Graph graph;
    int last = 0;
    for (int branch = 0; branch < 20; branch++) {
      graph.connect(0, last + 1);
      last = graph.addLoop(last + 1, 4, random);
    }
    for (int pass = 0; pass < 5; pass++) {
      LoopFinder finder;
      finder.find(graph.block(0));
      count += finder.loops.size();
      for (const Loop* loop : finder.loops) {
        if (!loop->isNested) weight += loop->weight(1);
      }
    }
  }
  printf("%lld %lld\n", count, weight);
}
