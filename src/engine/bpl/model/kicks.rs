//! Kicks. A run that is stuck pins one weakly believed code bit to the opposite value, and goes on.

use super::{Arithmetic, Kernel};
use crate::engine::bpl::BplSpec;

/// A message that replaces the channel's LLR in one bottom row of the stage next to the channel.
#[derive(Clone, Copy)]
pub struct Pin<M> {
    row: usize,
    message: M,
}

/// The kicks of one graph.
pub struct Kicks<M> {
    left: u32,
    rows: usize,
    /// Where the search for a weak row begins.
    next_row: usize,
    /// The channel's own LLR for the row that is pinned now.
    displaced: Option<Pin<M>>,
}

impl<M: Copy + Default + PartialOrd + std::ops::Neg<Output = M>> Kicks<M> {
    pub fn new(spec: &BplSpec) -> Self {
        Self { left: spec.kicks(), rows: spec.code().length() / 2, next_row: 0, displaced: None }
    }

    pub fn any_left(&self) -> bool {
        self.left > 0
    }

    /// The pin for the first row with a weak belief after the last pinned row. The search wraps around.
    pub fn pick<K: Kernel<Arithmetic: Arithmetic<Message = M>>>(&self, kernel: &K) -> Option<Pin<M>> {
        let math = kernel.arithmetic();
        (self.next_row..self.rows).chain(0..self.next_row).find_map(|row| {
            let (r, l) = kernel.bottom_row(row);
            let lower = math.add(r, l);
            let message = if lower < M::default() { math.certain() } else { -math.certain() };
            (-math.weak() < lower && lower < math.weak()).then_some(Pin { row, message })
        })
    }

    /// Spends a kick: releases the last pin, and sets `pick`.
    pub fn spend<K: Kernel<Arithmetic: Arithmetic<Message = M>>>(
        &mut self,
        kernel: &mut K,
        pick: Option<Pin<M>>,
    ) {
        self.left -= 1;
        if let Some(Pin { row, message }) = self.displaced.take() {
            kernel.set_channel(row, message);
        }
        if let Some(Pin { row, message }) = pick {
            self.displaced = Some(Pin { row, message: kernel.bottom_row(row).1 });
            self.next_row = row + 1;
            kernel.set_channel(row, message);
        }
    }
}
