//! The few facts that the flow needs from a Liberty file.

use std::collections::BTreeMap;
use std::iter::Peekable;

/// One standard cell.
#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub area: f64,
    pub flip_flop: bool,
    pub inputs: Vec<String>,
    /// Each output pin and its function.
    pub outputs: Vec<(String, String)>,
    capacitances: BTreeMap<String, f64>,
    excluded: bool,
}

#[derive(Clone, Debug)]
pub struct Library {
    pub cells: BTreeMap<String, Cell>,
    /// The area of the smallest two-input NAND: one gate equivalent.
    pub nand_area: f64,
    nand_capacitance: Option<f64>,
    /// The buffer that drives long nets: the largest within twice the smallest one's area.
    pub buffer: String,
}

impl Library {
    /// The error says what the library lacks.
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        let cells = cells(text);
        let with_table = |inputs: usize, table: u8| {
            cells
                .iter()
                .filter(move |(_, cell)| cell.inputs.len() == inputs && cell.truth_table() == Some(table))
        };
        let smallest = |inputs, table| {
            with_table(inputs, table).map(|(_, cell)| cell).min_by(|a, b| a.area.total_cmp(&b.area))
        };
        let nand = smallest(2, 0b0111).ok_or("two-input NAND")?;
        let (nand_area, nand_capacitance) = (nand.area, nand.capacitances.get(&nand.inputs[0]).copied());
        let most = 2.0 * smallest(1, 0b1010).ok_or("buffer")?.area;
        let buffers = with_table(1, 0b1010).filter(|(_, cell)| cell.area <= most);
        let buffer = buffers.max_by(|a, b| a.1.area.total_cmp(&b.1.area)).ok_or("buffer")?.0.clone();
        cells.values().find(|cell| cell.flip_flop).ok_or("flip-flop")?;
        Ok(Self { cells, nand_area, nand_capacitance, buffer })
    }

    /// The capacitance of a pin, in inputs of the smallest NAND; 1 if the library does not say.
    pub fn load(&self, cell: &str, pin: &str) -> f64 {
        self.cells[cell]
            .capacitances
            .get(pin)
            .zip(self.nand_capacitance)
            .map_or(1.0, |(pin, nand)| pin / nand)
    }
}

impl Cell {
    /// For a usable gate of up to two inputs: bit i is its output when the inputs count i.
    fn truth_table(&self) -> Option<u8> {
        let [(_, function)] = self.outputs.as_slice() else { return None };
        if self.excluded || self.area <= 0.0 {
            return None;
        }
        let mut terms = tokens(function, "!'&*|+^()").peekable();
        let table = self.sum(&mut terms)?;
        terms.next().is_none().then_some(table & 0xF)
    }

    fn sum<'a>(&self, terms: &mut Peekable<impl Iterator<Item = &'a str>>) -> Option<u8> {
        let mut sum = 0;
        let mut product = self.factor(terms)?;
        loop {
            match terms.peek() {
                None | Some(&")") => return Some(sum | product),
                Some(&"|" | &"+") => {
                    terms.next();
                    sum |= std::mem::replace(&mut product, self.factor(terms)?);
                }
                Some(_) => {
                    terms.next_if(|&term| term == "&" || term == "*");
                    product &= self.factor(terms)?;
                }
            }
        }
    }

    fn factor<'a>(&self, terms: &mut Peekable<impl Iterator<Item = &'a str>>) -> Option<u8> {
        let value = match terms.next()? {
            "!" => !self.factor(terms)?,
            "(" => self.sum(terms).filter(|_| terms.next().is_some())?,
            pin => *[0b1010, 0b1100].get(self.inputs.iter().position(|input| input == pin)?)?,
        };
        Some(if terms.next_if_eq(&"'").is_some() { !value } else { value })
    }
}

