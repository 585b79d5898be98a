//! Works out the width of a Verilog expression and, if it is constant, its value.

use std::collections::HashMap;

use super::token::Cursor;

/// The binary operators, from those that bind least to those that bind most.
const LEVELS: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!=", "===", "!=="],
    &["<", "<=", ">", ">="],
    &["<<", ">>", "<<<", ">>>"],
    &["+", "-"],
    &["*", "/", "%"],
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Value {
    /// `None` for a signal, or for a constant that is too wide to matter to any width.
    pub number: Option<i64>,
    /// `None` for an unsized constant, which fits any width.
    pub width: Option<i64>,
    /// Indexing an array gives one of its words, of `width` bits.
    pub is_array: bool,
}

impl Value {
    fn signal(width: Option<i64>) -> Self {
        Self { width, ..Self::default() }
    }

    fn constant(self) -> Result<i64, String> {
        self.number.ok_or_else(|| "a width or an index is not constant".into())
    }
}

/// What the names of a module stand for.
#[derive(Clone, Default)]
pub struct Scope(pub HashMap<String, Value>);

impl Scope {
    pub fn evaluate(&self, text: &str) -> Result<Value, String> {
        let mut cursor = Cursor::new(text);
        let value = self.conditional(&mut cursor);
        match cursor.peek() {
            "" => value,
            extra => value.and(Err(format!("`{extra}` is out of place in `{text}`"))),
        }
    }

    /// The width of a range such as `N-1:0`.
    pub fn range_width(&self, range: &str) -> Result<i64, String> {
        self.selection(&mut Cursor::new(range))
    }

    fn conditional(&self, cursor: &mut Cursor) -> Result<Value, String> {
        let condition = self.binary(cursor, 0)?;
        if !cursor.accept("?") {
            return Ok(condition);
        }
        let yes = self.conditional(cursor)?;
        cursor.expect(":")?;
        let no = self.conditional(cursor)?;
        let number = condition.number.and_then(|holds| if holds != 0 { yes.number } else { no.number });
        Ok(Value { number, ..Value::signal(yes.width.max(no.width)) })
    }

    fn binary(&self, cursor: &mut Cursor, level: usize) -> Result<Value, String> {
        let Some(operators) = LEVELS.get(level) else { return self.unary(cursor) };
        let mut left = self.binary(cursor, level + 1)?;
        while operators.contains(&cursor.peek()) {
            let (operator, right) = (cursor.take(), self.binary(cursor, level + 1)?);
            let width = match operator {
                "|" | "^" | "&" | "+" | "-" | "*" | "/" | "%" => left.width.max(right.width),
                "<<" | ">>" | "<<<" | ">>>" => left.width,
                _ => Some(1),
            };
            let number = left.number.zip(right.number).and_then(|(a, b)| apply(operator, a, b));
            left = Value { number, ..Value::signal(width) };
        }
        Ok(left)
    }

    fn unary(&self, cursor: &mut Cursor) -> Result<Value, String> {
        match cursor.take() {
            "-" => self.unary(cursor).map(|value| Value { number: value.number.map(|n| -n), ..value }),
            "~" => self.unary(cursor).map(|value| Value::signal(value.width)),
            "!" | "&" | "|" | "^" => self.unary(cursor).map(|_| Value::signal(Some(1))),
            "$signed" | "$unsigned" => self.unary(cursor),
            "$clog2" => {
                let number = (self.unary(cursor)?.constant()? as u64).next_power_of_two().ilog2();
                Ok(Value { number: Some(number.into()), ..Value::default() })
            }
            "(" => self.conditional(cursor).and_then(|value| cursor.expect(")").map(|()| value)),
            "{" => self.concatenation(cursor).map(Value::signal),
            text if text.starts_with(|c: char| c.is_ascii_digit()) => Ok(literal(text)),
            name => self.reference(name, cursor),
        }
    }

    /// The width of a concatenation or a replication, whose opening brace has been taken.
    fn concatenation(&self, cursor: &mut Cursor) -> Result<Option<i64>, String> {
        let first = self.conditional(cursor)?;
        let mut width = first.width;
        if cursor.accept("{") {
            width =
                self.concatenation(cursor)?.zip(Some(first.constant()?)).map(|(each, count)| each * count);
        }
        while cursor.accept(",") {
            width = width.zip(self.conditional(cursor)?.width).map(|(a, b)| a + b);
        }
        cursor.expect("}").map(|()| width)
    }

    fn reference(&self, name: &str, cursor: &mut Cursor) -> Result<Value, String> {
        let mut value = *self.0.get(name).ok_or_else(|| format!("nothing declares or drives `{name}`"))?;
        if cursor.accept("(") {
            while !matches!((cursor.until_separator(), cursor.take()).1, ")" | "") {}
        }
        while cursor.accept("[") {
            let selected = self.selection(cursor)?;
            cursor.expect("]")?;
            value = Value::signal(if value.is_array { value.width } else { Some(selected) });
        }
        Ok(value)
    }

    /// The width of what stands between square brackets.
    fn selection(&self, cursor: &mut Cursor) -> Result<i64, String> {
        let first = self.conditional(cursor)?;
        if cursor.accept("+:") || cursor.accept("-:") {
            self.conditional(cursor)?.constant()
        } else if cursor.accept(":") {
            Ok((first.constant()? - self.conditional(cursor)?.constant()?).abs() + 1)
        } else {
            Ok(1)
        }
    }
}

fn apply(operator: &str, a: i64, b: i64) -> Option<i64> {
    match operator {
        "+" => a.checked_add(b),
        "-" => a.checked_sub(b),
        "*" => a.checked_mul(b),
        "/" => a.checked_div(b),
        "%" => a.checked_rem(b),
        "<<" => a.checked_shl(b.try_into().ok()?),
        ">>" => a.checked_shr(b.try_into().ok()?),
        "==" => Some((a == b).into()),
        "!=" => Some((a != b).into()),
        "<" => Some((a < b).into()),
        "<=" => Some((a <= b).into()),
        ">" => Some((a > b).into()),
        ">=" => Some((a >= b).into()),
        _ => None,
    }
}

/// A number such as `12` or `8'h3f`.
fn literal(text: &str) -> Value {
    let (width, based) = text.split_once('\'').unwrap_or(("", text));
    let digits = based.trim_start_matches('s');
    let (radix, digits) = match digits.split_at_checked(1) {
        Some(("b", digits)) => (2, digits),
        Some(("d", digits)) => (10, digits),
        Some(("h", digits)) => (16, digits),
        _ => (10, digits),
    };
    let number = i64::from_str_radix(&digits.replace('_', ""), radix).ok();
    Value { number, ..Value::signal(width.parse().ok()) }
}
