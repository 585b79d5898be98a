//! The cycles of a search that shares the paths' processing elements with the search of an older block.
//!
//! The older search always goes first, so a block's time depends only on the blocks before it.

/// The cycles until a chunk that was not forwarded can be read from the banks.
const REST: u64 = 2;
/// The child of a node with more chunks than this needs none of them forwarded.
const MOST_FORWARDED: u64 = 4;

/// The work on one node of the tree.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    /// The cycles for which the node needs the processing elements.
    pub chunks: u64,
    /// The cycles after those, which only a leaf has.
    pub deciding: u64,
}

/// Fits the `nodes` of a search, from cycle `now`, into the cycles that the `older` search leaves free. Adds the
/// cycles that the search uses to `used`, and gives the cycle after its last leaf.
pub fn fit(nodes: &[Node], mut now: u64, older: &[u64], used: &mut Vec<u64>) -> u64 {
    let mut older = older.iter().copied().peekable();
    let mut is_blocked = |cycle: u64| {
        while older.next_if(|&taken| taken < cycle).is_some() {}
        older.peek() == Some(&cycle)
    };
    for node in nodes {
        if used.last() == Some(&(now - 1)) && is_blocked(now) {
            now += REST;
        }
        for _ in 0..node.chunks {
            while is_blocked(now) {
                now += 1;
            }
            used.push(now);
            now += 1;
        }
        let is_split = (2..=MOST_FORWARDED).contains(&node.chunks) && used[used.len() - 2] != now - 2;
        now += if is_split && node.deciding == 0 { REST } else { node.deciding };
    }
    now
}
