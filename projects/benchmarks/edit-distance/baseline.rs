include!("../common/workload.rs");

fn distance(a: &[u8], b: &[u8]) -> i32 {
    let mut previous: Vec<i32> = (0..=b.len() as i32).collect();
    let mut current = vec![0; b.len() + 1];
    for i in 1..a.len() + 1 {
        current[0] = i as i32;
        for j in 1..b.len() + 1 {
            current[j] = (previous[j - 1] + i32::from(a[i - 1] != b[j - 1])).min(previous[j] + 1).min(current[j - 1] + 1);
        }
        std::mem::swap(&mut previous, &mut current);
    }
    previous[b.len()]
}

fn main() {
    let mut random = Workload::default();
    let mut text = |length| (0..length).map(|_| b'a' + random.below(4) as u8).collect::<Vec<_>>();
    println!("{}", distance(&text(Workload::size()), &text(3000)));
}
