#include "../common/workload.h"
#include <vector>

struct Matrix {
  int rows, columns;
  std::vector<double> cells;

  Matrix(int r, int c) : rows(r), columns(c), cells(r * c) {}
  double get(int row, int column) const { return cells[row * columns + column]; }
  void set(int row, int column, double value) { cells[row * columns + column] = value; }

  void multiply(const Matrix& other, Matrix& product) const {
    for (int i = 0; i < rows; i++) {
      for (int k = 0; k < columns; k++) {
        const double factor = get(i, k);
        for (int j = 0; j < other.columns; j++) product.set(i, j, product.get(i, j) + factor * other.get(k, j));
      }
    }
  }
};

int main(int, char** argv) {
  const int size = atoi(argv[1]), side = 200;
  Workload random;
  Matrix tall(size, side), square(side, side), product(size, side);
  for (int i = 0; i < size * side; i++) tall.set(i / side, i % side, random.below(10));
  for (int i = 0; i < side * side; i++) square.set(i / side, i % side, random.below(10));
  tall.multiply(square, product);
  double total = 0;
  for (int i = 0; i < size; i++) total += product.get(i, i % side);
  printf("%.17g\n", total);
}
