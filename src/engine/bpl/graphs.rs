//! Turns the list's options into stage orders.

use itertools::Itertools;

use crate::code::Code;
use crate::error::{Result, refuse};
use crate::files;
use crate::graph::{StageOrder, bound, order_count};
use crate::spec::{Options, Source, presets};

const MAX_LIST: usize = 256;
const DEFAULT_LIST: usize = 32;

fn default_graphs(code: &Code, size: usize) -> Vec<StageOrder> {
    let searched = presets::graphs(code).unwrap_or_default();
    if searched.len() >= size {
        return searched[..size].to_vec();
    }
    searched.into_iter().chain(bound::default_list(code.frozen(), size)).unique().take(size).collect()
}

pub(super) fn resolve(options: &Options, code: &Code, warnings: &mut Vec<String>) -> Result<Vec<StageOrder>> {
    let (stages, most) = (code.stages(), order_count(code.stages()));
    match options.list {
        Some(list) if !(1..=MAX_LIST).contains(&list) => refuse!("--list {list}: use 1 to {MAX_LIST} graphs"),
        Some(list) if list > most => refuse!(
            "--list {list}: N = {} has only {stages}! = {most} graphs; use at most {most}, or --paths with --decoder scl",
            code.length()
        ),
        _ => {}
    }
    let (mut graphs, name) = match &options.graphs {
        None => return Ok(default_graphs(code, options.list.unwrap_or(DEFAULT_LIST.min(most)))),
        Some(Source::File(path)) => (files::read_graphs(path, stages, warnings)?, path.display().to_string()),
        Some(Source::Inline(graphs)) => (graphs.clone(), "the configuration".into()),
    };
    if let Some(list) = options.list {
        if list > graphs.len() {
            refuse!(
                "--list {list}: {name} has only {} graphs; lower --list or give --graphs a longer file",
                graphs.len()
            );
        }
        graphs.truncate(list);
    }
    check(&graphs, stages)?;
    Ok(graphs)
}

pub(super) fn check(graphs: &[StageOrder], stages: usize) -> Result<()> {
    if !(1..=MAX_LIST).contains(&graphs.len()) {
        refuse!("--graphs has {} rows; take 1 to {MAX_LIST} of them with --list", graphs.len());
    }
    if let Some(order) = graphs.iter().find(|order| order.stages().len() != stages) {
        refuse!(
            "--graphs: [{order}] is no order of the {stages} stages of N = {}; give a list for this length",
            1 << stages
        );
    }
    if let Some(order) = graphs.iter().duplicates().next() {
        refuse!("--graphs: [{order}] is listed twice; remove one");
    }
    Ok(())
}
