include!("../common/workload.rs");
use std::io::Write;

fn main() {
    let (mut random, name) = (Workload::default(), String::from("an item of stock"));
    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    for i in 0..Workload::size() {
        let price = random.below(100000) as f64 / 7.0;
        writeln!(out, "row {i}: {name} x {} at {price:.2}", random.below(1000)).unwrap();
    }
}
