include!("../common/workload.rs");
use std::io::BufRead;

fn main() {
    let mut file = std::io::BufReader::new(std::fs::File::open(std::env::args().nth(2).unwrap()).unwrap());
    let (mut line, mut units, mut revenue) = (String::new(), 0, 0.0);
    while file.read_line(&mut line).unwrap() > 0 {
        let mut parts = line.trim_end().split(',');
        let columns = [0; 4].map(|_| parts.next().unwrap());
        if columns[1] != "cancelled order" {
            let count: i64 = columns[2].parse().unwrap();
            units += count;
            revenue += count as f64 * columns[3].parse::<f64>().unwrap();
        }
        line.clear();
    }
    println!("{units} {}", revenue as i64);
}
