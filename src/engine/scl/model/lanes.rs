//! A number for each path, in vectors of eight lanes.

use std::ops::{Add, BitAnd, BitOr, BitXor, Mul, Shl, Shr, Sub};

use fearless_simd::prelude::*;
use fearless_simd::{i16x8, u8x16};

use crate::engine::scl::MAX_PATHS;

/// The lanes of one vector.
pub const WIDTH: usize = 8;
const NUMBERS: [i16; WIDTH] = [0, 1, 2, 3, 4, 5, 6, 7];

/// [`Lanes`] in memory.
pub type Stored<const V: usize> = [[i16; WIDTH]; V];

/// `V` vectors. The lanes beyond the list's size are unused.
#[derive(Clone, Copy)]
pub struct Lanes<S: Simd, const V: usize>([i16x8<S>; V]);

/// The paths that survive a fork, from the best to the worst.
pub struct Survivors<S: Simd, const V: usize> {
    pub metrics: Lanes<S, V>,
    pub parents: Lanes<S, V>,
    /// All ones for a survivor that is its parent's second candidate.
    pub flipped: Lanes<S, V>,
}

/// `$lanes` with each `$vector`, whose number is `$at`, replaced by `$value`. With a closure or an
/// iterator, the compiler leaves the vectors in memory.
macro_rules! each {
    ($lanes:expr, |$at:pat_param, $vector:pat_param| $value:expr) => {{
        let (mut vectors, mut at) = ($lanes.0, 0);
        while at < V {
            let ($at, $vector) = (at, vectors[at]);
            vectors[at] = $value;
            at += 1;
        }
        Lanes(vectors)
    }};
}

macro_rules! operators {
    ($($name:ident $method:ident $right:ty: |$other:ident, $at:pat_param| $operand:expr;)*) => {$(
        impl<S: Simd, const V: usize> $name<$right> for Lanes<S, V> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, $other: $right) -> Self {
                each!(self, |$at, vector| $name::$method(vector, $operand))
            }
        }
    )*};
    ($($name:ident $method:ident),*) => {
        operators! {$(
            $name $method Lanes<S, V>: |other, at| other.0[at];
            $name $method i16: |other, _| other;
        )*}
    };
}

operators!(Add add, Sub sub, Mul mul, BitAnd bitand, BitOr bitor, BitXor bitxor);
operators! {
    Shl shl u32: |places, _| places;
    Shr shr u32: |places, _| places;
}

impl<S: Simd, const V: usize> Lanes<S, V> {
    #[inline(always)]
    pub fn splat(simd: S, value: i16) -> Self {
        Self([i16x8::splat(simd, value); V])
    }

    /// Each lane's own number.
    #[inline(always)]
    pub fn numbers(simd: S) -> Self {
        each!(Self::splat(simd, 0), |at, _| i16x8::simd_from(simd, NUMBERS) + (at * WIDTH) as i16)
    }

    #[inline(always)]
    pub fn load(simd: S, stored: &Stored<V>) -> Self {
        each!(Self::splat(simd, 0), |at, _| stored[at].simd_into(simd))
    }

    #[inline(always)]
    pub fn stored(self) -> Stored<V> {
        let (mut stored, mut at) = ([[0; WIDTH]; V], 0);
        while at < V {
            stored[at] = self.0[at].into();
            at += 1;
        }
        stored
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        each!(self, |at, vector| vector.min(other.0[at]))
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        each!(self, |at, vector| vector.max(other.0[at]))
    }

    #[inline(always)]
    pub fn at_most(self, limit: i16) -> Self {
        each!(self, |_, vector| vector.min(limit))
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        each!(self, |_, vector| vector.abs())
    }

    /// The least of all lanes.
    #[inline(always)]
    pub fn least(self) -> i16 {
        let (mut least, mut at) = (self.0[0], 1);
        while at < V {
            least = least.min(self.0[at]);
            at += 1;
        }
        least.reduce_min()
    }

    /// Path 0's lane.
    #[inline(always)]
    pub fn first(self) -> i16 {
        self.0[0][0]
    }

    /// All ones where the bit is set.
    #[inline(always)]
    pub fn bit(self, place: usize) -> Self {
        (self << (15 - place) as u32) >> 15
    }

    /// Two to the power of each lane, which is below eight.
    #[inline(always)]
    pub fn power_of_two(self, simd: S) -> Self {
        each!(self, |_, vector| gather([1, 2, 4, 8, 16, 32, 64, 128].simd_into(simd), vector))
    }

