//! Switch settings for a Beneš network, by the looping algorithm.
//!
//! Each of the 2n - 1 stages has N/2 switches, which can exchange two positions that differ in one
//! index bit. A stage's switches are numbered by the remaining bits.

/// The index bit that a stage's switches change: from the top bit down to bit 0, and up again.
pub fn switched_bit(stages: usize, stage: usize) -> usize {
    stage.abs_diff(stages - 1)
}

/// The switch of a stage on `bit` that `position` goes through.
pub fn switch_of(position: usize, bit: usize) -> usize {
    (position >> (bit + 1) << bit) | (position & ((1 << bit) - 1))
}

/// For each stage, the switches that must cross so that output i shows input `sources[i]`.
pub fn route(sources: &[usize]) -> Vec<Vec<bool>> {
    let half = sources.len() / 2;
    if half == 1 {
        return vec![vec![sources[0] == 1]];
    }
    let mut destinations = vec![0; sources.len()];
    sources.iter().enumerate().for_each(|(output, &input)| destinations[input] = output);

    // The two signals of any outer switch go through different halves; each loop of that constraint has one free choice.
    let mut entry = vec![false; half];
    let mut exit = vec![None; half];
    let mut inner = [vec![0; half], vec![0; half]];
    for first in 0..half {
        let mut output = first;
        while exit[output % half].is_none() {
            exit[output % half] = Some(output >= half);
            let input = sources[output];
            entry[input % half] = input >= half;
            inner[0][output % half] = input % half;
            let partner = destinations[input ^ half];
            inner[1][partner % half] = input % half;
            output = partner ^ half;
        }
    }
    let middle = route(&inner[0]).into_iter().zip(route(&inner[1])).map(|(low, high)| [low, high].concat());
    [entry].into_iter().chain(middle).chain([exit.into_iter().flatten().collect()]).collect()
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand::seq::SliceRandom;

    use super::*;

    #[test]
    fn routes_any_permutation() {
        let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        for stages in (1..=10).cycle().take(100) {
            let mut data: Vec<usize> = (0..1 << stages).collect();
            let mut sources = data.clone();
            sources.shuffle(&mut random);
            for (stage, crossed) in route(&sources).iter().enumerate() {
                let bit = switched_bit(stages, stage);
                data = (0..data.len())
                    .map(|i| data[i ^ usize::from(crossed[switch_of(i, bit)]) << bit])
                    .collect();
            }
            assert_eq!(data, sources);
        }
    }
}
