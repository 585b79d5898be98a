//! The processing elements of a stage, on SIMD vectors. Every function is inlined, so that it is compiled
//! for the caller's instruction set.

use std::marker::PhantomData;
use std::ops::Neg;

use fearless_simd::prelude::*;
use itertools::izip;

/// A vector of signed messages.
pub trait Lanes<S: Simd>: SimdInt<S> + Neg<Output = Self> {
    fn narrow(message: i16) -> Self::Element;
    fn widen(lane: Self::Element) -> i16;

    #[inline(always)]
    fn all(simd: S, message: i16) -> Self {
        Self::splat(simd, Self::narrow(message))
    }
}

pub trait Lane: Into<i16> {
    fn narrow(message: i16) -> Self;
}

impl Lane for i8 {
    #[inline(always)]
    fn narrow(message: i16) -> Self {
        message as Self
    }
}

impl Lane for i16 {
    #[inline(always)]
    fn narrow(message: i16) -> Self {
        message
    }
}

impl<S: Simd, V: SimdInt<S, Element: Lane> + Neg<Output = V>> Lanes<S> for V {
    #[inline(always)]
    fn narrow(message: i16) -> V::Element {
        Lane::narrow(message)
    }

    #[inline(always)]
    fn widen(lane: V::Element) -> i16 {
        lane.into()
    }
}

/// The constants of the processing elements of one direction.
#[derive(Clone, Copy)]
pub struct Element<S, V> {
    limit: V,
    offset: Option<V>,
    simd: PhantomData<S>,
}

/// The top rows and the bottom rows of a column.
#[inline(always)]
fn halves<V>(column: &[V], half: usize) -> (&[V], &[V]) {
    (&column[..half], &column[half..][..half])
}

impl<S: Simd, V: Lanes<S>> Element<S, V> {
    #[inline(always)]
    pub fn new(simd: S, limit: i16, offset: i16) -> Self {
        let offset = if offset == 0 { None } else { Some(V::all(simd, offset)) };
        Self { limit: V::all(simd, limit), offset, simd: PhantomData }
    }

    /// Compiles `work` with the offset and without, so that its loop need not test for one.
    #[inline(always)]
    pub fn unswitched(self, work: impl FnOnce(Self)) {
        match self.offset {
            None => work(Self { offset: None, ..self }),
            Some(offset) => work(Self { offset: Some(offset), ..self }),
        }
    }

    /// Offset min-sum. It never exceeds |a|, so `b` needs no saturation to the message format.
    #[inline(always)]
    fn check(self, a: V, b: V) -> V {
        // On 512 bits, Intel's cores have one port for minima and maxima, and two for XOR.
        let low = a.min(b);
        let high = if size_of::<V>() == 64 { a ^ b ^ low } else { a.max(b) };
        let min_sum = low.max(-high);
        match self.offset {
            None => min_sum,
            Some(offset) => min_sum - min_sum.min(offset).max(-offset),
        }
    }

    /// Equation 1 of Ren et al., on pairs of top and bottom rows.
    #[inline(always)]
    fn update(self, forward: (V, V), opposing: (V, V)) -> (V, V) {
        let top = self.check(forward.0, forward.1.saturating_add(opposing.1));
        let bottom = self.check(forward.0, opposing.0).saturating_add(forward.1);
        (top, bottom.min(self.limit).max(-self.limit))
    }

    /// Writes the new R column in the layout of the next stage, for a stage at which only whole vectors move.
    #[inline(always)]
    pub fn propagate_r(self, r: &[V], l: &[V], out: &mut [V]) {
        let quarter = out.len() / 4;
        let (r_top, r_bottom) = halves(r.as_chunks::<2>().0, quarter);
        let (l_top, l_bottom) = halves(l.as_chunks::<2>().0, quarter);
        let (even, odd) = out.split_at_mut(2 * quarter);
        let ((even_top, even_bottom), (odd_top, odd_bottom)) =
            (even.split_at_mut(quarter), odd.split_at_mut(quarter));
        let outputs = izip!(even_top, even_bottom, odd_top, odd_bottom);
        for (out, r_top, r_bottom, l_top, l_bottom) in izip!(outputs, r_top, r_bottom, l_top, l_bottom) {
            (*out.0, *out.1) = self.update((r_top[0], r_bottom[0]), (l_top[0], l_bottom[0]));
            (*out.2, *out.3) = self.update((r_top[1], r_bottom[1]), (l_top[1], l_bottom[1]));
        }
    }

    /// Writes the new L column in the layout of the stage before, for a stage at which only whole vectors move.
    #[inline(always)]
    pub fn propagate_l(self, l: &[V], r: &[V], out: &mut [V]) {
        let out = out.as_chunks_mut::<2>().0;
        let ((l_top, l_bottom), (r_top, r_bottom)) = (halves(l, out.len()), halves(r, out.len()));
        for (i, pair) in out.iter_mut().enumerate() {
            (pair[0], pair[1]) = self.update((l_top[i], l_bottom[i]), (r_top[i], r_bottom[i]));
        }
    }

