//! The user's limits on a core, and how far a core is from keeping them.

use super::Request;
use super::shape::Shape;
use crate::core::{Area, Fpga};

/// A core whose time varies may spend this share of its spare cycles on slow frames. The rest keeps its input
/// buffer short.
const MOST_LOAD: f64 = 0.8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Luts,
    BlockRams,
    Throughput,
    Latency,
}

impl Limit {
    const ALL: [Self; 4] = [Self::Luts, Self::BlockRams, Self::Throughput, Self::Latency];

    pub fn option(self) -> &'static str {
        match self {
            Self::Luts => "--luts",
            Self::BlockRams => "--block-rams",
            Self::Throughput => "--mbps",
            Self::Latency => "--latency-us",
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub fpga: Fpga,
    pub clock_mhz: f64,
    payload_bits: usize,
    /// Whether the throughput must hold on any input.
    is_guaranteed: bool,
    /// By [`Limit`], in the units of its option.
    asked: [Option<f64>; Limit::ALL.len()],
}

impl Limits {
    pub fn new(request: &Request) -> Self {
        Self {
            fpga: request.target,
            clock_mhz: request.clock_mhz,
            payload_bits: request.k,
            is_guaranteed: request.guaranteed,
            asked: [
                request.luts.map(|luts| luts as f64),
                request.block_rams,
                request.mbps,
                request.latency_us,
            ],
        }
    }

    pub fn asked(&self, limit: Limit) -> Option<f64> {
        self.asked[limit as usize]
    }

    pub fn given(&self) -> impl Iterator<Item = Limit> {
        Limit::ALL.into_iter().filter(|&limit| self.asked(limit).is_some())
    }

    pub fn without(mut self, limit: Limit) -> Self {
        self.asked[limit as usize] = None;
        self
    }

    /// The throughput of a core that takes so many cycles for each frame.
    pub fn mbps(&self, cycles: f64) -> f64 {
        self.payload_bits as f64 * self.clock_mhz / cycles
    }

    /// The cycles from one frame's arrival to the next, if a throughput is asked for.
    pub fn interval(&self) -> Option<f64> {
        self.asked(Limit::Throughput).map(|mbps| self.payload_bits as f64 * self.clock_mhz / mbps)
    }

    /// What a core offers for a limit. A throughput that need not be guaranteed is that on a clean channel.
    pub fn value(&self, limit: Limit, shape: &Shape) -> f64 {
        match limit {
            Limit::Luts => shape.area.luts as f64,
            Limit::BlockRams => shape.area.block_rams,
            Limit::Throughput if self.is_guaranteed => self.mbps(shape.worst_cycles),
            Limit::Throughput => self.mbps(shape.best_cycles),
            Limit::Latency => shape.latency_cycles / self.clock_mhz,
        }
    }

    /// The factor by which a core misses a limit. It is at most 1 if the core keeps it.
    pub fn excess(&self, limit: Limit, shape: &Shape) -> f64 {
        let value = self.value(limit, shape);
        self.asked(limit).map_or(0.0, |asked| match limit {
            Limit::Luts | Limit::Latency => value / asked,
            Limit::BlockRams => (value + 1.0) / (asked + 1.0),
            Limit::Throughput => asked / value,
        })
    }

    pub fn missed_by(&self, shape: &Shape) -> Vec<Limit> {
        self.given().filter(|&limit| self.excess(limit, shape) > 1.0).collect()
    }

    pub fn has_room_for(&self, area: Area) -> bool {
        self.asked(Limit::Luts).is_none_or(|most| area.luts as f64 <= most)
            && self.asked(Limit::BlockRams).is_none_or(|most| area.block_rams <= most)
    }

    /// The most cycles that a frame may take on average. `None` if the core is fast enough on any input.
    pub fn pace(&self, shape: &Shape) -> Option<f64> {
        let interval = self.interval().filter(|&interval| shape.worst_cycles > interval)?;
        Some(shape.best_cycles + MOST_LOAD * (interval - shape.best_cycles))
    }
}
