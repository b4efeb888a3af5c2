#include "../common/idle-thread.h"
#include "../common/workload.h"
#include <algorithm>
#include <cassert>
#include <deque>
#include <vector>

enum { REQUIRED, PREFERRED, STRONG_DEFAULT, NORMAL, WEAKEST };
enum Direction { Undecided, Forward, Backward };

struct Constraint;

struct Variable {
  int value;
  std::vector<Constraint*> constraints;
  Constraint* determinedBy = nullptr;
  int mark = 0, walkStrength = WEAKEST;
  bool isConstant = true;

  explicit Variable(int initial) : value(initial) {}

  void detach(Constraint* constraint) {
    constraints.erase(std::find(constraints.begin(), constraints.end(), constraint));
    if (determinedBy == constraint) determinedBy = nullptr;
  }
};

struct Constraint {
  int strength;

  explicit Constraint(int level) : strength(level) {}
  virtual ~Constraint() = default;
  virtual bool isInput() const { return false; }
  virtual bool isSatisfied() const = 0;
  virtual void markUnsatisfied() = 0;
  virtual void addToGraph() = 0;
  virtual void removeFromGraph() = 0;
  virtual void chooseMethod(int mark) = 0;
  virtual void markInputs(int) {}
  virtual bool areInputsKnown(int) const { return true; }
  virtual Variable* output() const = 0;
  virtual void recalculate() = 0;
  virtual void execute() {}
};

struct Stay : Constraint {
  Variable* target;
  bool satisfied = false;

  Stay(Variable* variable, int level) : Constraint(level), target(variable) {}
  bool isSatisfied() const override { return satisfied; }
  void markUnsatisfied() override { satisfied = false; }
  void addToGraph() override { target->constraints.push_back(this); }
  void removeFromGraph() override { target->detach(this); }
  void chooseMethod(int mark) override { satisfied = target->mark != mark && strength < target->walkStrength; }
  Variable* output() const override { return target; }

  void recalculate() override {
    target->walkStrength = strength;
    target->isConstant = !isInput();
  }
};

struct Edit : Stay {
  using Stay::Stay;
  bool isInput() const override { return true; }
};

struct Equality : Constraint {
  Variable *first, *second;
  Direction direction = Undecided;

  Equality(Variable* a, Variable* b, int level) : Constraint(level), first(a), second(b) {}
  Variable* input() const { return direction == Forward ? first : second; }
  Variable* output() const override { return direction == Forward ? second : first; }
  bool isSatisfied() const override { return direction != Undecided; }
  void markUnsatisfied() override { direction = Undecided; }
  void markInputs(int mark) override { input()->mark = mark; }
  void execute() override { output()->value = input()->value; }

  void addToGraph() override {
    first->constraints.push_back(this);
    second->constraints.push_back(this);
  }

  void removeFromGraph() override {
    first->detach(this);
    second->detach(this);
  }

  void chooseMethod(int mark) override {
    const bool goesBack = first->mark != mark && (second->mark == mark || first->walkStrength > second->walkStrength);
    const Variable* candidate = goesBack ? first : second;
    if (candidate->mark == mark || strength >= candidate->walkStrength) direction = Undecided;
    else direction = goesBack ? Backward : Forward;
  }

  bool areInputsKnown(int mark) const override {
    const Variable* source = input();
    return source->mark == mark || source->isConstant || !source->determinedBy;
  }

  void recalculate() override {
    Variable *source = input(), *result = output();
    result->walkStrength = std::max(strength, source->walkStrength);
    result->isConstant = source->isConstant;
    if (result->isConstant) execute();
  }
};

struct Scaling : Equality {
  Variable *scale, *offset;

  Scaling(Variable* a, Variable* factor, Variable* summand, Variable* b, int level)
      : Equality(a, b, level), scale(factor), offset(summand) {}

  void addToGraph() override {
    for (Variable* variable : {first, second, scale, offset}) variable->constraints.push_back(this);
  }

  void removeFromGraph() override {
    for (Variable* variable : {first, second, scale, offset}) variable->detach(this);
  }

  void markInputs(int mark) override { input()->mark = scale->mark = offset->mark = mark; }

  void recalculate() override {
    Variable *source = input(), *result = output();
    result->walkStrength = std::max(strength, source->walkStrength);
    result->isConstant = source->isConstant && scale->isConstant && offset->isConstant;
    if (result->isConstant) execute();
  }

  void execute() override {
    if (direction == Forward) second->value = first->value * scale->value + offset->value;
    else first->value = (second->value - offset->value) / scale->value;
  }
};

struct Plan {
  std::vector<Constraint*> steps;

  void execute() const {
    for (Constraint* step : steps) step->execute();
  }
};

// Owns its variables, and every constraint that was added.
class Planner {
 public:
  ~Planner() {
    for (Constraint* constraint : constraints) delete constraint;
    for (Variable* variable : variables) delete variable;
  }

  Variable* newVariable(int value) { return variables.emplace_back(new Variable(value)); }

  void add(Constraint* constraint) {
    constraints.push_back(constraint);
    constraint->addToGraph();
    enforce(constraint);
  }

