//! The papers' own examples.

use quadrel::Connectivity::Four;
use quadrel::Side::{East, North, South, West};
use quadrel::{
    Block, Border, Code, Content, Direction, Frame, Links, NearestIndex, Node, PointerTree,
    Quadrant, Region, Side, Step,
};

fn code(text: &str) -> Code {
    text.parse().unwrap()
}

fn words(codes: impl IntoIterator<Item = Code>) -> String {
    codes.into_iter().map(|code| code.to_string()).collect::<Vec<_>>().join(" ")
}

/// The region of Figure 1, which Samet shares with Dyer, Rosenfeld and Samet, from the chain that
/// they print for it.
fn figure_1() -> Region {
    #[rustfmt::skip]
    let runs = [
        (0, 1), (3, 1), (0, 2), (3, 5), (2, 3), (1, 1), (2, 1), (3, 3), (0, 1), (3, 1), (2, 5),
        (1, 6), (0, 1), (1, 1), (0, 1), (1, 1), (0, 1), (3, 1), (0, 1), (1, 1), (0, 1), (1, 1),
    ];
    let chain = quadrel::Chain::from_runs([9, 3], runs).unwrap();
    Region::from_chains(Frame::new(16, 16).unwrap(), [&chain]).unwrap()
}

/// The papers number the leaves from 1, in row-major order of their NW corners.
fn leaf(tree: &PointerTree, number: usize) -> Node<'_> {
    let mut leaves: Vec<Node> = tree.leaves().collect();
    leaves.sort_by_key(|leaf| leaf.block().map(|block| (block.y(), block.x())));
    leaves[number - 1]
}

#[test]
fn figure_1_has_57_nodes() {
    let tree = PointerTree::from_region(&figure_1()).unwrap();
    assert_eq!((tree.nodes().count(), tree.leaves().count()), (57, 43));
    assert_eq!(
        figure_1().to_string(),
        "0303 0310 0312 0313 032X 033X 1023 12XX 21XX 3001 3010 3011 3022"
    );
}

#[test]
fn the_walk_gives_table_1_and_its_chain() {
    #[rustfmt::skip]
    let table = [
        (19, 13, North, 1), (14, 13, West, 1), (14, 2, North, 1), (14, 15, East, 1),
        (21, 15, North, 1), (16, 15, West, 1), (16, 9, North, 1), (10, 9, West, 1),
        (10, 7, North, 1), (10, 8, East, 1), (16, 8, North, 2), (16, 17, East, 4),
        (29, 30, East, 1), (29, 34, South, 1), (28, 33, South, 1), (27, 32, South, 1),
        (27, 26, West, 1), (16, 26, South, 1), (25, 26, East, 1), (25, 31, East, 1),
        (25, 35, East, 1), (38, 35, North, 1), (38, 39, East, 1), (38, 42, South, 1),
        (25, 41, South, 4), (25, 24, West, 4), (22, 11, West, 2), (22, 18, North, 1),
        (19, 18, West, 1),
    ];
    let region = figure_1();
    let tree = PointerTree::from_region(&region).unwrap();
    let expected: [_; 29] = table.map(|(black, white, side, length)| {
        (leaf(&tree, black).block().unwrap(), leaf(&tree, white).block(), side, length)
    });
    let row = |step: Step| (step.black, step.white, step.side, step.length);
    let [chain] = &region.chains(Four).flatten().collect::<Vec<_>>()[..] else { panic!() };
    assert_eq!(chain.start(), [5, 5]);
    assert_eq!(chain.to_string(), "0103010103003333322212333032222211111101");
    assert_eq!(tree.outline(Four).map(row).collect::<Vec<_>>(), expected);
    assert_eq!(region.steps(chain).map(row).collect::<Vec<_>>(), expected);
}

