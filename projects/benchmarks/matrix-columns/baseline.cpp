#include "../common/workload.h"
#include <vector>

constexpr int SIDE = 120;

struct Matrix {
  int rows, columns;
  std::vector<double> cells;

  Matrix(int r, int c) : rows(r), columns(c), cells(r * c) {}
  double get(int row, int column) const { return cells[row * columns + column]; }
  void set(int row, int column, double value) { cells[row * columns + column] = value; }

  Matrix times(const Matrix& other) const {
    Matrix product(rows, other.columns);
    for (int j = 0; j < other.columns; j++) {
      for (int k = 0; k < columns; k++) {
        for (int i = 0; i < rows; i++) product.set(i, j, product.get(i, j) + get(i, k) * other.get(k, j));
      }
    }
    return product;
  }
};

double traceOfProduct(Workload& random) {
  Matrix left(SIDE, SIDE), right(SIDE, SIDE);
  for (int i = 0; i < SIDE * SIDE; i++) {
    left.set(i / SIDE, i % SIDE, random.below(10));
    right.set(i / SIDE, i % SIDE, random.below(10));
  }
  const Matrix product = left.times(right);
  double trace = 0;
  for (int i = 0; i < SIDE; i++) trace += product.get(i, i);
  return trace;
}

int main(int, char** argv) {
  Workload random;
  double total = 0;
  for (int round = atoi(argv[1]); round > 0; round--) total += traceOfProduct(random);
  printf("%.17g\n", total);
}
