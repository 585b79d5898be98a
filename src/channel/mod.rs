//! Random frames, each a function of the seed and its own number alone.

mod medium;
mod normal;

use rand::{Rng, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

pub use self::medium::Medium;
#[cfg(test)]
pub use self::medium::{Fading, Modulation};
use crate::code::Chain;
use crate::simd::vectorised;

/// Independent sequences of frames from one seed, so that nothing is measured on the frames that a search
/// saw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    Measurement = 0,
    PureNoise = 1,
    Search = 2,
    Validation = 3,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    pub payload: Vec<u8>,
    pub llrs: Vec<f32>,
}

/// A medium at one Eb/N0: BPSK over AWGN, unless [`Channel::over`] gives another.
#[derive(Clone, Copy, Debug)]
pub struct Channel {
    key: u64,
    /// 4 Ec/N0. Under BPSK over AWGN the LLR of a zero is normal, with this mean and twice this variance.
    mean: f32,
    medium: Medium,
}

impl Channel {
    /// `rate` is the one that Eb/N0 refers to.
    pub fn new(rate: f64, ebn0_db: f64, seed: u64, stream: Stream) -> Self {
        let parts = [seed, (ebn0_db * 1e6).round() as i64 as u64, stream as u64];
        Self {
            key: parts.iter().fold(0, |key, part| SplitMix64::seed_from_u64(key ^ part).next_u64()),
            mean: (4.0 * rate * libm::pow(10.0, ebn0_db / 10.0)) as f32,
            medium: Medium::default(),
        }
    }

    pub fn over(self, medium: Medium) -> Self {
        Self { medium, ..self }
    }

    /// Frame `index`, with a random payload.
    ///
    /// Under BPSK over AWGN the noise is drawn first and takes the sign of the symbol. That leaves its
    /// distribution as it is, and lets two codes of one length meet the same pattern of errors.
    pub fn frame(&self, chain: &Chain, index: u64) -> Frame {
        let mut rng = self.rng(index);
        if !self.medium.is_plain() {
            let payload = random_bits(&mut rng, chain.payload_bits());
            let llrs = self.medium.transmit(&chain.encode(&payload), 1.0, self.n0(), &mut rng);
            return Frame { payload, llrs };
        }
        let mut llrs = self.draw(&mut rng, self.mean, chain.transmitted_bits());
        let payload = random_bits(&mut rng, chain.payload_bits());
        let bits = chain.encode(&payload);
        vectorised!(for (llr, &bit) in llrs.iter_mut().zip(&bits) {
            *llr = f32::from_bits(llr.to_bits() ^ u32::from(bit) << 31);
        });
        Frame { payload, llrs }
    }

    /// The LLRs that a receiver computes when nothing was sent.
    pub fn noise(&self, chain: &Chain, index: u64) -> Vec<f32> {
        let (rng, length) = (&mut self.rng(index), chain.transmitted_bits());
        match self.medium.is_plain() {
            true => self.draw(rng, 0.0, length),
            false => self.medium.transmit(&vec![0; length], 0.0, self.n0(), rng),
        }
    }

    /// The noise density N0, for symbols of mean energy 1.
    fn n0(&self) -> f64 {
        4.0 / f64::from(self.mean) / self.medium.modulation.bits() as f64
    }

    fn rng(&self, index: u64) -> Xoshiro256PlusPlus {
        Xoshiro256PlusPlus::seed_from_u64(self.key.wrapping_add(index))
    }

    fn draw(&self, rng: &mut Xoshiro256PlusPlus, mean: f32, count: usize) -> Vec<f32> {
        let deviation = (2.0 * self.mean).sqrt();
        let mut llrs = normal::samples(rng, count);
        vectorised!({
            let (mean, deviation) = (mean, deviation);
            llrs.iter_mut().for_each(|llr| *llr = mean + deviation * *llr);
        });
        llrs
    }
}

fn random_bits(rng: &mut impl Rng, count: usize) -> Vec<u8> {
    let mut bits = vec![0; count];
    rng.fill_bytes(&mut bits);
    bits.iter_mut().for_each(|bit| *bit >>= 7);
    bits
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::{Code, Crc};

    #[test]
    fn uncoded_bits_err_as_theory_says() {
        let chain = Chain::plain(Code::with_crc(&[false; 1024], Crc::NONE));
        let channel = Channel::new(1.0, 4.0, 1, Stream::Measurement);
        let (mut errors, mut ones, mut sum) = (0, 0, 0.0);
        for frame in (0..1000).map(|index| channel.frame(&chain, index)) {
            ones += frame.payload.iter().filter(|&&bit| bit == 1).count();
            for (llr, bit) in frame.llrs.iter().zip(chain.encode(&frame.payload)) {
                errors += usize::from(u8::from(*llr < 0.0) != bit);
                sum += f64::from(if bit == 0 { *llr } else { -llr });
            }
        }
        // Q(sqrt(2 Eb/N0)) = 0.0125 of 1,024,000 bits; the margins are four standard deviations.
        assert!(errors.abs_diff(12_801) < 450, "{errors}");
        assert!(ones.abs_diff(512_000) < 2030, "{ones}");
        assert!((sum / 1_024_000.0 - 10.0475).abs() < 0.018, "{sum}");
    }

    #[test]
    fn every_seed_point_stream_and_index_has_its_own_frame() {
        let chain = Chain::plain(Code::with_crc(&[false; 64], Crc::NONE));
        let payload =
            |ebn0, seed, stream, index| Channel::new(1.0, ebn0, seed, stream).frame(&chain, index).payload;
        let first = payload(1.0, 1, Stream::Measurement, 1);
        assert_eq!(first, payload(1.0, 1, Stream::Measurement, 1));
        assert_ne!(first, payload(1.5, 1, Stream::Measurement, 1));
        assert_ne!(first, payload(1.0, 2, Stream::Measurement, 0));
        assert_ne!(first, payload(1.0, 1, Stream::Search, 1));
        assert_ne!(first, payload(1.0, 1, Stream::Measurement, 2));
    }
}
