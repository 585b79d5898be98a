//! The decoding tree of a code, pruned at the nodes that can be decided whole.

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    /// The positions that the node covers.
    pub size: usize,
    /// How many of them are not frozen.
    pub free: usize,
    pub kind: Kind,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Every position is frozen.
    Rate0,
    /// No position is frozen.
    Rate1,
    /// Only the last position is not frozen.
    Repetition,
    /// Only the first position is frozen: a single-parity-check node.
    Parity,
    /// The left and the right child.
    Branch(Box<[Node; 2]>),
}

impl Node {
    /// The tree of a code with this frozen mask. Its root is always a branch.
    pub fn root(frozen: &[bool]) -> Self {
        let (left, right) = frozen.split_at(frozen.len() / 2);
        let children = [Self::new(left), Self::new(right)];
        Self {
            size: frozen.len(),
            free: children[0].free + children[1].free,
            kind: Kind::Branch(children.into()),
        }
    }

    fn new(frozen: &[bool]) -> Self {
        let (size, free) = (frozen.len(), frozen.iter().filter(|&&is_frozen| !is_frozen).count());
        let kind = match free {
            0 => Kind::Rate0,
            _ if free == size => Kind::Rate1,
            1 if !frozen[size - 1] => Kind::Repetition,
            _ if free == size - 1 && frozen[0] => Kind::Parity,
            _ => return Self::root(frozen),
        };
        Self { size, free, kind }
    }

    /// Whether the hardware decides the node with a module of its own. The others need only signs.
    pub fn has_module(&self) -> bool {
        !matches!(self.kind, Kind::Rate0 | Kind::Rate1)
    }

    /// The LLRs that the node takes in a cycle, if a frame has so many beats.
    pub fn lanes(&self, beats: usize) -> usize {
        (self.size / beats).max(1)
    }

    /// The cycles that a branch waits for the second LLR of its first pair. With two lanes or more, both
    /// arrive together.
    pub fn pairing(&self, beats: usize) -> usize {
        if self.lanes(beats) == 1 { self.size / 2 } else { 0 }
    }

    /// The cycles from the node's first LLRs to the first bits of its codeword.
    pub fn latency(&self, beats: usize) -> usize {
        match &self.kind {
            Kind::Rate0 | Kind::Rate1 => 0,
            Kind::Repetition | Kind::Parity => self.lanes(beats).ilog2() as usize + self.size.min(beats) + 2,
            // Sorting the pairs, adding them, and joining the codewords take a cycle each.
            Kind::Branch(children) => {
                self.pairing(beats) + children.iter().map(|child| child.latency(beats)).sum::<usize>() + 3
            }
        }
    }
}