/// Words, quoted strings without their quotes, and each of `marks`. Comments are dropped.
fn tokens<'a>(mut text: &'a str, marks: &'a str) -> impl Iterator<Item = &'a str> {
    std::iter::from_fn(move || {
        let blank = |c: char| c.is_whitespace() || c == '\\';
        text = text.trim_start_matches(blank);
        while let Some(comment) = text.strip_prefix("/*") {
            text = comment.split_once("*/")?.1.trim_start_matches(blank);
        }
        let (token, rest) = match text.chars().next()? {
            '"' => text[1..].split_once('"')?,
            mark if marks.contains(mark) => text.split_at(1),
            _ => text.split_at(text.find(|c| blank(c) || marks.contains(c)).unwrap_or(text.len())),
        };
        text = rest;
        Some(token)
    })
}

fn cells(text: &str) -> BTreeMap<String, Cell> {
    let words: Vec<&str> = tokens(text, "(){}:;").collect();
    let mut cells: BTreeMap<String, Cell> = BTreeMap::new();
    // The kind and name of each open group.
    let mut groups: Vec<(&str, &str)> = Vec::new();
    let mut header = ("", "");
    for window in words.windows(3) {
        match *window {
            [kind, "(", name] => header = (kind, name),
            ["{", ..] => groups.push(header),
            ["}", ..] => drop(groups.pop()),
            [key, ":", value] => {
                let [_, ("cell", name), inner @ ..] = groups.as_slice() else { continue };
                let cell = cells.entry((*name).into()).or_default();
                match (inner, key, value) {
                    ([], "area", _) => cell.area = value.parse().unwrap_or(0.0),
                    ([], "dont_use" | "is_isolation_cell" | "is_level_shifter", "true")
                    | (_, "three_state", _) => cell.excluded = true,
                    ([("ff", _)], ..) => cell.flip_flop = true,
                    ([("pin", pin)], "direction", "input") => cell.inputs.push((*pin).into()),
                    ([("pin", pin)], "function", _) => cell.outputs.push(((*pin).into(), value.into())),
                    ([("pin", pin)], "capacitance", _) => {
                        cell.capacitances.extend(
                            value.parse().ok().filter(|&c: &f64| c > 0.0).map(|c| ((*pin).into(), c)),
                        );
                    }
                    _ => {}
                }
            }
            _ => {}
        }
    }
    cells
}

#[cfg(test)]
mod tests {
    use super::*;

    fn gate(name: &str, area: f64, inputs: &[&str], function: &str) -> String {
        let pins: String =
            inputs.iter().map(|pin| format!("pin (\"{pin}\") {{ direction : \"input\"; }}\n")).collect();
        format!(
            "cell ({name}) {{ /* area : 9; */ area : {area}; {pins} pin(Y) {{ direction : output; function : \"{function}\"; }} }}\n"
        )
    }

    #[test]
    fn finds_gates_by_function_in_any_notation() {
        for nand in ["(!(A B))", "!(A & B)", "(!A) | (!B)", "A' + B'", "(A*B)'"] {
            let cells = [
                gate("NOR", 1.0, &["A", "B"], "!(A+B)"),
                gate("XOR", 1.0, &["A", "B"], "A^B"),
                gate("N2", 3.0, &["A", "B"], nand),
                gate("N4", 5.0, &["A", "B"], nand),
                gate("INV", 1.0, &["A"], "!A"),
                gate("B1", 2.0, &["A"], "A"),
                gate("B4", 4.0, &["A"], "(A)"),
                gate("B16", 9.0, &["A"], "A"),
                "cell (DFF) { area : 8; ff (IQ, IQN) { next_state : \"D\"; } }".into(),
            ];
            let library = Library::parse(&format!("library (x) {{ {} }}\n", cells.concat())).unwrap();
            assert_eq!((library.nand_area, library.buffer.as_str()), (3.0, "B4"), "{nand}");
        }
    }

    #[test]
    fn says_what_is_missing() {
        assert_eq!(Library::parse("not a library").unwrap_err(), "two-input NAND");
    }
}
