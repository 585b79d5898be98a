//! Where the rows of one stage of one graph lie in vectors.

use crate::graph::StageOrder;

/// For each bit of a lane's number, the lanes in which it is 0.
const TOP_LANES: [u64; 6] = [
    0x5555_5555_5555_5555,
    0x3333_3333_3333_3333,
    0x0F0F_0F0F_0F0F_0F0F,
    0x00FF_00FF_00FF_00FF,
    0x0000_FFFF_0000_FFFF,
    0x0000_0000_FFFF_FFFF,
];

/// A row's index has one bit for each stage, and a layout splits these bits into the number of a vector and
/// the number of a lane. The layout's own stage has the highest bit of the vector's number. The other stages
/// near u have the rest of that number, and those near the channel have the lane's. Within each number, the
/// stages after this one have the lowest bits, and those before it the highest.
pub struct Layout {
    /// A row's position in natural order is the sum of its vector's entry and its lane's.
    pub vector_positions: Vec<usize>,
    pub lane_positions: Vec<usize>,
    /// The frozen mask: one entry for each vector, with a bit for each lane.
    pub frozen: Vec<u64>,
    /// `TOP_LANES` for the lane bits that are stages before this one, and else zero.
    lane_stages: [u64; 6],
    /// The lowest bit of a vector's number that is a stage before this one.
    first_vector_stage: usize,
}

impl Layout {
    pub fn new(order: &StageOrder, stage: usize, lanes: usize, frozen: &[bool]) -> Self {
        let (lane_bits, last) = (lanes.ilog2() as usize, order.stages().len() - 1);
        let (later, vector_bits) = (last - stage, last - lane_bits);
        let mut others = order.stages().to_vec();
        let own = others.remove(stage);
        let (of_vector, of_lane) = others.split_at_mut(vector_bits);
        of_vector.rotate_left(stage.min(vector_bits));
        of_lane.rotate_left(stage.saturating_sub(vector_bits));
        let (lane_positions, vector_positions) =
            (positions(of_lane), positions(&[of_vector, &[own][..]].concat()));
        let mask = |base: &usize| {
            lane_positions.iter().rev().fold(0, |mask, offset| mask << 1 | u64::from(frozen[base + offset]))
        };
        Self {
            frozen: vector_positions.iter().map(mask).collect(),
            vector_positions,
            lane_positions,
            lane_stages: std::array::from_fn(|bit| {
                if (later..lane_bits).contains(&bit) { TOP_LANES[bit] } else { 0 }
            }),
            first_vector_stage: later.saturating_sub(lane_bits),
        }
    }

    /// The distance between the vectors of top rows that the XOR stages add together.
    #[inline(always)]
    pub fn vector_stride(&self) -> usize {
        1 << self.first_vector_stage
    }

    #[inline(always)]
    pub fn carry_within_vector(&self, mut bits: u64) -> u64 {
        for (bit, top_lanes) in self.lane_stages.iter().enumerate() {
            bits ^= bits >> (1 << bit) & top_lanes;
        }
        bits
    }

    /// Applies the XOR stages before this one, in any order, as they commute.
    #[inline(always)]
    pub fn carry_to_u(&self, decisions: &mut [u64]) {
        let mut distance = self.vector_stride();
        while distance < decisions.len() / 2 {
            for pair in decisions.chunks_exact_mut(2 * distance) {
                let (top, bottom) = pair.split_at_mut(distance);
                top.iter_mut().zip(bottom).for_each(|(top, bottom)| *top ^= *bottom);
            }
            distance *= 2;
        }
        for bits in decisions {
            *bits = self.carry_within_vector(*bits);
        }
    }

    /// The word in natural order.
    #[inline(always)]
    pub fn recover(&self, u: &[u64]) -> Vec<u8> {
        let lane_positions = self.lane_positions.as_slice();
        let mut word = vec![0; u.len() * lane_positions.len()];
        for (&(mut bits), base) in u.iter().zip(&self.vector_positions) {
            let rows = &mut word[*base..];
            while bits != 0 {
                rows[lane_positions[bits.trailing_zeros() as usize]] = 1;
                bits &= bits - 1;
            }
        }
        word
    }
}

/// For each number of `stages.len()` bits, the position whose bit `stages[j]` is its bit j.
fn positions(stages: &[usize]) -> Vec<usize> {
    stages.iter().fold(vec![0], |mut positions, stage| {
        let half = positions.len();
        positions.extend_from_within(..);
        positions[half..].iter_mut().for_each(|position| *position |= 1 << stage);
        positions
    })
}
