include!("../common/workload.rs");

trait Shape { fn area(&self, scale: i32) -> i32; }
struct Square(i32);
struct Rectangle(i32, i32);
struct Triangle(i32, i32);
impl Shape for Square { fn area(&self, scale: i32) -> i32 { self.0 * self.0 * scale } }
impl Shape for Rectangle { fn area(&self, scale: i32) -> i32 { self.0 * self.1 * scale } }
impl Shape for Triangle { fn area(&self, scale: i32) -> i32 { self.0 * self.1 * scale / 2 } }

fn main() {
    let mut random = Workload::default();
    let make = |i: i32| -> Box<dyn Shape> {
        let side = random.below(100) as i32;
        match i % 7 {
            0..=2 => Box::new(Square(side)),
            3 | 4 => Box::new(Rectangle(side, i % 50)),
            _ => Box::new(Triangle(side, i % 50)),
        }
    };
    let shapes: Vec<_> = (0..Workload::size() as i32).map(make).collect();
    let total: i64 = (0..1000).map(|scale| shapes.iter().map(|shape| i64::from(shape.area(scale))).sum::<i64>()).sum();
    println!("{total}");
}
