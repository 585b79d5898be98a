//! Follows the error-rate curves of many recipes downwards, and drops each as soon as it cannot win.
//!
//! A low error rate costs many frames, so every recipe is first measured at a high one, from which its curve is
//! extrapolated. A recipe goes on to the next rate only while no core of its size is clearly better.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::front::{self, Offer};
use super::limits::Limits;
use super::meter::{Meter, Sample};
use super::recipe::{Choice, Recipe};
use super::request::Link;
use super::shape::Shape;
use crate::error::Result;
use crate::simulation::{Crossing, Waterfall};

/// The search stops at this multiple of the wanted error rate, where a point costs little beside a confirmation.
const LAST_LEVEL: f64 = 8.0;
/// An error rate as high as this is cheap enough to be measured itself.
const CHEAP_BLER: f64 = 0.01;
/// The throughput is tried at each tenth of a dB up to this many above the error rate's Eb/N0, and then at
/// every fifth tenth up to the second number.
const FINE_TENTHS: i32 = 10;
const MOST_TENTHS: i32 = 120;

/// A recipe, with the shapes that may fit and what is known of it so far.
pub struct Entrant {
    pub recipe: Recipe,
    family: usize,
    /// Smallest first. There is at least one.
    pub shapes: Vec<Shape>,
    pub curve: Waterfall,
    /// Where the curve is expected to reach the wanted error rate.
    pub crossing: Option<Crossing>,
    /// How many levels of error rate the curve has come down.
    depth: usize,
    /// By tenths of a dB, the first shape that keeps the throughput there.
    in_pace: BTreeMap<i32, Option<usize>>,
}

pub struct Race<'a> {
    link: &'a Link,
    levels: Vec<f64>,
    pub entrants: Vec<Entrant>,
    pub offers: Vec<Offer>,
}

impl<'a> Race<'a> {
    pub fn new(link: &'a Link) -> Self {
        let levels = Waterfall::levels((LAST_LEVEL * link.bler).min(link.bler.max(CHEAP_BLER)));
        Self { link, levels, entrants: Vec::new(), offers: Vec::new() }
    }

    /// Adds a recipe, unless it has no `shapes`. A variant names the `family` of the entrant that it came from.
    pub fn enter(&mut self, recipe: Recipe, shapes: Vec<Shape>, family: Option<usize>) {
        let curve = Waterfall::new(recipe.spec.chain().rate(), self.link.sampling.medium);
        let (family, in_pace) = (family.unwrap_or(self.entrants.len()), BTreeMap::new());
        if !shapes.is_empty() {
            self.entrants.push(Entrant { recipe, family, shapes, curve, crossing: None, depth: 0, in_pace });
        }
    }

    /// Adds the variants in `choice` of the recipes that now lead.
    pub fn vary(&mut self, choice: Choice, meter: &Meter) -> Result<()> {
        for leader in self.leaders().iter().map(|offer| offer.entrant).unique() {
            for recipe in self.entrants[leader].recipe.variants(choice, self.link) {
                meter.check_stop()?;
                if self.entrants.iter().all(|entrant| entrant.recipe.digest != recipe.digest) {
                    let shapes = Shape::fitting(&recipe, &self.link.limits);
                    self.enter(recipe, shapes, Some(self.entrants[leader].family));
                }
            }
        }
        Ok(())
    }

    /// The designs that are worth confirming, best first.
    pub fn leaders(&self) -> Vec<Offer> {
        front::shortlist(&self.offers, self.link.designs)
    }

    /// Simulates until every recipe that can still win has come down to the last level.
    pub fn run(&mut self, meter: &mut Meter) -> Result<()> {
        let mut spent = 0.0;
        // Each level takes several times the frames of the one before.
        let cost = |depth: usize| 3f64.powi(depth as i32);
        loop {
            let open = (0..self.entrants.len()).filter(|&index| self.is_open(index)).collect_vec();
            let Some(&next) = open.iter().min_by_key(|&&index| self.entrants[index].depth) else {
                return Ok(());
            };
            let depths = open.iter().flat_map(|&index| self.entrants[index].depth..self.levels.len());
            meter.reporter.advance(spent / (spent + depths.map(cost).sum::<f64>()));
            spent += cost(self.entrants[next].depth);
            self.deepen(next, meter)?;
            // Until every recipe has a first estimate, there are too few rivals to spare any simulation.
            if self.entrants.iter().all(|entrant| entrant.depth > 0) {
                self.list_offers(meter)?;
            }
        }
    }