#[test]
fn each_neighbor_that_samet_names_is_found() {
    let mut tree = PointerTree::from_region(&figure_1()).unwrap();
    for links in [Links::Plain, Links::Ropes, Links::Net] {
        tree.set_links(links);
        let n = |number| leaf(&tree, number);
        assert_eq!(n(16).equal_neighbor(Quadrant::SouthWest), Some(n(25)));
        assert_eq!(n(23).at_least_neighbor(East), Some(n(16)));
        assert_eq!(n(23).equal_neighbor(East), None);
        let j = n(23).at_least_neighbor(North).unwrap();
        assert_eq!((j.block(), j.content()), (Some(code("031X").block()), Content::Gray));
        assert_eq!(n(2).at_least_neighbor(North), None);
        assert_eq!(n(23).at_least_neighbor(Quadrant::NorthEast), Some(n(16)));
        assert_eq!(n(23).side_neighbor(North, Quadrant::NorthEast), Some(n(21)));
        assert_eq!(n(22).corner_neighbor(Quadrant::NorthEast), Some(n(20)));
        assert_eq!(n(21).at_least_neighbor(East), Some(n(16)));
        assert!(!n(16).is_aligned(n(10), West) && n(9).is_aligned(n(16), West));

        let f = j.parent().unwrap();
        assert!(n(16).adjacency_tree(West).eq([f, j, n(15), n(21), n(23)]));
    }
    for (border, content) in [(Border::White, Content::White), (Border::Black, Content::Black(1))] {
        tree.set_border(Some(border));
        let beyond = leaf(&tree, 2).at_least_neighbor(North).unwrap();
        assert_eq!((beyond.is_border(), beyond.content(), beyond.block()), (true, content, None));
    }
}

#[test]
fn nodes_16_and_37_have_the_ropes_that_samet_lists() {
    let mut tree = PointerTree::from_region(&figure_1()).unwrap();
    tree.set_links(Links::Ropes);
    let ropes = |node: Node| {
        words(Side::ALL.into_iter().filter_map(|side| Code::new(node.rope(side)?.block()?, 4)))
    };
    // G, 17, H and F; then M and N.
    assert_eq!(ropes(leaf(&tree, 16)), "10XX 13XX 30XX 03XX");
    assert_eq!(ropes(leaf(&tree, 37)), "301X 302X");
    // L is gray, and so are its neighbours M and N.
    let l = tree.node(code("300X").block()).unwrap();
    assert_eq!((l.rope(East), l.rope(South)), (None, None));
}

#[test]
fn the_helpers_equal_the_papers_tables() {
    use Quadrant::{NorthEast as NE, NorthWest as NW, SouthEast as SE, SouthWest as SW};
    let by_side = |f: fn(Quadrant, Side) -> u8| Side::ALL.map(|s| Quadrant::ALL.map(|q| f(q, s)));
    let adj = [[1, 1, 0, 0], [0, 1, 0, 1], [0, 0, 1, 1], [1, 0, 1, 0]];
    assert_eq!(by_side(|q, side| q.touches(side).into()), adj);
    let reflect = [[2, 3, 0, 1], [1, 0, 3, 2], [2, 3, 0, 1], [1, 0, 3, 2]];
    assert_eq!(by_side(|q, side| q.reflect(side) as u8), reflect);
    assert_eq!(Quadrant::ALL.map(Quadrant::opposite), [SE, SW, NE, NW]);
    assert_eq!(Quadrant::ALL.map(|q| SW.common_side(q)), [Some(West), None, None, Some(South)]);
    assert_eq!(Quadrant::ALL.map(|q| NE.common_side(q)), [Some(North), None, None, Some(East)]);
    assert_eq!(Side::ALL.map(|side| North.corner(side)), [None, Some(NE), None, Some(NW)]);
    assert_eq!(
        (North.clockwise(), North.counter_clockwise(), North.opposite()),
        (East, West, South)
    );
    assert_eq!(Side::ALL.map(Side::link), [0, 3, 2, 1]);
}

