//! What a sieve cannot decide within a rectangle.
//!
//! A tile's graph is solved as far as it can be. What is left is small: the open components, the
//! nodes whose labels depend on those, and their neighbours. A join puts two such graphs together,
//! makes one node of the open ones that meet, and solves again.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::rim::{Rim, merge_by_number, pool};
use super::{Answer, Deferred, Site, Token};
use crate::analysis::sieve::{Doubts, Edge, Graph, Merge, NEVER};
use crate::neighbors::{Look, Segments, UnionFind, scan_time};
use crate::{Connectivity, Error, LabelMap, SieveRule, Value};

/// The options of a sieve, which must be the same for all tiles and joins.
#[derive(Clone, Copy, Debug)]
pub struct Sieving {
    /// Merge the components of fewer pixels than this.
    pub min_area: u64,
    /// Which pixels touch.
    pub connectivity: Connectivity,
    /// How a small component picks its neighbour.
    pub rule: SieveRule,
}

/// The part of a rectangle's graph that later joins need.
#[derive(Clone, Serialize, Deserialize)]
pub struct Residue {
    rim: Rim,
    /// The rim's fragments come first.
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    merges: Vec<Merge>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Node {
    value: Value,
    area: u64,
    can_change: bool,
    large_from: u32,
    /// Where tiles wait for its value.
    tokens: Vec<Token>,
    /// How many pixels do.
    waiting_area: u64,
}

impl Node {
    fn absorb(&mut self, other: Self) {
        self.area += other.area;
        self.waiting_area += other.waiting_area;
        pool(&mut self.tokens, other.tokens);
    }
}

/// What a tile or a join has decided.
#[derive(Debug, Default)]
pub struct Decided {
    /// The values that earlier tiles were waiting for.
    pub answers: Vec<Answer>,
    /// How many pixels have changed.
    pub changed: u64,
    /// How many small components are left because they had no neighbour to join.
    pub specks: usize,
}

impl Residue {
    /// Sieves the tile at `site`, but for the values that `keep` accepts.
    pub fn of_tile(
        map: &LabelMap,
        site: Site,
        sieving: Sieving,
        keep: impl FnMut(Value) -> bool,
    ) -> (Self, Deferred, Decided) {
        let segments = Segments::new(map, sieving.connectivity);
        let mut graph = Graph::of(&segments, sieving.min_area, keep);
        let old_labels = graph.labels.clone();
        let describe = |node: usize| (node as u64, map.values()[old_labels[node] as usize]);
        let (rim, open) = Rim::of_tile(site, sieving.connectivity, segments.entries(), describe);
        let open = Vec::from_iter(open.into_iter().map(|node| node as usize));
        open.iter().for_each(|&node| graph.is_open[node] = true);

        let mut doubts = graph.solve_segments(&segments, sieving.rule);
        if sieving.rule == SieveRule::Gdal {
            let start = scan_time(site.origin[0], site.origin[1], Look::North);
            doubts.edges.iter_mut().for_each(|edge| edge.measure += start);
        }
        let (mut residue, numbers) =
            Self::left_of(rim, &graph, map.values(), &doubts, &open, sieving);

        // The table has the tile's own values, and then a place for each node that is left.
        let first_place = map.values().len() as u32;
        let mut places = graph.labels;
        let mut changed = 0;
        for (node, &area) in graph.areas.iter().enumerate() {
            if let Some(number) = numbers[node].filter(|_| doubts.is_unknown[node]) {
                places[node] = first_place + number;
                let left = &mut residue.nodes[number as usize];
                left.tokens = vec![Token { tile: site.origin, place: places[node] }];
                left.waiting_area += area;
            } else if places[node] != old_labels[node] {
                changed += area;
            }
        }
        let mut table = Vec::from_iter(map.values().iter().copied().map(Some));
        table.resize(table.len() + residue.nodes.len(), None);
        let all_places = Vec::from_iter((0..table.len() as Value).map(Some));
        let places = segments.relabel(&all_places, |node| places[node]);
        let decided = Decided { answers: Vec::new(), changed, specks: doubts.specks.len() };
        (residue, Deferred { places, table }, decided)
    }

