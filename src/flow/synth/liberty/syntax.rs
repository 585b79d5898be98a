//! Liberty text as a tree of groups and attributes.

use std::iter::Peekable;

const MARKS: &str = "(){}:;,";
/// The operators of Boolean expressions.
pub const OPERATORS: &str = "!'&*|+^()";
/// Real libraries nest about six groups.
const MOST_DEPTH: usize = 32;

/// `key : value;` or `key (value, ...);`
#[derive(Debug)]
pub struct Attribute<'a> {
    key: &'a str,
    values: Vec<&'a str>,
    /// As written, without the semicolon.
    pub text: &'a str,
}

/// `kind (name, ...) { ... }`
#[derive(Debug, Default)]
pub struct Group<'a> {
    pub kind: &'a str,
    pub names: Vec<&'a str>,
    pub attributes: Vec<Attribute<'a>>,
    pub groups: Vec<Group<'a>>,
}

impl<'a> Group<'a> {
    /// The `library` group of a file. The error says where the text goes wrong.
    pub fn library(text: &'a str) -> Result<Self, String> {
        let mut words = tokens(text, MARKS).peekable();
        let mut file = Self::default();
        if words.peek() != Some(&"library") {
            return Err("it does not begin with `library`".into());
        }
        file.read_statement(text, &mut words, 0).and_then(|()| file.groups.pop()).ok_or_else(|| {
            match words.next() {
                Some(word) => {
                    format!("bad syntax near line {}", text[..offset(text, word)].split('\n').count())
                }
                None => "it ends early".into(),
            }
        })
    }

    pub fn name(&self) -> &'a str {
        self.names.first().copied().unwrap_or_default()
    }

    pub fn values(&self, key: &str) -> &[&'a str] {
        self.attributes.iter().find(|attribute| attribute.key == key).map_or(&[], |found| &found.values)
    }

    pub fn value(&self, key: &str) -> Option<&'a str> {
        self.values(key).first().copied()
    }

    pub fn number(&self, key: &str) -> Option<f64> {
        self.value(key)?.parse().ok().filter(|number: &f64| number.is_finite())
    }

    pub fn children(&self, kind: &'static str) -> impl Iterator<Item = &Self> {
        self.groups.iter().filter(move |group| group.kind == kind)
    }

    fn read_statement(
        &mut self,
        text: &'a str,
        words: &mut Peekable<impl Iterator<Item = &'a str>>,
        depth: usize,
    ) -> Option<()> {
        let is_word = |word: &&str| !MARKS.contains(word);
        let key = words.next_if(|word| is_word(word) && depth < MOST_DEPTH)?;
        let mut values = Vec::new();
        let last;
        if words.next_if_eq(&":").is_some() {
            last = simple_value(text, words)?;
            values.push(unquote(last));
        } else {
            words.next_if_eq(&"(")?;
            while let Some(word) = words.next_if(|word| is_word(word) || [",", ":"].contains(word)) {
                values.extend(is_word(&word).then(|| unquote(word)));
            }
            last = words.next_if_eq(&")")?;
        }
        if words.next_if_eq(&"{").is_some() {
            let mut group = Self { kind: key, names: values, ..Self::default() };
            while words.next_if_eq(&"}").is_none() {
                group.read_statement(text, words, depth + 1)?;
            }
            self.groups.push(group);
        } else {
            self.attributes.push(Attribute { key, values, text: &text[offset(text, key)..end(text, last)] });
        }
        while words.next_if_eq(&";").is_some() {}
        Some(())
    }
}

/// The value after a colon. It ends at a semicolon, or with its line, as some libraries omit the semicolon.
fn simple_value<'a>(text: &'a str, words: &mut Peekable<impl Iterator<Item = &'a str>>) -> Option<&'a str> {
    let is_part = |word: &str| ![";", "}"].contains(&word);
    let first = words.next_if(|word| is_part(word))?;
    let mut last = first;
    while let Some(word) = words.next_if(|word| {
        let gap = &text[end(text, last)..offset(text, word)];
        is_part(word) && (!gap.contains('\n') || gap.contains('\\'))
    }) {
        last = word;
    }
    Some(&text[offset(text, first)..end(text, last)])
}

/// Puts quotes around bare expressions, as in `clocked_on : (CLK);`, which Yosys and OpenSTA refuse.
pub fn quote_expressions(text: &str) -> String {
    let mut words = tokens(text, MARKS).peekable();
    let is_expression = |value: &str| value.contains(|c: char| c.is_whitespace() || OPERATORS.contains(c));
    let (mut quoted, mut copied) = (String::new(), 0);
    while let Some(word) = words.next() {
        if word == "(" {
            // A colon among a group's names belongs to a bus range.
            words.find(|&word| word == ")");
        } else if word == ":"
            && let Some(value) = simple_value(text, &mut words)
            && is_expression(value)
            && !value.contains('"')
            && value.parse::<f64>().is_err()
        {
            // Yosys does not know a flip-flop's output if its function is in parentheses, as `(IQ)`.
            let inner = value.trim_matches(['(', ')', ' ']);
            let plain = if is_expression(inner) { value } else { inner };
            quoted.extend([&text[copied..offset(text, value)], "\"", plain, "\""]);
            copied = end(text, value);
        }
    }
    quoted + &text[copied..]
}

/// Where `word`, a slice of `text`, ends.
fn end(text: &str, word: &str) -> usize {
    offset(text, word) + word.len()
}

/// Where `word`, a slice of `text`, begins.
fn offset(text: &str, word: &str) -> usize {
    word.as_ptr().addr() - text.as_ptr().addr()
}

fn unquote(word: &str) -> &str {
    word.trim_matches('"')
}

/// Words, quoted strings, and each of `marks`. Comments are dropped.
pub fn tokens<'a>(mut text: &'a str, marks: &'a str) -> impl Iterator<Item = &'a str> {
    std::iter::from_fn(move || {
        let blank = |c: char| c.is_whitespace() || c == '\\' || c == '\u{feff}';
        text = text.trim_start_matches(blank);
        while text.starts_with("/*") || text.starts_with("//") {
            let close = if text.starts_with("/*") { "*/" } else { "\n" };
            text = text[2..].split_once(close)?.1.trim_start_matches(blank);
        }
        let length = match text.chars().next()? {
            '"' => text[1..].find('"')? + 2,
            mark if marks.contains(mark) => 1,
            _ => text.find(|c| blank(c) || marks.contains(c)).unwrap_or(text.len()),
        };
        let token;
        (token, text) = text.split_at(length);
        Some(token)
    })
}
