include!("../common/workload.rs");

fn main() {
    let (size, mut random) = (Workload::size(), Workload::default());
    let mut numbers: Vec<_> = (0..size).map(|_| random.below(1000000000) as i32).collect();
    let mut words: Vec<_> = (0..size / 5).map(|_| random.below(1000000000).to_string()).collect();
    numbers.sort_unstable();
    words.sort_unstable();
    println!("{} {}", numbers[size / 3], words[words.len() / 3]);
}