    /// Lane i takes lane `pointers[i]`.
    #[inline(always)]
    pub fn follow(self, pointers: Self) -> Self {
        each!(pointers, |_, pointers| {
            let places = if V > 1 { pointers & (WIDTH as i16 - 1) } else { pointers };
            let (mut taken, mut at) = (gather(self.0[0], places), 1);
            while at < V {
                taken = pointers.simd_lt((at * WIDTH) as i16).select(taken, gather(self.0[at], places));
                at += 1;
            }
            taken
        })
    }
}

impl<S: Simd, const V: usize> Survivors<S, V> {
    /// Ranks each path's two candidates by their `metrics`, which have up to 12 bits. Ties go to a first
    /// candidate, and then to the lower path. `spare` is all ones in the unused lanes.
    #[inline(always)]
    pub fn new(simd: S, metrics: [Lanes<S, V>; 2], spare: Lanes<S, V>) -> Self {
        if V > 1 {
            return Self::of_long_list(simd, metrics);
        }
        // A key has the candidate's number below its metric. It takes all 16 bits, so the top one is inverted
        // for a signed order.
        let numbers = Lanes::numbers(simd) | spare;
        let first = ((metrics[0] << 4) | numbers) ^ i16::MIN;
        let second = ((metrics[1] << 4) | numbers | 8) ^ i16::MIN;
        let best = Lanes([least_eight(simd, first.0[0], second.0[0]); V]);
        Self { metrics: ((best ^ i16::MIN) >> 4) & 0xFFF, parents: best & 7, flipped: best.bit(3) }
    }

    /// A list of several vectors has no spare lanes, and its keys need more than 16 bits.
    #[inline(always)]
    fn of_long_list(simd: S, metrics: [Lanes<S, V>; 2]) -> Self {
        let (size, stored) = (V * WIDTH, [metrics[0].stored(), metrics[1].stored()]);
        let mut keys = [0; 2 * MAX_PATHS];
        for (number, &metric) in stored.as_flattened().as_flattened().iter().enumerate() {
            keys[number] = (metric as u32) << 16 | number as u32;
        }
        keys[..2 * size].sort_unstable();
        let (mut metrics, mut numbers) = ([[0; WIDTH]; V], [[0; WIDTH]; V]);
        for (path, key) in keys[..size].iter().enumerate() {
            metrics.as_flattened_mut()[path] = (key >> 16) as i16;
            numbers.as_flattened_mut()[path] = *key as i16;
        }
        let numbers = Lanes::load(simd, &numbers);
        let (parents, flipped) = (numbers & (size as i16 - 1), numbers.bit(size.ilog2() as usize));
        Self { metrics: Lanes::load(simd, &metrics), parents, flipped }
    }
}

/// Lane i takes lane `places[i]`.
#[inline(always)]
fn gather<S: Simd>(vector: i16x8<S>, places: i16x8<S>) -> i16x8<S> {
    vector.swizzle_dyn((places * 0x0202 + 0x0100).bitcast::<u8x16<S>>())
}

/// One layer of Batcher's bitonic network, in which lane i is compared with lane i ^ `PARTNER`.
#[inline(always)]
fn exchange<S: Simd, const PARTNER: i16>(simd: S, keys: i16x8<S>) -> i16x8<S> {
    let numbers: i16x8<S> = NUMBERS.simd_into(simd);
    let others = gather(keys, numbers ^ PARTNER);
    numbers.simd_lt(numbers ^ PARTNER).select(keys.min(others), keys.max(others))
}

#[inline(always)]
fn sorted<S: Simd>(simd: S, keys: i16x8<S>) -> i16x8<S> {
    let fours = exchange::<S, 1>(simd, exchange::<S, 3>(simd, exchange::<S, 1>(simd, keys)));
    exchange::<S, 1>(simd, exchange::<S, 2>(simd, exchange::<S, 7>(simd, fours)))
}

/// The eight least keys of both vectors, in rising order.
#[inline(always)]
fn least_eight<S: Simd>(simd: S, first: i16x8<S>, second: i16x8<S>) -> i16x8<S> {
    let backwards = gather(sorted(simd, second), i16x8::simd_from(simd, NUMBERS) ^ 7);
    exchange::<S, 1>(simd, exchange::<S, 2>(simd, exchange::<S, 4>(simd, sorted(simd, first).min(backwards))))
}
