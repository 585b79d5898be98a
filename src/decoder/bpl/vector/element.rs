//! Columns of processing elements. All of it is inlined, so that it is compiled for the caller's
//! instruction set.

use std::marker::PhantomData;
use std::ops::Neg;

use fearless_simd::prelude::*;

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

    /// Offset min-sum. It never exceeds |a|, so `b` needs no saturation to the message format.
    #[inline(always)]
    fn check(self, a: V, b: V) -> V {
        let min_sum = a.min(b).max(-a.max(b));
        match self.offset {
            None => min_sum,
            Some(offset) => min_sum - min_sum.min(offset).max(-offset),
        }
    }

    /// Ren's equation 1, on pairs of top and bottom rows.
    #[inline(always)]
    fn update(self, forward: (V, V), opposing: (V, V)) -> (V, V) {
        let top = self.check(forward.0, forward.1.saturating_add(opposing.1));
        let bottom = self.check(forward.0, opposing.0).saturating_add(forward.1);
        (top, bottom.min(self.limit).max(-self.limit))
    }

    /// Writes the new R column in the layout of the next stage.
    #[inline(always)]
    pub fn propagate_r(self, r: &[V], l: &[V], out: &mut [V]) {
        let quarter = out.len() / 4;
        let ((r_top, r_bottom), (l_top, l_bottom)) = (halves(r, 2 * quarter), halves(l, 2 * quarter));
        for i in 0..quarter {
            let (j, k) = (2 * i, 2 * i + 1);
            let first = self.update((r_top[j], r_bottom[j]), (l_top[j], l_bottom[j]));
            let second = self.update((r_top[k], r_bottom[k]), (l_top[k], l_bottom[k]));
            (out[i], out[2 * quarter + i]) = first.0.deinterleave(second.0);
            (out[quarter + i], out[3 * quarter + i]) = first.1.deinterleave(second.1);
        }
    }

    /// Writes the new L column in the layout of the stage before.
    #[inline(always)]
    pub fn propagate_l(self, l: &[V], r: &[V], out: &mut [V]) {
        let out = out.as_chunks_mut::<2>().0;
        let ((l_top, l_bottom), (r_top, r_bottom)) = (halves(l, out.len()), halves(r, out.len()));
        for (i, pair) in out.iter_mut().enumerate() {
            let (top, bottom) = self.update((l_top[i], l_bottom[i]), (r_top[i], r_bottom[i]));
            (pair[0], pair[1]) = top.interleave(bottom);
        }
    }
}

/// Rounds towards zero.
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

    /// Unsigned, as a sum may be the one value whose negative a lane cannot hold. It needs no
    /// saturation, since it only matters where it is not the greatest.
    #[inline(always)]
    fn magnitudes(&self) -> [V::Unsigned; 3] {
        [self.left.unsigned_abs(), self.right.unsigned_abs(), self.lower.unsigned_abs()]
    }

    /// Its sign bits are the decisions on the top rows.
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

/// The XOR of the decisions on every `stride`-th vector of top rows.
#[inline(always)]
pub fn sum_of_top_decisions<S: Simd, V: Lanes<S>>(r: &[V], l: &[V], stride: usize) -> u64 {
    let half = r.len() / 2;
    let ((r_top, r_bottom), (l_top, l_bottom)) = (halves(r, half), halves(l, half));
    let (mut sum, mut i) = (V::all(r[0].token(), 0), 0);
    while i < half {
        sum ^= Beliefs::new((r_top[i], r_bottom[i]), (l_top[i], l_bottom[i])).top();
        i += stride;
    }
    signs(sum)
}
