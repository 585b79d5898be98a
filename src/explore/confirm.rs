//! Settles a design's Eb/N0 on frames that the search did not see.

use super::front::{Offer, STEPS_PER_DB, step_from};
use super::meter::{Meter, Sample};
use super::race::Entrant;
use super::request::Link;
use crate::config::Config;
use crate::core::{Area, CoreSpec};
use crate::error::Result;
use crate::results::{Buffer, Tally};
use crate::simulation::Target;

const MOST_ATTEMPTS: usize = 10;

/// A core that kept the error rate and the throughput at this Eb/N0.
pub struct Confirmed {
    pub config: Config,
    pub core: CoreSpec,
    pub area: Area,
    pub ebn0_db: f64,
    pub tally: Tally,
}

/// Simulates the design where the search expects it to pass. It moves up after a failure, and down if the
/// design passed by far. Each Eb/N0 has frames of its own. `None` if the design never passes.
pub fn confirm(entrant: &Entrant, offer: Offer, link: &Link, meter: &mut Meter) -> Result<Option<Confirmed>> {
    let (recipe, shape, limits) = (&entrant.recipe, &entrant.shapes[offer.shape], &link.limits);
    let mut config = shape.config(recipe);
    config.core.clock_period = Some((1e6 / limits.clock_mhz).round() / 1e3);
    let core = config.core_spec()?;
    let is_paced = limits.pace(shape).is_some();
    let holds = |tally: &Tally| {
        let has_buffer = |interval| matches!(tally.buffer_at(interval), Some(Buffer(Some(_))));
        tally.block_errors <= link.errors && limits.interval().filter(|_| is_paced).is_none_or(has_buffer)
    };
    let target =
        Target { frames: Some(link.confirming_frames()), errors: Some(link.errors + 1), noise_frames: 0 };

    // The search tried the throughput only at every second step.
    let for_errors = entrant.crossing.map_or(i32::MIN, |crossing| step_from(crossing.ebn0_db));
    let mut step = for_errors.max(step_from(offer.ebn0_db) - 1);
    let mut too_low = if step > for_errors { step - 1 } else { i32::MIN };
    let (mut curve, mut passed) = (entrant.curve.clone(), None);
    for attempt in 0..MOST_ATTEMPTS {
        let ebn0_db = f64::from(step) / STEPS_PER_DB;
        let shapes = std::slice::from_ref(shape);
        let is_fast =
            !is_paced || meter.first_in_pace(recipe, shapes, limits, ebn0_db, Sample::THOROUGH)?.is_some();
        let tally = is_fast.then(|| meter.simulate(&core, ebn0_db, target)).transpose()?;
        tally.iter().for_each(|tally| curve.add(ebn0_db, tally.block_errors, tally.frames));
        let least_move = match tally.filter(holds) {
            Some(tally) => {
                let is_close = tally.bler().is_some_and(|rate| rate.high >= link.bler / 2.0);
                passed = Some((step, tally));
                if is_close {
                    break;
                }
                1
            }
            None => {
                too_low = step;
                // The mean cycles may fall very slowly, so repeated failures take longer strides.
                1 << attempt.saturating_sub(2)
            }
        };
        let Some(aim) = curve.aim(link.aimed_bler()) else { break };
        step = step_from(aim).max(too_low + least_move);
        if passed.as_ref().is_some_and(|(passed, _)| step >= *passed) {
            break;
        }
    }
    Ok(passed.map(|(step, tally)| Confirmed {
        config,
        core,
        area: shape.area,
        ebn0_db: f64::from(step) / STEPS_PER_DB,
        tally,
    }))
}
