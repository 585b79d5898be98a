//! What to tell a user whose limits no core keeps.

use itertools::Itertools;

use super::limits::{Limit, Limits};
use super::meter::Meter;
use super::recipe::Recipe;
use super::report::Shortfall;
use super::shape::Shape;
use crate::error::Result;

pub struct Nearest {
    pub recipe: Recipe,
    pub shape: Shape,
    pub shortfalls: Vec<Shortfall>,
}

/// Finds the core that misses the fewest limits, and those by the least, and says which limits bind.
pub fn find(recipes: &[Recipe], limits: &Limits, meter: &Meter) -> Result<Nearest> {
    let mut cores = Vec::new();
    for recipe in recipes {
        meter.check_stop()?;
        cores.extend(Shape::all(recipe, limits).into_iter().map(|shape| (recipe, shape)));
    }
    let distance = |shape: &Shape| {
        let missed = limits.missed_by(shape);
        let excess: f64 = missed.iter().map(|&limit| limits.excess(limit, shape)).product();
        (missed.len(), excess, shape.area.luts)
    };
    let nearest_of = |is_eligible: &dyn Fn(&Shape) -> bool| {
        let eligible = cores.iter().filter(|(_, shape)| is_eligible(shape));
        eligible.min_by(|a, b| distance(&a.1).partial_cmp(&distance(&b.1)).expect("distances are numbers"))
    };
    let (recipe, shape) = nearest_of(&|_| true).expect("every recipe has a shape");

    let shortfall = |limit: Limit, shape: &Shape, is_enough: bool| Shortfall {
        option: limit.option().into(),
        asked: limits.asked(limit).expect("only a given limit is missed"),
        attainable: limits.value(limit, shape),
        is_enough,
    };
    let alone = |limit: Limit| {
        nearest_of(&|shape| limits.missed_by(shape) == [limit])
            .map(|(_, shape)| shortfall(limit, shape, true))
    };
    let shortfalls = match limits.missed_by(shape)[..] {
        [own] => [own]
            .into_iter()
            .chain(limits.given())
            .unique_by(|limit| limit.option())
            .filter_map(alone)
            .collect(),
        ref missed => missed.iter().map(|&limit| shortfall(limit, shape, false)).collect(),
    };
    Ok(Nearest { recipe: (*recipe).clone(), shape: shape.clone(), shortfalls })
}
