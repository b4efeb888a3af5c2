#include "../common/idle-thread.h"
#include "../common/workload.h"
#include <vector>

enum { IDLER, WORKER, HANDLER_A, HANDLER_B, DEVICE_A, DEVICE_B, TASK_COUNT };
constexpr int PAYLOAD_SIZE = 4;

enum PacketKind { DevicePacket, WorkPacket };

struct Packet {
  Packet* next;
  int address;
  PacketKind kind;
  int datum = 0;
  int payload[PAYLOAD_SIZE] = {};

  Packet(Packet* following, int to, PacketKind what) : next(following), address(to), kind(what) {}

  Packet* appendTo(Packet* queue) {
    next = nullptr;
    if (!queue) return this;
    Packet* last = queue;
    while (last->next) last = last->next;
    last->next = this;
    return queue;
  }
};

struct TaskData {
  virtual ~TaskData() = default;
};

struct IdleData : TaskData {
  int control = 1, remaining;
  explicit IdleData(int count) : remaining(count) {}
};

struct WorkerData : TaskData {
  int destination = HANDLER_A, letter = 0;
};

struct HandlerData : TaskData {
  Packet *work = nullptr, *devices = nullptr;
};

struct DeviceData : TaskData {
  Packet* pending = nullptr;
};

class Scheduler;

struct Task {
  Task* next = nullptr;
  int id = 0, priority = 0;
  Packet* input = nullptr;
  TaskData* data = nullptr;
  bool hasPacket = false, isWaiting = false, isHeld = false;

  virtual ~Task() { delete data; }
  virtual Task* step(Scheduler* scheduler, Packet* packet) = 0;

  bool isBlocked() const { return isHeld || (isWaiting && !hasPacket); }

  Task* accept(Packet* packet, Task* sender) {
    if (input) {
      input = packet->appendTo(input);
      return sender;
    }
    input = packet;
    hasPacket = true;
    return priority > sender->priority ? this : sender;
  }

  Task* run(Scheduler* scheduler) {
    Packet* packet = nullptr;
    if (isWaiting && hasPacket) {
      packet = input;
      input = packet->next;
      hasPacket = input != nullptr;
      isWaiting = false;
    }
    return step(scheduler, packet);
  }
};

class Scheduler {
 public:
  int sentCount = 0, holdCount = 0;

  explicit Scheduler(int idleCount);

  ~Scheduler() {
    for (Task* task : tasks) delete task;
    for (Packet* packet : packets) delete packet;
  }

  void schedule() {
    current = first;
    while (current) current = current->isBlocked() ? current->next : current->run(this);
  }

  Task* send(Packet* packet) {
    Task* receiver = tasks[packet->address];
    sentCount++;
    packet->next = nullptr;
    packet->address = current->id;
    return receiver->accept(packet, current);
  }

  Task* release(int id) {
    Task* task = tasks[id];
    task->isHeld = false;
    return task->priority > current->priority ? task : current;
  }

  Task* holdCurrent() {
    holdCount++;
    current->isHeld = true;
    return current->next;
  }

  Task* suspendCurrent() {
    current->isWaiting = true;
    return current;
  }

 private:
  Task* tasks[TASK_COUNT] = {};
  Task *first = nullptr, *current = nullptr;
  std::vector<Packet*> packets;

  Packet* newPacket(Packet* following, int to, PacketKind kind) {
    return packets.emplace_back(new Packet(following, to, kind));
  }

  void add(Task* task, int id, Packet* input, TaskData* data) {
    task->next = first;
    task->id = id;
    task->priority = id * 1000;
    task->input = input;
    task->data = data;
    task->hasPacket = input != nullptr;
    task->isWaiting = id != IDLER;
    first = tasks[id] = task;
  }
};

struct IdleTask : Task {
  Task* step(Scheduler* scheduler, Packet*) override {
    auto* idle = static_cast<IdleData*>(data);
    if (--idle->remaining == 0) return scheduler->holdCurrent();
    const bool isEven = (idle->control & 1) == 0;
    idle->control = isEven ? idle->control >> 1 : (idle->control >> 1) ^ 0xD008;
    return scheduler->release(isEven ? DEVICE_A : DEVICE_B);
  }
};

struct WorkerTask : Task {
  Task* step(Scheduler* scheduler, Packet* packet) override {
    if (!packet) return scheduler->suspendCurrent();
    auto* worker = static_cast<WorkerData*>(data);
    worker->destination = worker->destination == HANDLER_A ? HANDLER_B : HANDLER_A;
    packet->address = worker->destination;
    packet->datum = 0;
    for (int i = 0; i < PAYLOAD_SIZE; i++) {
      worker->letter = worker->letter == 25 ? 0 : worker->letter + 1;
      packet->payload[i] = 'A' + worker->letter;
    }
    return scheduler->send(packet);
  }
};

struct HandlerTask : Task {
  Task* step(Scheduler* scheduler, Packet* packet) override {
    auto* handler = static_cast<HandlerData*>(data);
    if (packet) {
      if (packet->kind == WorkPacket) handler->work = packet->appendTo(handler->work);
      else handler->devices = packet->appendTo(handler->devices);
    }
    Packet* work = handler->work;
    if (!work) return scheduler->suspendCurrent();
    if (work->datum == PAYLOAD_SIZE) {
      handler->work = work->next;
      return scheduler->send(work);
    }
    Packet* carrier = handler->devices;
    if (!carrier) return scheduler->suspendCurrent();
    handler->devices = carrier->next;
    carrier->datum = work->payload[work->datum++];
    return scheduler->send(carrier);
  }
};

struct DeviceTask : Task {
  Task* step(Scheduler* scheduler, Packet* packet) override {
    auto* device = static_cast<DeviceData*>(data);
    if (packet) {
      device->pending = packet;
      return scheduler->holdCurrent();
    }
    Packet* done = device->pending;
    if (!done) return scheduler->suspendCurrent();
    device->pending = nullptr;
    return scheduler->send(done);
  }
};

Scheduler::Scheduler(int idleCount) {
  add(new IdleTask, IDLER, nullptr, new IdleData(idleCount));
  add(new WorkerTask, WORKER, newPacket(newPacket(nullptr, WORKER, WorkPacket), WORKER, WorkPacket), new WorkerData);
  for (int side = 0; side < 2; side++) {
    Packet* carriers = nullptr;
    for (int i = 0; i < 3; i++) carriers = newPacket(carriers, DEVICE_A + side, DevicePacket);
    add(new HandlerTask, HANDLER_A + side, carriers, new HandlerData);
  }
  add(new DeviceTask, DEVICE_A, nullptr, new DeviceData);
  add(new DeviceTask, DEVICE_B, nullptr, new DeviceData);
}

int main(int argc, char** argv) {
  startIdleThreadIfAsked(argc);
  long long sent = 0, held = 0;
  for (int round = atoi(argv[1]); round > 0; round--) {
    auto* scheduler = new Scheduler(10000 + round % 10);
    scheduler->schedule();
    sent += scheduler->sentCount;
    held += scheduler->holdCount;
    delete scheduler;
  }
  printf("%lld %lld\n", sent, held);
}
