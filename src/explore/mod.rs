//! Searches the cores for a link, and reports those that no other beats in both Eb/N0 and size.
//!
//! A `recipe` is a code with a decoder, and each has several hardware `shape`s. The size and the worst cycles of
//! a shape need no simulation, so the `limits` thin them out first. The `race` then estimates the Eb/N0 of those
//! that are left, `front` picks the leaders, and `confirm` measures each of these on new frames.

mod confirm;
mod duration;
mod folder;
mod front;
mod journal;
mod limits;
mod meter;
mod nearest;
mod plot;
mod race;
mod recipe;
mod report;
mod request;
mod shape;

use std::ops::Range;
use std::path::Path;
use std::sync::atomic::AtomicBool;

use itertools::Itertools;

use self::confirm::{Confirmed, confirm};
pub use self::folder::PICTURE;
use self::front::Offer;
use self::journal::Journal;
use self::meter::{Meter, Reporter};
use self::race::Race;
use self::recipe::{Choice, Recipe};
pub use self::report::{Design, Exploration, Progress, Shortfall, decimals};
use self::request::Link;
pub use self::request::Request;
use self::shape::Shape;
use crate::error::{Error, Result};
use crate::package::FalseAlarms;

// The parts of the whole work that the stages take.
const COMPARING: Range<f64> = 0.0..0.15;
const VARYING: Range<f64> = 0.15..0.5;
const CONFIRMING: Range<f64> = 0.5..1.0;

/// What the search and the confirmations found.
struct Findings {
    /// Best first. There is at least one.
    cores: Vec<Confirmed>,
    offers: Vec<Offer>,
    shortfalls: Vec<Shortfall>,
}

/// Does what [`crate::explore()`] describes.
pub fn run(
    request: &Request,
    out: Option<&Path>,
    stop: &AtomicBool,
    listener: &mut (dyn FnMut(&Progress) + Send),
) -> Result<Exploration> {
    let link = &Link::new(request)?;
    let starters = Recipe::starters(link)?;
    duration::check(link, starters.iter().map(|recipe| &recipe.spec))?;
    out.map_or(Ok(()), |out| folder::prepare(out, link.designs))?;

    let (journal, reporter) = (Journal::open(out)?, Reporter::new(listener));
    let mut meter = Meter { sampling: link.sampling, journal, reporter, stop };
    let findings = search(link, starters, &mut meter);
    meter.journal.save()?;
    let Findings { cores, offers, shortfalls } = findings?;

    let mut designs = cores.iter().map(|core| Design::new(core, link, shortfalls.is_empty())).collect_vec();
    let mut warnings = cores.iter().flat_map(warnings_of).unique().collect_vec();
    if let Some(out) = out {
        let picture = plot::svg(&designs, &offers, link)?;
        warnings.extend(folder::write(out, &mut designs, &cores, picture)?);
    }
    Ok(Exploration { designs, shortfalls, warnings })
}

fn search(link: &Link, starters: Vec<Recipe>, meter: &mut Meter) -> Result<Findings> {
    meter.reporter.begin("comparing decoders".into(), COMPARING);
    let (mut race, mut unfit) = (Race::new(link), Vec::new());
    for starter in starters {
        meter.check_stop()?;
        let narrower = std::iter::once_with(|| starter.narrower()).flatten();
        for recipe in [starter.clone()].into_iter().chain(narrower) {
            match Shape::fitting(&recipe, &link.limits) {
                shapes if shapes.is_empty() => unfit.push(recipe),
                shapes => {
                    race.enter(recipe, shapes, None);
                    break;
                }
            }
        }
    }
    if race.entrants.is_empty() {
        return measure_nearest(link, &unfit, meter);
    }
    race.run(meter)?;
    for (index, choice) in Choice::ALL.into_iter().enumerate() {
        meter.reporter.begin(format!("comparing {choice}"), part(VARYING, index, Choice::ALL.len()));
        race.vary(choice, meter)?;
        race.run(meter)?;
    }
    Ok(Findings { cores: confirm_leaders(&race, link, meter)?, offers: race.offers, shortfalls: Vec::new() })
}

/// Finds the Eb/N0 of the core that comes nearest to the limits, under those limits that it keeps.
fn measure_nearest(link: &Link, recipes: &[Recipe], meter: &mut Meter) -> Result<Findings> {
    let nearest::Nearest { recipe, shape, shortfalls } = nearest::find(recipes, &link.limits, meter)?;
    let limits = link.limits.missed_by(&shape).into_iter().fold(link.limits, limits::Limits::without);
    let eased = &Link { limits, ..link.clone() };
    meter.reporter.begin("measuring the nearest design".into(), VARYING);
    let mut race = Race::new(eased);
    race.enter(recipe, vec![shape], None);
    race.run(meter)?;
    Ok(Findings { cores: confirm_leaders(&race, eased, meter)?, offers: race.offers, shortfalls })
}

/// The leaders that pass their confirmation and are then still unbeaten, best first.
fn confirm_leaders(race: &Race, link: &Link, meter: &mut Meter) -> Result<Vec<Confirmed>> {
    let (leaders, mut cores) = (race.leaders(), Vec::<Confirmed>::new());
    for (index, &offer) in leaders.iter().rev().enumerate() {
        let stage = format!("confirming design {} of {}", index + 1, leaders.len());
        meter.reporter.begin(stage, part(CONFIRMING, index, leaders.len()));
        let confirmed = confirm(&race.entrants[offer.entrant], offer, link, meter)?;
        // The cores come by rising size, so each must need less than all before it.
        cores.extend(
            confirmed.filter(|core| cores.last().is_none_or(|smaller| core.ebn0_db < smaller.ebn0_db)),
        );
    }
    if cores.is_empty() {
        let pace = if link.limits.interval().is_some() {
            " together with --mbps; ease either"
        } else {
            "; raise it"
        };
        return Err(Error::Tool(format!("no core within the limits reached --bler {:e}{pace}", link.bler)));
    }
    cores.reverse();
    Ok(cores)
}

/// Part `index` of `count` equal parts of `whole`.
fn part(whole: Range<f64>, index: usize, count: usize) -> Range<f64> {
    let at = |index: usize| whole.start + (whole.end - whole.start) * index as f64 / count as f64;
    at(index)..at(index + 1)
}

/// What generation would warn of.
fn warnings_of(confirmed: &Confirmed) -> Vec<String> {
    let (core, spec) = (&confirmed.core, confirmed.core.spec());
    let clocks = spec.engine().known_clock().zip(core.clock_period());
    let clock = clocks.filter(|(known, period)| *period < known.period_ns).map(|(known, _)| {
        format!(
            "--clock-mhz is above the {:.0} MHz that the engine {} is known to reach; `polargen synth` times a core",
            1e3 / known.period_ns,
            spec.engine().kind().title()
        )
    });
    core.warnings().into_iter().chain(FalseAlarms::new(core, spec).warning(spec)).chain(clock).collect()
}