  void remove(Constraint* constraint) {
    Variable* freed = constraint->isSatisfied() ? constraint->output() : nullptr;
    constraint->markUnsatisfied();
    constraint->removeFromGraph();
    if (!freed) return;
    std::vector<Constraint*> unsatisfied;
    propagateRemoval(freed, unsatisfied);
    for (int strength = REQUIRED; strength < WEAKEST; strength++) {
      for (Constraint* candidate : unsatisfied) {
        if (candidate->strength == strength && !candidate->isSatisfied()) enforce(candidate);
      }
    }
  }

  Plan planFrom(Constraint* source) {
    const int mark = ++lastMark;
    Plan plan;
    std::deque<Constraint*> todo;
    if (source->isSatisfied()) todo.push_back(source);
    while (!todo.empty()) {
      Constraint* next = todo.front();
      todo.pop_front();
      if (next->output()->mark == mark || !next->areInputsKnown(mark)) continue;
      plan.steps.push_back(next);
      next->output()->mark = mark;
      addConsumers(next->output(), todo);
    }
    return plan;
  }

  void change(Variable* variable, int value) {
    auto* edit = new Edit(variable, PREFERRED);
    add(edit);
    const Plan plan = planFrom(edit);
    for (int i = 0; i < 10; i++) {
      variable->value = value;
      plan.execute();
    }
    remove(edit);
  }

 private:
  int lastMark = 0;
  std::vector<Variable*> variables;
  std::vector<Constraint*> constraints;

  void enforce(Constraint* constraint) {
    const int mark = ++lastMark;
    Constraint* overridden = satisfy(constraint, mark);
    while (overridden) overridden = satisfy(overridden, mark);
  }

  Constraint* satisfy(Constraint* constraint, int mark) {
    constraint->chooseMethod(mark);
    if (!constraint->isSatisfied()) {
      assert(constraint->strength != REQUIRED);
      return nullptr;
    }
    constraint->markInputs(mark);
    Variable* result = constraint->output();
    Constraint* overridden = result->determinedBy;
    if (overridden) overridden->markUnsatisfied();
    result->determinedBy = constraint;
    propagateAddition(constraint, mark);
    result->mark = mark;
    return overridden;
  }

  void propagateAddition(Constraint* constraint, int mark) {
    std::deque<Constraint*> todo{constraint};
    while (!todo.empty()) {
      Constraint* next = todo.front();
      todo.pop_front();
      assert(next->output()->mark != mark);
      next->recalculate();
      addConsumers(next->output(), todo);
    }
  }

  void propagateRemoval(Variable* freed, std::vector<Constraint*>& unsatisfied) {
    freed->walkStrength = WEAKEST;
    freed->isConstant = true;
    std::deque<Variable*> todo{freed};
    while (!todo.empty()) {
      Variable* variable = todo.front();
      todo.pop_front();
      for (Constraint* constraint : variable->constraints) {
        if (!constraint->isSatisfied()) {
          unsatisfied.push_back(constraint);
        } else if (constraint != variable->determinedBy) {
          constraint->recalculate();
          todo.push_back(constraint->output());
        }
      }
    }
  }

  void addConsumers(Variable* variable, std::deque<Constraint*>& todo) {
    for (Constraint* constraint : variable->constraints) {
      if (constraint != variable->determinedBy && constraint->isSatisfied()) todo.push_back(constraint);
    }
  }
};

long long solveChain(int length) {
  Planner planner;
  Variable *head = planner.newVariable(0), *tail = head;
  for (int i = 0; i < length; i++) {
    Variable* next = planner.newVariable(0);
    planner.add(new Equality(tail, next, REQUIRED));
    tail = next;
  }
  planner.add(new Stay(tail, STRONG_DEFAULT));
  auto* edit = new Edit(head, PREFERRED);
  planner.add(edit);
  const Plan plan = planner.planFrom(edit);
  long long total = 0;
  for (int i = 0; i < 100; i++) {
    head->value = i;
    plan.execute();
    total += tail->value;
  }
  planner.remove(edit);
  return total;
}

long long solveProjection(int count) {
  Planner planner;
  Variable *scale = planner.newVariable(10), *offset = planner.newVariable(1000);
  std::vector<Variable*> sources, images;
  for (int i = 0; i < count; i++) {
    sources.push_back(planner.newVariable(i));
    images.push_back(planner.newVariable(i));
    planner.add(new Stay(sources[i], NORMAL));
    planner.add(new Scaling(sources[i], scale, offset, images[i], REQUIRED));
  }
  planner.change(sources.back(), 17);
  planner.change(images.back(), 1050);
  planner.change(scale, 5);
  planner.change(offset, 2000);
  long long total = 0;
  for (const Variable* image : images) total += image->value;
  return total;
}

int main(int argc, char** argv) {
  startIdleThreadIfAsked(argc);
  long long chains = 0, projections = 0;
  for (int round = atoi(argv[1]); round > 0; round--) {
    chains += solveChain(1000 + round % 10);
    projections += solveProjection(1000 + round % 10);
  }
  printf("%lld %lld\n", chains, projections);
}
