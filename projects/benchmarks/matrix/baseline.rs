include!("../common/workload.rs");

struct Matrix { rows: usize, columns: usize, cells: Vec<f64> }

impl Matrix {
    fn new(rows: usize, columns: usize) -> Self { Self { rows, columns, cells: vec![0.0; rows * columns] } }
    fn get(&self, row: usize, column: usize) -> f64 { self.cells[row * self.columns + column] }
    fn set(&mut self, row: usize, column: usize, value: f64) { self.cells[row * self.columns + column] = value; }

    fn multiply(&self, other: &Matrix, product: &mut Matrix) {
        for i in 0..self.rows {
            for k in 0..self.columns {
                let factor = self.get(i, k);
                for j in 0..other.columns { product.set(i, j, product.get(i, j) + factor * other.get(k, j)); }
            }
        }
    }
}

fn main() {
    let (size, side, mut random) = (Workload::size(), 200, Workload::default());
    let (mut tall, mut square, mut product) = (Matrix::new(size, side), Matrix::new(side, side), Matrix::new(size, side));
    for i in 0..size * side { tall.set(i / side, i % side, random.below(10) as f64); }
    for i in 0..side * side { square.set(i / side, i % side, random.below(10) as f64); }
    tall.multiply(&square, &mut product);
    println!("{}", (0..size).map(|i| product.get(i, i % side)).sum::<f64>());
}
