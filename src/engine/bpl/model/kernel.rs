//! The interface between the list decoder and the code that stores and updates the messages.

use std::ops::{BitAnd, BitOr, Not};

use super::Arithmetic;

pub type Message<K> = <<K as Kernel>::Arithmetic as Arithmetic>::Message;

/// Hard decisions on u, in a layout that only the kernel knows.
pub struct Decision<'a, B> {
    pub bits: &'a mut [B],
    /// Set at the frozen positions, in the same layout.
    pub frozen: &'a [B],
    /// Some bit had no evidence either way. This keeps cleared messages and an all-zero frame
    /// from passing for the all-zero codeword.
    pub erased: bool,
}

/// The messages of belief propagation on one graph of a spec's list.
///
/// Stage s lies between columns s and s + 1; column 0 is u and column n the channel. "Bottom row j"
/// is row N/2 + j of the shuffled graph, in the stage next to the channel.
pub trait Kernel: Send {
    type Arithmetic: Arithmetic;
    /// The hard decisions on one or more rows.
    type Bits: Copy
        + Default
        + Eq
        + BitAnd<Output = Self::Bits>
        + BitOr<Output = Self::Bits>
        + Not<Output = Self::Bits>;

    fn arithmetic(&self) -> &Self::Arithmetic;
    /// Clears the messages and takes up list entry `graph`. The N messages are in natural order.
    fn start(&mut self, channel: &[Message<Self>], graph: usize);
    /// Updates the R messages of stage `step` and the L messages of stage n - 1 - `step`, both from
    /// those of earlier steps. The run has `completed` iterations behind it.
    fn step(&mut self, completed: u32, step: usize);
    /// Updates the L messages of a stage alone.
    fn leftward(&mut self, stage: usize);
    /// Updates the R messages of a stage alone.
    fn rightward(&mut self, stage: usize);
    /// Decides the bits left of `stage` and carries them to u through the XOR stages.
    fn decide(&mut self, stage: usize) -> Decision<'_, Self::Bits>;
    /// The last decision, which was made at `stage`, in natural order.
    fn word(&self, stage: usize) -> Vec<u8>;
    /// The R message and the channel's message of a bottom row.
    fn bottom_row(&self, row: usize) -> (Message<Self>, Message<Self>);
    /// Replaces the channel's message of a bottom row.
    fn set_channel(&mut self, row: usize, message: Message<Self>);
    /// Halves R columns 1 to n - 2 and L columns 2 to n - 1.
    fn halve(&mut self);

    /// An iteration of a folded core: from the channel towards u, and back.
    #[inline(always)]
    fn round_trip(&mut self, stages: usize) {
        for stage in (1..stages).rev() {
            self.leftward(stage);
        }
        for stage in 0..stages - 1 {
            self.rightward(stage);
        }
    }

    /// A cheap test that saves most calls of `decide`. If it is false, the decisions at `stage` are no codeword.
    #[inline(always)]
    fn may_be_codeword(&self, _stage: usize) -> bool {
        true
    }

    /// Calls `work` with this kernel's SIMD instructions enabled. Only code that is inlined into `work` gets them.
    fn accelerated<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        work(self)
    }
}