    /// Joins it to the rectangle that shares all of its east or its south side.
    ///
    /// # Errors
    ///
    /// [`Error::TileMismatch`] if `other` lies anywhere else.
    pub fn join(self, other: Self, sieving: Sieving) -> Result<(Self, Decided), Error> {
        let Self { rim, nodes, edges, merges } = self.united_with(other, sieving.rule)?;
        let mut values = Vec::from_iter(nodes.iter().map(|node| node.value));
        values.sort_unstable();
        values.dedup();
        let mut graph = Graph::default();
        for node in &nodes {
            let label = values.partition_point(|&value| value < node.value) as u32;
            let large_from = if node.area >= sieving.min_area { 0 } else { node.large_from };
            graph.push(label, node.area, !node.can_change, large_from);
        }
        let open = Vec::from_iter(0..rim.len());
        graph.is_open[..rim.len()].fill(true);
        let doubts = graph.solve(sieving.rule, edges, &merges);
        let (mut residue, numbers) = Self::left_of(rim, &graph, &values, &doubts, &open, sieving);

        // A node for which nothing waits was decided before, and is here only as a neighbour.
        let specks = doubts.specks.iter().filter(|&&node| nodes[node as usize].waiting_area > 0);
        let mut decided = Decided { specks: specks.count(), ..Decided::default() };
        for (index, node) in nodes.into_iter().enumerate() {
            if let Some(number) = numbers[index].filter(|_| doubts.is_unknown[index]) {
                let left = &mut residue.nodes[number as usize];
                left.absorb(Node { area: 0, ..node });
                continue;
            }
            let value = values[graph.labels[index] as usize];
            decided.answers.extend(node.tokens.iter().map(|&token| Answer { token, value }));
            decided.changed += if value == node.value { 0 } else { node.waiting_area };
        }
        Ok((residue, decided))
    }

    /// One graph of the two, with the edges across their seam.
    fn united_with(mut self, other: Self, rule: SieveRule) -> Result<Self, Error> {
        let open_counts = [self.rim.len(), other.rim.len()];
        let (seam, regrouping) = self.rim.join(other.rim)?;

        // Fragments take the numbers that the rim has given them, and the other nodes follow.
        let mut fragment_numbers = regrouping.numbers.iter().copied();
        let mut next_numbers = regrouping.count as u32..;
        let mut numbered = Vec::new();
        let mut edges = Vec::new();
        let mut merges = Vec::new();
        let graphs =
            [(self.nodes, self.edges, self.merges), (other.nodes, other.edges, other.merges)];
        for ((nodes, own_edges, own_merges), open) in graphs.into_iter().zip(open_counts) {
            let mut numbers = Vec::from_iter(fragment_numbers.by_ref().take(open));
            numbers.extend(next_numbers.by_ref().take(nodes.len() - open));
            let renumber = |ends: [u32; 2]| ends.map(|node| numbers[node as usize]);
            edges.extend(own_edges.iter().map(|&own| Edge { ends: renumber(own.ends), ..own }));
            merges.extend(own_merges.iter().map(|&own| Merge { ends: renumber(own.ends), ..own }));
            numbered.extend(numbers.into_iter().zip(nodes));
        }
        merges.sort_unstable();
        let nodes =
            merge_by_number(numbered.into_iter(), next_numbers.start as usize, Node::absorb);

        for contact in seam.contacts().filter(|contact| !contact.is_of_one_value()) {
            let [a, b] = contact.sides.map(|touch| regrouping.numbers[touch.fragment as usize]);
            match rule {
                SieveRule::Thorough => {
                    edges.push(Edge { ends: [a, b], measure: contact.length.into() });
                }
                SieveRule::Gdal => {
                    let measure = contact.scan_time;
                    edges.extend([[a, b], [b, a]].map(|ends| Edge { ends, measure }));
                }
            }
        }
        Ok(Self { rim: self.rim, nodes, edges, merges })
    }

