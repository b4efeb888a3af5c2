include!("../common/workload.rs");

fn main() {
    let (sender, receiver) = std::sync::mpsc::sync_channel::<i64>(256);
    let receiver = std::sync::Mutex::new(receiver);
    let work = || {
        let mut steps = 0u64;
        while let Ok(mut n) = (|| receiver.lock().unwrap().recv())() {
            while n != 1 {
                n = if n & 1 == 0 { n >> 1 } else { 3 * n + 1 };
                steps += 1;
            }
        }
        steps
    };
    std::thread::scope(|scope| {
        let workers = [scope.spawn(work), scope.spawn(work)];
        for job in (1..=Workload::size() as i64).rev() { sender.send(job % 10000 + 1).unwrap(); }
        drop(sender);
        println!("{}", workers.map(|worker| worker.join().unwrap()).iter().sum::<u64>());
    });
}
