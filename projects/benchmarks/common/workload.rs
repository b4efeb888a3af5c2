#[derive(Default)]
struct Workload(u64);

impl Workload {
    fn size() -> usize {
        std::env::args().nth(1).unwrap().parse().unwrap()
    }

    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        ((self.0 >> 33) as u32 % limit as u32) as usize
    }
}
