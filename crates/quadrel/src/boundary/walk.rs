//! Follows one ring from vertex to vertex, with its region on the right.

use super::vertices::{EAST, NORTH, SOUTH, Vertex, VertexBrick, WEST};
use crate::brick;

/// By a vertex's arms and the heading of arrival, the heading of departure.
///
/// The walk takes the rightmost arm, which keeps to one component. Only at a bridge between two
/// of its own pixels does it turn left, and so no ring passes a point twice.
const TURNS: [[u8; 4]; 16] = {
    let mut turns = [[0; 4]; 16];
    let mut case = 0;
    while case < 64 {
        let (arms, heading) = (case / 4, case % 4);
        let (right, left) = ((heading + 1) % 4, (heading + 3) % 4);
        // Heading south or north, the pixel on the right lies on the falling diagonal.
        let own_bridge = if heading == SOUTH || heading == NORTH { 1 << EAST } else { 1 << SOUTH };
        turns[arms][heading] = if arms == own_bridge {
            left
        } else if arms.count_ones() == 1 || arms >> right & 1 == 1 {
            right
        } else if arms >> heading & 1 == 1 {
            heading
        } else {
            left
        } as u8;
        case += 1;
    }
    turns
};

/// The points of a brick in the row (heading east or west) or the column of `point`.
const fn line(heading: usize, point: u32) -> u64 {
    if heading == EAST || heading == WEST {
        brick::NORTH_ROW << (point & 56)
    } else {
        brick::WEST_COLUMN << (point & 7)
    }
}

/// By point and heading, the points of its line that lie ahead.
static RAYS: [[u64; 4]; 64] = {
    let mut rays = [[0; 4]; 64];
    let mut case = 0;
    while case < 256 {
        let (point, heading) = (case / 4, case % 4);
        let ahead = if heading <= SOUTH { !1 << point } else { (1 << point) - 1 };
        rays[point][heading] = line(heading, point as u32) & ahead;
        case += 1;
    }
    rays
};

/// One vertex of a ring.
#[derive(Clone, Copy)]
pub(super) struct Turn {
    pub vertex: Vertex,
    pub position: [u32; 2],
    pub arrival: usize,
    pub departure: usize,
}

#[inline(always)]
pub(super) fn position(bricks: &[VertexBrick], vertex: Vertex) -> [u32; 2] {
    let (brick, [x, y]) = (&bricks[vertex.brick as usize], brick::position(vertex.point));
    [brick.x + x, brick.y + y]
}

/// The next vertex along a boundary that leaves one with `heading`.
#[inline(always)]
pub(super) fn advance(bricks: &[VertexBrick], mut vertex: Vertex, heading: usize) -> Vertex {
    let mut here = &bricks[vertex.brick as usize];
    let mut ahead = here.vertices & RAYS[vertex.point as usize % 64][heading % 4];
    while ahead == 0 {
        vertex.brick = here.next[heading % 4];
        here = &bricks[vertex.brick as usize];
        ahead = here.vertices & line(heading, vertex.point);
    }
    let (first, last) = (ahead.trailing_zeros(), ahead.ilog2());
    Vertex { point: std::hint::select_unpredictable(heading <= SOUTH, first, last), ..vertex }
}

/// The heading with which a ring leaves a vertex that it reached with `heading`.
#[inline(always)]
pub(super) fn turn(bricks: &[VertexBrick], vertex: Vertex, heading: usize) -> usize {
    let here = &bricks[vertex.brick as usize];
    let arm = |heading: usize| (here.arms[heading] >> vertex.point & 1) << heading;
    TURNS[(arm(EAST) | arm(SOUTH) | arm(WEST) | arm(NORTH)) as usize][heading % 4].into()
}

/// Follows the ring that leaves `start` with `heading`, and visits each vertex after it, ending
/// with `start` itself.
#[inline(always)]
pub(super) fn follow(
    bricks: &[VertexBrick],
    start: Vertex,
    first_heading: usize,
    mut visit: impl FnMut(Turn),
) {
    let (mut vertex, mut heading) = (start, first_heading);
    loop {
        vertex = advance(bricks, vertex, heading);
        let departure = turn(bricks, vertex, heading);
        visit(Turn { vertex, position: position(bricks, vertex), arrival: heading, departure });
        heading = departure;
        if vertex == start && heading == first_heading {
            return;
        }
    }
}
