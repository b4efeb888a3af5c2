#include "../common/workload.h"
#include <memory>
#include <vector>

struct Shape {
  virtual ~Shape() = default;
  virtual int area(int scale) const = 0;
};

struct Square : Shape {
  int side;
  explicit Square(int s) : side(s) {}
  int area(int scale) const override { return side * side * scale; }
};

struct Rectangle : Shape {
  int width, height;
  Rectangle(int w, int h) : width(w), height(h) {}
  int area(int scale) const override { return width * height * scale; }
};

struct Triangle : Shape {
  int base, height;
  Triangle(int b, int h) : base(b), height(h) {}
  int area(int scale) const override { return base * height * scale / 2; }
};

int main(int, char** argv) {
  const int size = atoi(argv[1]);
  Workload random;
  std::vector<std::unique_ptr<Shape>> shapes;
  for (int i = 0; i < size; i++) {
    const int side = random.below(100);
    if (i % 7 < 3) shapes.push_back(std::make_unique<Square>(side));
    else if (i % 7 < 5) shapes.push_back(std::make_unique<Rectangle>(side, i % 50));
    else shapes.push_back(std::make_unique<Triangle>(side, i % 50));
  }
  long long total = 0;
  for (int scale = 0; scale < 1000; scale++) {
    for (const auto& shape : shapes) total += shape->area(scale);
  }
  printf("%lld\n", total);
}
