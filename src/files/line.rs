//! The words and numbers of one line of text.

use super::input::Place;

/// A line without its comments.
#[derive(Clone, Debug)]
pub(super) struct Line {
    pub place: Place,
    pub text: String,
    /// Whether the line began with `name =`, which starts a new list in source code.
    pub starts_list: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Word(&'a str),
    Open,
    Close,
    Semicolon,
}

impl Line {
    pub fn new(place: Place, text: String) -> Self {
        Self { place, text, starts_list: false }
    }

    pub fn tokens(&self) -> impl Iterator<Item = Token<'_>> {
        self.text.split_inclusive(separates).flat_map(|piece| {
            let word = piece.trim_end_matches(separates);
            let mark = match &piece[word.len()..] {
                "[" | "(" | "{" => Some(Token::Open),
                "]" | ")" | "}" => Some(Token::Close),
                ";" => Some(Token::Semicolon),
                _ => None,
            };
            let word = word.trim_matches('\'');
            (!word.is_empty()).then_some(Token::Word(word)).into_iter().chain(mark)
        })
    }

    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.tokens().filter_map(|token| if let Token::Word(word) = token { Some(word) } else { None })
    }

    /// Whether the line is a title or names columns. A row of numbers with a typing error is not.
    pub fn is_title(&self) -> bool {
        let words: Vec<&str> = self.words().collect();
        if let [word] = words[..]
            && 2 * word.bytes().filter(u8::is_ascii_digit).count() > word.len()
        {
            return false;
        }
        words.first().is_some_and(|first| number(first).is_none())
            && 2 * words.iter().filter(|word| resembles_number(word)).count() <= words.len()
    }

    /// Whether the line gives a name to a value, as in `N = 16` or `"length": 16`.
    pub fn is_setting(&self) -> bool {
        self.text.contains(['=', ':'])
    }

    /// Whether the words are 0, 1, 2 and so on, which is how pandas names columns.
    pub fn numbers_columns(&self) -> bool {
        self.words().next().is_some() && self.words().enumerate().all(|(i, word)| word == i.to_string())
    }

    /// Whether the first cell is empty.
    pub fn is_indented(&self) -> bool {
        self.text.trim_start_matches('"').starts_with([',', ';', '\t'])
    }

    /// Replaces decimal commas with points, as in `1,5;-2,25`. `None` if that does not give at least `least`
    /// numbers.
    pub fn with_decimal_points(&self, least: usize) -> Option<Self> {
        if !self.text.contains(',') || self.text.contains(['.', '[', '(', '{']) {
            return None;
        }
        let fields = self.text.split([';', '\t', '"', ' ', '|']).filter(|field| !matches!(*field, "" | ","));
        let fields: Vec<String> = fields.map(|field| field.replace(',', ".")).collect();
        let is_number =
            |field: &String| !field.ends_with('.') && !field.starts_with('.') && number(field).is_some();
        (fields.len() >= least && fields.iter().all(is_number))
            .then(|| Self::new(self.place, fields.join(" ")))
    }

    /// Removes `name =`, `np.array` and the like from a list that was copied from a program. Returns true if
    /// that also removed an earlier list on the same line.
    pub fn strip_source_code(&mut self) -> bool {
        // NumPy also takes the type without `dtype=`, as the argument after the list.
        if let Some((list, rest)) = self.text.rsplit_once(']')
            && let Some((argument, rest)) = rest.split_once(')')
            && argument.trim_start().strip_prefix(',').is_some_and(is_numpy_type)
        {
            self.text = format!("{list}]){rest}");
        }
        if let Some(start) = self.text.find("dtype=") {
            let end = self.text[start..].find(')').map_or(self.text.len(), |length| start + length);
            self.text.replace_range(start..end, "");
        }
        if self.text.contains("np.") {
            self.text = without_numpy_scalars(&self.text);
        }
        for call in ["numpy.array(", "np.array(", "np.asarray(", "torch.tensor(", "array(", "tensor("] {
            if self.text.contains(call) {
                self.text = self.text.replace(call, "(");
            }
        }
        let Some((name, list)) = self.text.rsplit_once(['=', ':']) else { return false };
        let list = Self { place: self.place, text: list.to_owned(), starts_list: true };
        let is_list = list.text.contains(['[', '{']) || list.words().nth(1).is_some();
        let is_name = !name.trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '-');
        if !(is_name && is_list && list.words().all(|word| number(word).is_some() || is_packed(word))) {
            return false;
        }
        let opens_list = |value: &str| {
            let first = value.trim_start_matches([' ', '[', '(', '{']);
            first.len() < value.trim_start().len()
                && first.starts_with(|c: char| c.is_ascii_digit() || c == '-')
        };
        let skips_list = name.split(['=', ':']).skip(1).any(opens_list);
        *self = list;
        skips_list
    }
}

