//! The numbers under one key of a JSON object, or of each object of a file of JSON lines.

use itertools::Itertools;
use serde_json::{Deserializer, Value};

use super::input::Input;
use super::text;
use crate::error::Result;

const ADVICE: &str = ". If the file holds more than one list, choose a key as FILE.json:KEY";

/// The text to read numbers from: the value of the key in `FILE.json:KEY`, or else the whole file.
pub(super) fn text(mut input: Input) -> Result<Input> {
    const NO_KEYS: &str =
        "this is no JSON object, and no MAT-file of version 6 or 7; leave out the name after the colon";
    match (is_object(&mut input)?, input.variable.clone()) {
        (true, Some(key)) => return select(input, &key),
        (false, Some(_)) => return Err(input.name.error(NO_KEYS)),
        (true, None) => input.name.advice = ADVICE,
        (false, None) => {}
    }
    Ok(input)
}

/// Whether the text begins as a JSON object does.
fn is_object(input: &mut Input) -> Result<bool> {
    let marks = |seen: &[u8]| seen.iter().copied().filter(u8::is_ascii_graphic).collect_vec();
    let start = input.look(|seen| seen.len() < 64 && matches!(marks(seen)[..], [] | [b'{']))?;
    Ok(marks(&start) == b"{\"")
}

/// Gives the value of `key` in each object as a line of text. `a.b` names the key `b` inside the object `a`.
fn select(input: Input, key: &str) -> Result<Input> {
    let name = input.name.clone();
    let mut selected = String::new();
    for object in Deserializer::from_str(&text::read_all(input, text::MAX_LONG_TEXT)?).into_iter::<Value>() {
        let object = object.map_err(|why| name.error(format_args!("{why}; correct the JSON")))?;
        let nested = || key.split('.').try_fold(&object, |outer, key| outer.get(key));
        let Some(value) = object.get(key).or_else(nested) else {
            let keys = object.as_object().into_iter().flat_map(|object| object.keys()).take(20);
            let keys = keys.map(|key| format!("`{}`", key.escape_debug())).join(", ");
            return Err(name.error(format_args!("no such key; the file has {keys}")));
        };
        // Rows get a line each, as the length of a line is limited.
        selected += &(value.to_string().replace("],", "],\n") + "\n");
    }
    Ok(Input::bytes(&name.to_string(), selected))
}
