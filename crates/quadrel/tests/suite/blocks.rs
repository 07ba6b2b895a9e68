use quadrel::{Block, Code, Direction, Frame, Quadrant};

/// Blocks of every level, many of them on an edge of the largest block.
fn blocks() -> impl Iterator<Item = Block> {
    let mut rng = fastrand::Rng::with_seed(2);
    (0..20_000).map(move |_| {
        let mut coordinate = || [0, (1 << 31) - 1, rng.u32(..1 << 31)][rng.usize(..3)];
        let (x, y) = (coordinate(), coordinate());
        let level = rng.u8(..=31);
        let block = Block::containing(x, y, level).unwrap();
        assert_eq!((block.x(), block.y()), (x >> level << level, y >> level << level));
        assert_eq!((block.level(), block.area()), (level, 1 << (2 * level)));
        block
    })
}

#[test]
fn neighbors_equal_plain_geometry() {
    for block in blocks() {
        for direction in Direction::ALL {
            let [dx, dy] = direction.offset();
            let step = |from: u32, d: i32| {
                u32::try_from(i64::from(from) + i64::from(d) * i64::from(block.side()))
            };
            let expected = match (step(block.x(), dx), step(block.y(), dy)) {
                (Ok(x), Ok(y)) => Block::new(x, y, block.level()),
                _ => None,
            };
            assert_eq!(block.neighbor(direction), expected, "{block:?} {direction:?}");
        }
    }
}

#[test]
fn children_and_parents_undo_each_other() {
    for block in blocks() {
        assert_eq!(block.parent().is_none(), block.level() == 31);
        assert_eq!(block.children().is_none(), block.level() == 0);
        for (quadrant, child) in
            Quadrant::ALL.into_iter().filter_map(|q| Some((q, block.child(q)?)))
        {
            let offset = (quadrant as u32 % 2 * child.side(), quadrant as u32 / 2 * child.side());
            assert_eq!((child.x() - block.x(), child.y() - block.y()), offset);
            assert_eq!((child.parent(), child.quadrant()), (Some(block), Some(quadrant)));
        }
    }
}

#[test]
fn containment_equals_plain_geometry() {
    for (a, b) in blocks().zip(blocks().skip(1)) {
        assert_eq!(a.contains(b), a.rect().contains_rect(b.rect()), "{a:?} {b:?}");
    }
}

#[test]
fn impossible_blocks_and_frames_are_refused() {
    assert_eq!(Block::new(2, 0, 2), None);
    assert_eq!(Block::new(0, 1 << 31, 0), None);
    assert_eq!(Block::new(0, 0, 32), None);
    assert!(Frame::new(1, (1 << 31) + 1).is_err());
    assert_eq!(Frame::new(1, 1 << 31).unwrap().root().level(), 31);
}

#[test]
fn codes_print_and_parse_back() {
    for block in blocks() {
        let code = Code::new(block, 31).unwrap();
        assert_eq!(code.to_string().parse(), Ok(code));
    }
    assert_eq!(Code::new(Block::new(5, 6, 0).unwrap(), 3).unwrap().to_string(), "321");
    assert_eq!(Code::new(Block::new(8, 0, 0).unwrap(), 3), None);
    for text in ["4", "0X1", "-1", "0 1", "é", &"0".repeat(32)] {
        assert!(text.parse::<Code>().is_err(), "{text}");
    }
}
