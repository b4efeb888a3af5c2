#include "../common/workload.h"
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

class Channel {
 public:
  void send(int job) {
    std::unique_lock lock(mutex);
    hasRoom.wait(lock, [&] { return jobs.size() < 256; });
    jobs.push_back(job);
    hasJob.notify_one();
  }

  bool receive(int& job) {
    std::unique_lock lock(mutex);
    hasJob.wait(lock, [&] { return !jobs.empty() || isClosed; });
    if (jobs.empty()) return false;
    job = jobs.front();
    jobs.pop_front();
    hasRoom.notify_one();
    return true;
  }

  void close() {
    std::unique_lock lock(mutex);
    isClosed = true;
    hasJob.notify_all();
  }

 private:
  std::mutex mutex;
  std::condition_variable hasRoom, hasJob;
  std::deque<int> jobs;
  bool isClosed = false;
};

int main(int, char** argv) {
  Channel jobs;
  long long totals[2];
  const auto work = [&](long long* total) {
    long long steps = 0;
    for (int job; jobs.receive(job);) {
      for (long long n = job; n != 1; n = (n & 1) == 0 ? n >> 1 : 3 * n + 1) steps++;
    }
    *total = steps;
  };
  std::thread workers[] = {std::thread(work, &totals[0]), std::thread(work, &totals[1])};
  for (int job = atoi(argv[1]); job > 0; job--) jobs.send(job % 10000 + 1);
  jobs.close();
  for (std::thread& worker : workers) worker.join();
  printf("%lld\n", totals[0] + totals[1]);
}