    /// Writes the new column of either direction, for a stage at which the lanes of two vectors are interleaved.
    #[inline(always)]
    pub fn propagate_in_lanes<const RIGHTWARD: bool>(self, forward: &[V], opposing: &[V], out: &mut [V]) {
        let half = out.len() / 2;
        let ((f_top, f_bottom), (o_top, o_bottom)) = (halves(forward, half), halves(opposing, half));
        let (out_top, out_bottom) = out.split_at_mut(half);
        for (i, out) in out_top.iter_mut().zip(out_bottom).enumerate() {
            let (top, bottom) = self.update((f_top[i], f_bottom[i]), (o_top[i], o_bottom[i]));
            (*out.0, *out.1) = if RIGHTWARD { top.deinterleave(bottom) } else { top.interleave(bottom) };
        }
    }
}

/// In each half of a column, puts the even rows before the odd ones.
#[inline(always)]
pub fn unshuffle<S: Simd, V: Lanes<S>>(column: &[V], out: &mut [V]) {
    let half = out.len() / 2;
    for (rows, out) in column.chunks(half).zip(out.chunks_mut(half)) {
        let (even, odd) = out.split_at_mut(half / 2);
        for (pair, even, odd) in izip!(rows.as_chunks::<2>().0, even, odd) {
            (*even, *odd) = pair[0].deinterleave(pair[1]);
        }
    }
}

/// Half of each message, rounded towards zero.
#[inline(always)]
pub fn half<S: Simd, V: Lanes<S>>(messages: V) -> V {
    let zero = V::all(messages.token(), 0);
    (messages.max(zero) >> 1) - ((-messages).max(zero) >> 1)
}

/// The three bits of a processing element's parity check, as in the plain model's `decide`.
struct Beliefs<S: Simd, V: Lanes<S>> {
    left: V,
    right: V,
    lower: V,
    simd: PhantomData<S>,
}

impl<S: Simd, V: Lanes<S>> Beliefs<S, V> {
    #[inline(always)]
    fn new(r: (V, V), l: (V, V)) -> Self {
        Self { left: r.0, right: l.0, lower: r.1.saturating_add(l.1), simd: PhantomData }
    }

    /// The magnitudes are unsigned, because `lower` may be the one value whose negative a lane cannot hold.
    /// `lower` needs no saturation to the message format: it matters only where it is not the greatest.
    #[inline(always)]
    fn magnitudes(&self) -> [V::Unsigned; 3] {
        [self.left.unsigned_abs(), self.right.unsigned_abs(), self.lower.unsigned_abs()]
    }

    /// A vector whose sign bits are the decisions on the top rows.
    #[inline(always)]
    fn top(&self) -> V {
        let [left, right, lower] = self.magnitudes();
        left.simd_lt(right.min(lower)).select(self.right ^ self.lower, self.left)
    }

    #[inline(always)]
    fn bottom(&self) -> V {
        let [left, right, lower] = self.magnitudes();
        (lower.simd_le(left) & lower.simd_lt(right)).select(self.left ^ self.right, self.lower)
    }

    /// Whether two of the three are zero in some lane, which makes their median zero.
    #[inline(always)]
    fn erased(&self) -> bool {
        let [left, right, lower] = self.magnitudes();
        let median = left.min(right).max(left.max(right).min(lower));
        median.simd_eq(V::all(self.left.token(), 0).cast_unsigned()).any_true()
    }
}

#[inline(always)]
fn signs<S: Simd, V: Lanes<S>>(vector: V) -> u64 {
    vector.simd_lt(V::all(vector.token(), 0)).to_bitmask()
}

/// Decides the bits left of a stage, and says whether some bit has no evidence.
#[inline(always)]
pub fn decide<S: Simd, V: Lanes<S>>(r: &[V], l: &[V], decisions: &mut [u64]) -> bool {
    let half = decisions.len() / 2;
    let ((r_top, r_bottom), (l_top, l_bottom)) = (halves(r, half), halves(l, half));
    let mut erased = false;
    for i in 0..half {
        let beliefs = Beliefs::new((r_top[i], r_bottom[i]), (l_top[i], l_bottom[i]));
        (decisions[i], decisions[half + i]) = (signs(beliefs.top()), signs(beliefs.bottom()));
        erased |= beliefs.erased();
    }
    erased
}

/// The XOR of the decisions on every `stride`-th vector of top rows, from the `first`.
#[inline(always)]
pub fn sum_of_top_decisions<S: Simd, V: Lanes<S>>(r: &[V], l: &[V], first: usize, stride: usize) -> u64 {
    let half = r.len() / 2;
    let ((r_top, r_bottom), (l_top, l_bottom)) = (halves(r, half), halves(l, half));
    let (mut sum, mut i) = (V::all(r[0].token(), 0), first);
    while i < half {
        sum ^= Beliefs::new((r_top[i], r_bottom[i]), (l_top[i], l_bottom[i])).top();
        i += stride;
    }
    signs(sum)
}
