//! Lists of stage orders.

use std::collections::HashMap;
use std::path::Path;

use super::GRAPHS_HEADER;
use super::input::Input;
use super::rows::{Content, Layout, Rows};
use crate::error::Result;
use crate::graph::StageOrder;

const MAX_ROWS: usize = 65536;
const REMEDY: &str = "give one stage order a line, or an .npy or .mat file";

/// Reads every stage order of a graph file. The first row shows whether stages count from 0 or from 1,
/// because an order holds every stage once.
pub fn read_graphs(path: &Path, stages: usize, warnings: &mut Vec<String>) -> Result<Vec<StageOrder>> {
    graphs_from(Input::file(path)?, stages, warnings)
}

pub fn graphs_from(input: Input, stages: usize, warnings: &mut Vec<String>) -> Result<Vec<StageOrder>> {
    let layout = Layout { content: Content::Stages, width: stages };
    let mut rows = Rows::open(input, layout, Some(GRAPHS_HEADER), REMEDY)?;
    let name = rows.name().clone();
    let (mut orders, mut seen, mut base) = (Vec::new(), HashMap::new(), None);
    while let Some(row) = rows.next()? {
        let error = |why: String| name.error_at(row.place, why);
        let base = *base.get_or_insert(usize::from(!row.values.contains(&0.0)));
        let rule = format!("a stage order holds each of {base} to {} once", stages + base - 1);
        let mut order = Vec::new();
        for &value in &row.values {
            match (0..stages).find(|stage| (stage + base) as f64 == value) {
                None => return Err(error(format!("stage {value} is out of range; {rule}"))),
                Some(stage) if order.contains(&stage) => {
                    return Err(error(format!("stage {value} is listed twice; {rule}")));
                }
                Some(stage) => order.push(stage),
            }
        }
        let order = StageOrder::try_from(order).map_err(error)?;
        if let Some(first) = seen.insert(order.clone(), row.place) {
            return Err(error(format!("this order is listed twice, first at {first}; remove one")));
        }
        if orders.len() == MAX_ROWS {
            return Err(error(format!("the file has more than {MAX_ROWS} orders; keep the first ones")));
        }
        orders.push(order);
    }
    if orders.is_empty() {
        return Err(name.error(format_args!("the file holds no stage order; {REMEDY}")));
    }
    warnings.extend(rows.take_warnings());
    Ok(orders)
}
