include!("../common/workload.rs");

struct Node(usize, [Option<Box<Node>>; 2]);
struct Link(usize, Option<Box<Link>>);

fn insert(mut place: &mut Option<Box<Node>>, value: usize) {
    while let Some(node) = place {
        place = &mut node.1[usize::from(value >= node.0)];
    }
    *place = Some(Box::new(Node(value, [None, None])));
}

fn depth_of(root: &Option<Box<Node>>, value: usize) -> usize {
    let path = std::iter::successors(root.as_deref(), |node| node.1[usize::from(value >= node.0)].as_deref());
    path.take_while(|node| node.0 != value).count()
}

fn main() {
    let (size, mut random) = (Workload::size(), Workload::default());
    let (mut root, mut head) = (None, None);
    insert(&mut root, size / 2);
    for i in 0..size {
        insert(&mut root, random.below(size));
        head = Some(Box::new(Link(i, head)));
    }
    let mut total: usize = (0..size).map(|_| depth_of(&root, random.below(size))).sum();
    for round in 0..300 {
        total += std::iter::successors(head.as_deref(), |link| link.1.as_deref()).map(|link| link.0 ^ round).sum::<usize>();
    }
    println!("{total}");
    while let Some(link) = head {
        head = link.1;
    }
}
