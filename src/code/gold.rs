//! The Gold sequence with which 5G NR scrambles its channels (3GPP TS 38.211, 5.2.1).

/// The steps that both shift registers take before the sequence's first bit.
pub const WARM_UP: usize = 1600;
const BITS: u32 = 31;
/// The bits of each register whose parity is its next bit.
const X1_TAPS: u32 = 0b1001;
const X2_TAPS: u32 = 0b1111;

/// The states of a shift register, from the one `skipped` steps after the warm-up. Bit 0 is its output.
fn states(seed: u32, taps: u32, skipped: usize) -> impl Iterator<Item = u32> {
    let step = move |state: &u32| Some(state >> 1 | ((state & taps).count_ones() % 2) << (BITS - 1));
    std::iter::successors(Some(seed % (1 << BITS)), step).skip(WARM_UP + skipped)
}

/// The sequence of the seed c_init, from its bit `first`.
pub fn sequence(seed: u32, first: usize) -> impl Iterator<Item = u8> {
    states(1, X1_TAPS, first).zip(states(seed, X2_TAPS, first)).map(|(x1, x2)| ((x1 ^ x2) & 1) as u8)
}

/// What hardware needs to enter the sequence at some bit, without stepping there.
#[derive(Clone, Copy, Debug)]
pub struct Shortcut {
    /// The state of the register x1 at that bit.
    pub x1: u32,
    /// The bits of the seed whose parity is the output of x2 at that bit. The same holds for each later state.
    pub x2_mask: u32,
}

impl Shortcut {
    pub fn to(first: usize) -> Self {
        let state = |seed, taps| states(seed, taps, first).next().expect("a register never stops");
        Self {
            x1: state(1, X1_TAPS),
            x2_mask: (0..BITS).map(|bit| (state(1 << bit, X2_TAPS) & 1) << bit).sum(),
        }
    }
}
