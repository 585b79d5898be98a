//! The messages of a factor graph, laid out so that every stage is the same vector loop.
//!
//! Column s holds row i at the place whose index is i rotated right by s bits. A stage then joins
//! neighbours in its left column with the two halves of its right one. Columns 0 and n, which are
//! u and the channel, are in natural order.

/// The rule of a processing element: the top and bottom messages that leave on one side, from
/// those that enter on the other and those that oppose them.
pub trait Element<M>: Copy {
    fn pass(self, forward: [M; 2], opposing: [M; 2]) -> [M; 2];
}

pub struct Lattice<M> {
    /// The messages that run towards the channel.
    pub r: Vec<Vec<M>>,
    /// The messages that run towards u.
    pub l: Vec<Vec<M>>,
}

/// The top and bottom rows of each processing element, in a stage's left column.
#[inline(always)]
pub fn neighbours<T>(column: &[T]) -> impl Iterator<Item = (&T, &T)> {
    // Copying a pair whole would load it as one wide integer, which halves the vectors' width.
    column.as_chunks().0.iter().map(|[top, bottom]| (top, bottom))
}

/// The same in its right column.
#[inline(always)]
pub fn halves<T: Copy>(column: &[T]) -> impl Iterator<Item = [T; 2]> {
    let (top, bottom) = column.split_at(column.len() / 2);
    top.iter().zip(bottom).map(|(&top, &bottom)| [top, bottom])
}

/// Carries the bits of `column` to u through the XOR stages.
#[inline(always)]
pub fn carry_to_word(bits: &mut Vec<u8>, spare: &mut Vec<u8>, column: usize) {
    for _ in 0..column {
        for (out, [top, bottom]) in spare.as_chunks_mut().0.iter_mut().zip(halves(bits)) {
            *out = (u16::from(top ^ bottom) | u16::from(bottom) << 8).to_le_bytes();
        }
        std::mem::swap(bits, spare);
    }
}

/// The R messages that leave a stage with R messages `r` on its left and L messages `l` on its right.
#[inline(always)]
pub fn rightwards<M: Copy>(element: impl Element<M>, r: &[M], l: &[M], out: &mut [M]) {
    let (top, bottom) = out.split_at_mut(r.len() / 2);
    for ((top, bottom), (r, l)) in top.iter_mut().zip(bottom).zip(neighbours(r).zip(halves(l))) {
        [*top, *bottom] = element.pass([*r.0, *r.1], l);
    }
}

#[inline(always)]
fn leftwards<M: Copy>(element: impl Element<M>, r: &[M], l: &[M], out: &mut [M]) {
    for ([top, bottom], (r, l)) in out.as_chunks_mut().0.iter_mut().zip(neighbours(r).zip(halves(l))) {
        [*top, *bottom] = element.pass(l, [*r.0, *r.1]);
    }
}

impl<M: Copy> Lattice<M> {
    pub fn new(stages: usize, unknown: M) -> Self {
        let columns = vec![vec![unknown; 1 << stages]; stages + 1];
        Self { r: columns.clone(), l: columns }
    }

    /// Begins a run on the graph whose row i is the code's position `sources[i]`.
    #[inline(always)]
    pub fn start(&mut self, sources: &[usize], channel: &[M], priors: &[M], unknown: M) {
        let stages = self.r.len() - 1;
        for column in self.r[1..].iter_mut().chain(&mut self.l[..stages]) {
            column.fill(unknown);
        }
        for ((r, l), &source) in self.r[0].iter_mut().zip(&mut self.l[stages]).zip(sources) {
            (*r, *l) = (priors[source], channel[source]);
        }
    }

    #[inline(always)]
    pub fn update_r(&mut self, element: impl Element<M>, stage: usize) {
        let (left, right) = self.r.split_at_mut(stage + 1);
        rightwards(element, &left[stage], &self.l[stage + 1], &mut right[0]);
    }

    #[inline(always)]
    pub fn update_l(&mut self, element: impl Element<M>, stage: usize) {
        let (left, right) = self.l.split_at_mut(stage + 1);
        leftwards(element, &self.r[stage], &right[0], &mut left[stage]);
    }
}