#[test]
fn gargantinis_examples_hold() {
    // Her pair (I, J) is (row, column).
    assert_eq!(Code::new(Block::new(5, 6, 0).unwrap(), 3), Some(code("321")));
    assert_eq!((code("321").block().y(), code("321").block().x()), (6, 5));
    assert_eq!(code("2101").neighbor(Direction::South), Some(code("2103")));
    assert_eq!(code("0033").neighbor(Direction::South), Some(code("0211")));
    assert_eq!(code("3333").neighbor(Direction::South), None);
    assert_eq!(
        words(code("010X").blocks_before(code("0331"))),
        "011X 012X 013X 02XX 030X 031X 032X 0330"
    );
    assert_eq!(words(code("0100").blocks_before(code("0113"))), "0101 0102 0103 0110 0111 0112");

    let sequence = "003 021 023 03X 122 21X 3XX";
    let region: Region = sequence.parse().unwrap();
    let mut pixels: Vec<[u32; 2]> = (0..64).map(|k| [k % 8, k / 8]).collect();
    pixels.retain(|&[x, y]| region.contains(x, y));
    fastrand::Rng::with_seed(1).shuffle(&mut pixels);
    assert_eq!(pixels.len(), 28);
    assert_eq!(Region::from_pixels(region.frame(), pixels).unwrap().to_string(), sequence);
}

#[test]
fn chang_and_chens_examples_hold() {
    // Their codes have no X, so each is padded here to four digits.
    let padded = |text: &str| code(&format!("{text:X<4}"));
    let sorted = |codes: &mut dyn Iterator<Item = Code>| {
        let mut texts: Vec<String> = codes.map(|code| code.to_string().replace('X', "")).collect();
        texts.sort();
        texts.dedup();
        texts.join(" ")
    };
    for (block, inner, outer, larger, smaller) in [
        (
            "120",
            "121 122 123",
            "013 031 033 102 103",
            "0 01 03 10",
            "0133 0311 0313 0331 1022 1023 1032 1210 1212 1220 1221 1230",
        ),
        ("022", "020 021 023", "200 201", "2 20", "0202 0203 0212 0230 0232 2000 2001 2010"),
        ("323", "320 321 322", "330 332", "33", "3203 3212 3213 3221 3223 3302 3320 3322"),
        ("222", "220 221 223", "", "", "2202 2203 2212 2230 2232"),
        (
            "30",
            "31 32 33",
            "03 12 13 21 23",
            "0 1 2",
            "033 122 123 132 211 213 231 310 312 320 321 330",
        ),
    ] {
        let (block, all) = (padded(block), || Direction::ALL.into_iter());
        let equal = |inner| {
            all()
                .filter(move |&d| block.has_inner_neighbor(d) == inner)
                .filter_map(|d| block.neighbor(d))
        };
        assert_eq!(sorted(&mut equal(true)), inner);
        assert_eq!(sorted(&mut equal(false)), outer);
        assert_eq!(sorted(&mut all().flat_map(|d| block.larger_neighbors(d))), larger);
        assert_eq!(sorted(&mut all().flat_map(|d| block.smaller_neighbors(d, 1))), smaller);
    }
}

#[test]
fn the_nearest_point_is_found_in_a_diagonal_block() {
    // q is in block 120, s in its side neighbour 122, and the nearer p in its diagonal one, 103.
    let (q, s, p) = ([4.9, 2.1], [4.9, 3.1], [5.1, 1.9]);
    let block =
        |[x, y]: [f64; 2]| Code::new(Block::new(x as u32, y as u32, 0).unwrap(), 3).unwrap();
    assert_eq!(words([q, s, p].map(block)), "120 122 103");
    // The corners give the index the same grid, and the row of points makes it divide that far.
    let mut points = vec![p, s, [0.0, 0.0], [8.0, 8.0]];
    points.extend((0..200).map(|k| [4.0 + f64::from(k) / 200.0, 3.5]));
    assert_eq!(NearestIndex::from_points(&points).unwrap().nearest(q).unwrap().position, p);
}