    /// What is left of a graph that has been solved, with no tokens yet, and by node of the graph
    /// its number there.
    fn left_of(
        rim: Rim,
        graph: &Graph,
        values: &[Value],
        doubts: &Doubts,
        open: &[usize],
        sieving: Sieving,
    ) -> (Self, Vec<Option<u32>>) {
        let twins = match sieving.rule {
            SieveRule::Thorough => FxHashMap::default(),
            SieveRule::Gdal => twins(graph, &doubts.edges),
        };
        let mut numbers = vec![None; graph.len()];
        let mut nodes = Vec::new();
        let unknown = (0..graph.len()).filter(|&node| doubts.is_unknown[node]);
        let neighbors = doubts.edges.iter().flat_map(|edge| edge.ends).map(|node| node as usize);
        for node in open.iter().copied().chain(unknown).chain(neighbors) {
            let first = twins.get(&(node as u32)).map_or(node, |&first| first as usize);
            let number = *numbers[first].get_or_insert_with(|| {
                nodes.push(Node {
                    value: values[graph.labels[first] as usize],
                    area: graph.areas[first],
                    can_change: graph.can_change[first],
                    large_from: if doubts.is_unknown[first] {
                        NEVER
                    } else {
                        graph.large_from[first]
                    },
                    tokens: Vec::new(),
                    waiting_area: 0,
                });
                nodes.len() as u32 - 1
            });
            numbers[node] = Some(number);
        }
        let renumber = |&Edge { ends: [a, b], measure }: &Edge| {
            let ends = [numbers[a as usize]?, numbers[b as usize]?];
            (!twins.contains_key(&a)).then_some(Edge { ends, measure })
        };
        let edges = doubts.edges.iter().filter_map(renumber).collect();
        let merges = merges_among(&numbers, &doubts.merges);
        (Self { rim, nodes, edges, merges }, numbers)
    }
}

/// By GDAL's rule, closed nodes that have the same value and the same candidates in the same order
/// end alike. Most specks between two vast components do. It gives each such node the first of its
/// kind, which stands for all of them.
fn twins(graph: &Graph, edges: &[Edge]) -> FxHashMap<u32, u32> {
    let mut is_candidate = vec![false; graph.len()];
    edges.iter().for_each(|edge| is_candidate[edge.ends[1] as usize] = true);
    let mut first_of_kind = FxHashMap::default();
    let mut twins = FxHashMap::default();
    for own in edges.chunk_by(|a, b| a.ends[0] == b.ends[0]) {
        let node = own[0].ends[0];
        if graph.is_open[node as usize] {
            continue;
        }
        let mut own = own.to_vec();
        own.sort_unstable_by_key(|edge| edge.measure);
        let candidates = Vec::from_iter(own.iter().map(|edge| edge.ends[1]));
        // A node's area counts only for those that may point at it.
        let area = is_candidate[node as usize].then(|| graph.areas[node as usize]);
        let kind = (graph.labels[node as usize], area, candidates);
        let first = *first_of_kind.entry(kind).or_insert(node);
        if first != node {
            twins.insert(node, first);
        }
    }
    twins
}

/// The fewest merges that join the nodes that have `numbers` in the same rounds as all `merges` do.
fn merges_among(numbers: &[Option<u32>], merges: &[Merge]) -> Vec<Merge> {
    let sets = UnionFind::new(numbers.len());
    // By root, the number of any node of its set that has one.
    let mut delegates = numbers.to_vec();
    let mut kept = Vec::new();
    for merge in merges {
        let [a, b] = merge.ends.map(|node| sets.find(node));
        sets.join(a, b);
        let [first, second] = [a, b].map(|root| delegates[root as usize]);
        delegates[a.min(b) as usize] = first.or(second);
        kept.extend(first.zip(second).map(|ends| Merge { round: merge.round, ends: ends.into() }));
    }
    kept
}

impl std::fmt::Debug for Residue {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Residue").field("nodes", &self.nodes.len()).finish_non_exhaustive()
    }
}