/// Whether the text names a type of numbers, as `"<i2"`, `np.uint8` and `float` do.
fn is_numpy_type(text: &str) -> bool {
    let name = text.trim_matches([' ', '"', '\'', '<', '>', '|', '=', ',']);
    let kind =
        name.rsplit('.').next().unwrap_or(name).trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    ["i", "u", "f", "b", "?", "int", "uint", "float", "double", "single", "bool"].contains(&kind)
}

/// NumPy 2 prints the elements of a list as `np.float64(1.5)` and `np.True_`.
fn without_numpy_scalars(text: &str) -> String {
    let text = text.replace("np.True_", "1").replace("np.False_", "0");
    let mut pieces = text.split("np.");
    let mut kept = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let is_scalar = ["float", "int", "uint"].iter().any(|kind| piece.starts_with(kind));
        match piece.split_once('(').and_then(|(_, rest)| rest.split_once(')')) {
            Some((value, rest)) if is_scalar => kept.extend([value, rest]),
            _ => kept.extend(["np.", piece]),
        }
    }
    kept
}

pub(super) fn separates(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | ';' | '|' | '"' | '[' | ']' | '(' | ')' | '{' | '}')
}

/// The value of a word. It may be NaN or infinite.
pub(super) fn number(word: &str) -> Option<f64> {
    word.parse().ok().or_else(|| match word.to_ascii_lowercase().as_str() {
        "true" => Some(1.0),
        "false" => Some(0.0),
        other => other.replace('\u{2212}', "-").parse().ok(),
    })
}

/// The bits of a word such as `0110`, which underscores may group.
pub(super) fn bit_string(word: &str) -> Option<Vec<f64>> {
    word.chars().filter(|&c| c != '_').map(|c| c.to_digit(2).map(f64::from)).collect()
}

/// Whether the word is a literal such as `0x177f`, `0b0110` or `16'h177f`.
fn is_packed(word: &str) -> bool {
    let base =
        word.strip_prefix('0').filter(|rest| rest.len() > 1).or(word.split_once('\'').map(|parts| parts.1));
    word.starts_with(|c: char| c.is_ascii_digit())
        && base.is_some_and(|rest| rest.starts_with(['x', 'X', 'h', 'b']))
}

/// Whether the word is made of hexadecimal digits, with or without `0x`.
pub(super) fn is_hexadecimal(word: &str) -> bool {
    word.trim_start_matches("0x").bytes().all(|digit| digit.is_ascii_hexdigit())
}

/// The message for a word that is no number, with a remedy.
pub(super) fn not_a_number(word: &str) -> String {
    let why = match is_packed(word) {
        true => {
            "is hexadecimal or binary, which leaves open how values are packed in it; write each one in decimal"
        }
        false => "is not a number; correct it",
    };
    format!("{} {why}", quoted(word))
}

fn resembles_number(word: &str) -> bool {
    number(word).is_some()
        || ["na", "n/a", "none", "null"].iter().any(|missing| word.eq_ignore_ascii_case(missing))
        || word.trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_ascii_digit())
}

/// The start of a word from the user's file, quoted and escaped for a message.
pub(super) fn quoted(word: &str) -> String {
    let start: String = word.chars().take(24).collect();
    format!("`{}{}`", start.escape_debug(), if start.len() < word.len() { "..." } else { "" })
}
