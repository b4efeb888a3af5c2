include!("../common/workload.rs");

struct Tree(Option<Box<Tree>>, Option<Box<Tree>>);

fn grow(size: usize) -> Option<Box<Tree>> {
    (size > 0).then(|| Box::new(Tree(grow(size / 2), grow(size - 1 - size / 2))))
}

fn count(tree: &Option<Box<Tree>>) -> usize {
    tree.as_ref().map_or(0, |node| 1 + count(&node.0) + count(&node.1))
}

fn main() {
    let size = Workload::size();
    let lasting = grow(size);
    let (mut total, mut part) = (0, size);
    while part > size / 100 {
        total += (0..size / part).map(|_| count(&grow(part))).sum::<usize>();
        part /= 2;
    }
    println!("{} {total}", count(&lasting));
}