    /// Whether more is worth knowing of an entrant's error rate. It is not where the throughput sets the Eb/N0.
    fn is_open(&self, index: usize) -> bool {
        let Entrant { depth, crossing, .. } = self.entrants[index];
        let matters = |offer: &Offer| {
            crossing.is_some_and(|crossing| offer.ebn0_db <= crossing.ebn0_db + crossing.doubt_db)
                && !front::is_beaten(&self.offers, offer, offer.least_db)
        };
        depth == 0
            || (depth < self.levels.len()
                && self.offers.iter().filter(|offer| offer.entrant == index).any(matters))
    }

    fn deepen(&mut self, index: usize, meter: &mut Meter) -> Result<()> {
        let Entrant { recipe, curve, crossing, depth, .. } = &mut self.entrants[index];
        let (level, errors) = (self.levels[*depth], self.link.errors);
        let most_frames = (1.5 * errors as f64 / level) as u64;
        curve
            .descend(level, errors / 2, |ebn0_db| meter.count_errors(recipe, ebn0_db, errors, most_frames))?;
        (*crossing, *depth) = (curve.crossing(self.link.aimed_bler()), *depth + 1);
        Ok(())
    }

    /// Works out what each entrant offers. Small ones come first, as they may spare the others some simulations.
    fn list_offers(&mut self, meter: &mut Meter) -> Result<()> {
        self.offers.clear();
        let by_size =
            self.entrants.iter_mut().enumerate().sorted_by_key(|(_, entrant)| entrant.shapes[0].area.luts);
        for (index, entrant) in by_size {
            entrant.add_offers(index, &self.link.limits, &mut self.offers, meter)?;
        }
        Ok(())
    }
}

impl Entrant {
    /// Adds the smallest shape that keeps the throughput where the error rate is reached. A higher Eb/N0 needs
    /// fewer iterations and retries, so each smaller shape that keeps it there is added too.
    fn add_offers(
        &mut self,
        index: usize,
        limits: &Limits,
        offers: &mut Vec<Offer>,
        meter: &mut Meter,
    ) -> Result<()> {
        let Some(Crossing { ebn0_db, doubt_db }) = self.crossing else { return Ok(()) };
        let offer = |shape: usize, paced_db: f64| Offer {
            entrant: index,
            shape,
            family: self.family,
            luts: self.shapes[shape].area.luts,
            ebn0_db: ebn0_db.max(paced_db),
            least_db: if paced_db > ebn0_db { paced_db } else { ebn0_db - doubt_db },
        };
        // Only the last shape can be fast enough on any input.
        let mut smallest = self.shapes.len();
        if limits.pace(&self.shapes[smallest - 1]).is_none() {
            smallest -= 1;
            offers.push(offer(smallest, f64::MIN));
        }
        let first = (10.0 * ebn0_db).floor() as i32;
        for tenth in
            (first..first + MOST_TENTHS).filter(|tenth| tenth - first <= FINE_TENTHS || tenth % 5 == 0)
        {
            let paced_db = f64::from(tenth) / 10.0;
            let hope = offer(0, paced_db);
            if smallest == 0 || front::is_beaten(offers, &hope, hope.least_db) {
                break;
            }
            let found = match self.in_pace.get(&tenth) {
                Some(&found) => found,
                None => meter.first_in_pace(&self.recipe, &self.shapes, limits, paced_db, Sample::QUICK)?,
            };
            self.in_pace.insert(tenth, found);
            if let Some(shape) = found.filter(|&shape| shape < smallest) {
                smallest = shape;
                offers.push(offer(shape, paced_db));
            }
        }
        Ok(())
    }
}
