#include "../common/workload.h"
#include <cassert>
#include <queue>
#include <vector>

constexpr int RING_SIZE = 64;

struct Disc {
  int size;
  Disc* below = nullptr;

  explicit Disc(int width) : size(width) {}
};

class Towers {
 public:
  int moves = 0;

  ~Towers() {
    for (int pile = 0; pile < 3; pile++) {
      while (tops[pile]) delete pop(pile);
    }
  }

  void push(Disc* disc, int pile) {
    Disc* top = tops[pile];
    assert(!top || disc->size < top->size);
    disc->below = top;
    tops[pile] = disc;
  }

  Disc* pop(int pile) {
    Disc* top = tops[pile];
    tops[pile] = top->below;
    top->below = nullptr;
    return top;
  }

  void move(int count, int from, int to) {
    if (count == 0) return;
    const int spare = 3 - from - to;
    move(count - 1, from, spare);
    push(pop(from), to);
    moves++;
    move(count - 1, spare, to);
  }

 private:
  Disc* tops[3] = {};
};

struct Job {
  int cost, turns = 0;

  explicit Job(int price) : cost(price) {}
};

class Ring {
 public:
  ~Ring() {
    for (Job* job : slots) delete job;
  }

  bool isFull() const { return count == RING_SIZE; }
  void put(Job* job) { slots[(first + count++) % RING_SIZE] = job; }

  Job* take() {
    Job* job = slots[first];
    slots[first] = nullptr;
    first = (first + 1) % RING_SIZE;
    count--;
    return job;
  }

 private:
  Job* slots[RING_SIZE] = {};
  int first = 0, count = 0;
};

class Workshop {
 public:
  ~Workshop() {
    delete current;
    for (; !backlog.empty(); backlog.pop()) delete backlog.front();
  }

  void submit(Job* job) { backlog.push(job); }

  int work() {
    for (; !ready.isFull() && !backlog.empty(); backlog.pop()) ready.put(backlog.front());
    if (current) submit(current);
    current = ready.take();
    current->turns++;
    return current->cost + current->turns;
  }

 private:
  std::queue<Job*> backlog;
  Ring ready;
  Job* current = nullptr;
};

class Shelf {
 public:
  Shelf(int count, Workload& random) : jobs(count) {
    for (Job*& job : jobs) job = new Job(random.below(100));
  }

  ~Shelf() {
    for (Job* job : jobs) delete job;
  }

  void swap(int i, int j) { std::swap(jobs[i], jobs[j]); }

  long long permute(int count) {
    if (count == 1) return jobs[0]->cost;
    long long total = 0;
    for (int i = 0; i < count; i++) {
      swap(i, count - 1);
      total += permute(count - 1);
      swap(i, count - 1);
    }
    return total;
  }

 private:
  std::vector<Job*> jobs;
};

int main(int, char** argv) {
  Workload random;
  long long moves = 0, worked = 0, fronts = 0;
  for (int round = atoi(argv[1]); round > 0; round--) {
    auto* towers = new Towers;
    for (int size = 16; size > 0; size--) towers->push(new Disc(size), 0);
    towers->move(16, 0, 1);
    moves += towers->moves;

    auto* workshop = new Workshop;
    for (int i = 0; i < 200; i++) workshop->submit(new Job(random.below(100)));
    for (int i = 0; i < 60000; i++) worked += workshop->work();

    auto* shelf = new Shelf(8, random);
    fronts += shelf->permute(8);
    delete shelf;
    delete workshop;
    delete towers;
  }
  printf("%lld %lld %lld\n", moves, worked, fronts);
}
