include!("../common/workload.rs");

struct Body { place: [f64; 3], speed: [f64; 3], mass: f64 }

fn advance(bodies: &mut [Body], step: f64) {
    for i in 0..bodies.len() {
        let (a, later) = bodies[i..].split_first_mut().unwrap();
        for b in later {
            let d = [0, 1, 2].map(|axis| a.place[axis] - b.place[axis]);
            let square = d[0] * d[0] + d[1] * d[1] + d[2] * d[2] + 0.01;
            let pull = step / (square * square.sqrt());
            for axis in 0..3 {
                a.speed[axis] -= d[axis] * b.mass * pull;
                b.speed[axis] += d[axis] * a.mass * pull;
            }
        }
    }
    for body in bodies {
        for axis in 0..3 { body.place[axis] += step * body.speed[axis]; }
    }
}

fn main() {
    let mut random = Workload::default();
    let make = |_| Body { place: [0; 3].map(|_| random.below(100) as f64), speed: [0.0; 3], mass: (1 + random.below(10)) as f64 };
    let mut bodies: Vec<_> = (0..64).map(make).collect();
    for _ in 0..Workload::size() { advance(&mut bodies, 0.01); }
    println!("{}", (bodies[0].place[0] * 1e9) as i64);
}
