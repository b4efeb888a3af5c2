include!("../common/workload.rs");
use std::fmt::Write;

fn main() {
    let size = Workload::size();
    let mut table = std::collections::HashMap::new();
    for i in 0..size {
        table.insert(format!("key_{i}"), format!("value_{i}_abcdefghijklmnopqrstuvwxyz"));
    }
    let (mut random, mut key, mut found) = (Workload::default(), String::new(), 0);
    for _ in 0..size {
        key.clear();
        write!(key, "key_{}", random.below(2 * size)).unwrap();
        found += table.get(&key).map_or(0, String::len);
    }
    println!("{} {found}", table.len());
}
