//! Finds the declarations and the instances in the text of a module or a shared header.

use std::ops::Range;

use super::expression::{Scope, Value};
use super::instance::Instance;
use super::token::Cursor;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Input,
    Output,
    /// A wire or a register.
    Net,
    /// A parameter or a localparam.
    Constant,
    /// The variable of a loop. It counts as zero, which gives the right width to a selection such as `[i+7:i]`.
    Index,
    Function,
}

#[derive(Clone, Debug)]
pub struct Declaration {
    pub kind: Kind,
    pub name: String,
    /// What stands between the square brackets, such as `N-1:0`.
    pub range: Option<String>,
    is_array: bool,
    /// The expression that gives a constant, or the whole text of a function.
    pub value: String,
    /// The comment at the end of its line.
    pub comment: Option<String>,
    /// The lines of comment directly above it.
    pub heading: Vec<String>,
    /// The offset of its name in the source.
    pub at: usize,
}

impl Declaration {
    /// A constant without a range or a comment.
    pub fn constant(name: &str, value: impl ToString) -> Self {
        let (name, value, heading) = (name.into(), value.to_string(), Vec::new());
        Self {
            kind: Kind::Constant,
            name,
            range: None,
            is_array: false,
            value,
            comment: None,
            heading,
            at: 0,
        }
    }

    pub fn is_port(&self) -> bool {
        matches!(self.kind, Kind::Input | Kind::Output)
    }

    /// What the name stands for, where `scope` holds the names before it.
    pub fn evaluate(&self, scope: &Scope) -> Result<Value, String> {
        let declared = self.range.as_ref().map(|range| scope.range_width(range)).transpose()?;
        Ok(match self.kind {
            Kind::Constant => {
                let value = scope.evaluate(&self.value)?;
                Value { width: declared.or(value.width), ..value }
            }
            Kind::Index => Value { number: Some(0), ..Value::default() },
            _ => Value { number: None, width: declared.or(Some(1)), is_array: self.is_array },
        })
    }

    /// The range with its brackets and a space after them, or nothing.
    pub fn bracketed_range(&self) -> String {
        self.range.as_ref().map_or(String::new(), |range| format!("[{range}] "))
    }

    /// The comment as the end of a line, or nothing.
    pub fn trailing_comment(&self) -> String {
        self.comment.as_ref().map_or(String::new(), |comment| format!("  //{comment}"))
    }
}

/// What matters of a source text to its wiring.
#[derive(Default)]
pub struct Outline {
    /// Where the module's name stands. A header has none.
    pub name: Range<usize>,
    /// The offset after the module's list of ports and its semicolon.
    pub body: usize,
    /// The offset after the localparams that open the body.
    pub constants_end: usize,
    pub declarations: Vec<Declaration>,
    /// Each instance, and where it stands.
    pub instances: Vec<(Instance, Range<usize>)>,
}

impl Outline {
    pub fn of(source: &str) -> Result<Self, String> {
        let (mut outline, mut cursor) = (Self::default(), Cursor::new(source));
        while !cursor.peek().is_empty() {
            let (start, before) = (cursor.token(0).at, cursor.offset());
            if Instance::is_next(&cursor) {
                outline.instances.push((Instance::parse(&mut cursor)?, start..cursor.offset()));
                continue;
            }
            match cursor.take() {
                "module" => outline.name = cursor.token(0).at..cursor.token(0).end(),
                ";" if outline.body == 0 => (outline.body, outline.constants_end) = (start + 1, start + 1),
                "input" => outline.declare(Kind::Input, &mut cursor),
                "output" => outline.declare(Kind::Output, &mut cursor),
                "wire" | "reg" => outline.declare(Kind::Net, &mut cursor),
                "genvar" | "integer" => outline.declare(Kind::Index, &mut cursor),
                "parameter" => outline.declare(Kind::Constant, &mut cursor),
                "localparam" => {
                    outline.declare(Kind::Constant, &mut cursor);
                    cursor.expect(";")?;
                    if outline.constants_end == before {
                        outline.constants_end = cursor.offset();
                    }
                }
                "function" => {
                    outline.declare(Kind::Function, &mut cursor);
                    while !matches!(cursor.take(), "endfunction" | "") {}
                    let function = outline.declarations.last_mut().expect("the function was declared");
                    function.value = source[start..cursor.offset()].into();
                }
                _ => {}
            }
        }
        Ok(outline)
    }

    /// Takes the names that follow a keyword.
    fn declare(&mut self, kind: Kind, cursor: &mut Cursor) {
        const KEYWORDS: [&str; 3] = ["input", "output", "parameter"];
        let above = cursor.source[..cursor.offset()].lines().rev().skip(1).map(str::trim);
        let mut heading: Vec<String> =
            above.take_while(|line| line.starts_with("//")).map(Into::into).collect();
        heading.reverse();
        while ["wire", "reg", "signed", "integer", "automatic"].iter().any(|word| cursor.accept(word)) {}
        let range = cursor.bracketed("[").map(String::from);
        loop {
            let (at, name) = (cursor.token(0).at, cursor.take().into());
            let is_array = cursor.bracketed("[").is_some();
            let value = if cursor.accept("=") { cursor.until_separator() } else { "" }.into();
            let rest = cursor.source[cursor.offset()..].lines().next().unwrap_or_default();
            let comment = rest.split_once("//").map(|(_, comment)| comment.into());
            let (range, heading) = (range.clone(), std::mem::take(&mut heading));
            self.declarations.push(Declaration { kind, name, range, is_array, value, comment, heading, at });
            if KEYWORDS.contains(&cursor.token(1).text) || !cursor.accept(",") {
                return;
            }
        }
    }

    pub fn find(&self, name: &str) -> Option<&Declaration> {
        self.declarations.iter().find(|declaration| declaration.name == name)
    }
}
