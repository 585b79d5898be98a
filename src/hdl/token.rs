//! Cuts Verilog into tokens, without its comments, attributes and compiler directives.

const OPERATORS: [&str; 14] =
    ["<<<", ">>>", "===", "!==", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "+:", "-:"];
/// What is skipped, by its opening and its closing.
const SKIPPED: [(&str, &str); 4] = [("//", "\n"), ("`", "\n"), ("/*", "*/"), ("(* ", "*)")];

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub text: &'a str,
    /// The offset of its first byte in the source.
    pub at: usize,
}

impl Token<'_> {
    pub fn end(self) -> usize {
        self.at + self.text.len()
    }

    pub fn is_name(self) -> bool {
        self.text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
    }
}

pub fn tokenise(source: &str) -> Vec<Token<'_>> {
    let is_word = |c: char| c.is_ascii_alphanumeric() || "_$'".contains(c);
    let (mut tokens, mut rest) = (Vec::new(), source.trim_start());
    while let Some(first) = rest.chars().next() {
        let past = |from: usize, closing: &str| {
            rest[from..].find(closing).map_or(rest.len(), |at| from + at + closing.len())
        };
        let skipped = SKIPPED.iter().find(|(opening, _)| rest.starts_with(opening));
        let length = match skipped {
            Some((opening, closing)) => past(opening.len(), closing),
            None if first == '"' => past(1, "\""),
            None if is_word(first) => rest.find(|c| !is_word(c)).unwrap_or(rest.len()),
            None => {
                OPERATORS.iter().find(|op| rest.starts_with(**op)).map_or(first.len_utf8(), |op| op.len())
            }
        };
        if skipped.is_none() {
            tokens.push(Token { text: &rest[..length], at: source.len() - rest.len() });
        }
        rest = rest[length..].trim_start();
    }
    tokens
}

/// The names that `source` mentions. The name of an instance's port, which follows a dot, is not one.
pub fn names(source: &str) -> impl Iterator<Item = &str> {
    tokenise(source).into_iter().filter(|t| t.is_name() && !source[..t.at].ends_with('.')).map(|t| t.text)
}

/// Reads tokens from left to right.
pub struct Cursor<'a> {
    pub source: &'a str,
    tokens: Vec<Token<'a>>,
    next: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, tokens: tokenise(source), next: 0 }
    }

    /// The token that is `ahead` of the next one. Past the end of the source, it is empty.
    pub fn token(&self, ahead: usize) -> Token<'a> {
        self.tokens.get(self.next + ahead).copied().unwrap_or(Token { text: "", at: self.source.len() })
    }

    pub fn peek(&self) -> &'a str {
        self.token(0).text
    }

    pub fn take(&mut self) -> &'a str {
        let text = self.peek();
        self.next += usize::from(!text.is_empty());
        text
    }

    /// Takes the next token if it is `text`.
    pub fn accept(&mut self, text: &str) -> bool {
        self.peek() == text && !self.take().is_empty()
    }

    pub fn expect(&mut self, text: &str) -> Result<(), String> {
        self.accept(text).then_some(()).ok_or_else(|| format!("expected `{text}` before `{}`", self.peek()))
    }

    /// The offset after the last token that was taken.
    pub fn offset(&self) -> usize {
        self.next.checked_sub(1).map_or(0, |last| self.tokens[last].end())
    }

    /// Takes the text up to a comma, a semicolon or a closing bracket that is not inside brackets.
    pub fn until_separator(&mut self) -> &'a str {
        let (start, mut depth) = (self.token(0).at, 0);
        loop {
            match self.peek() {
                "," | ";" | ")" | "]" if depth == 0 => break,
                "" => break,
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth -= 1,
                _ => {}
            }
            self.take();
        }
        &self.source[start..self.offset().max(start)]
    }

    /// Takes what stands between `opening` and its partner, if `opening` is next.
    pub fn bracketed(&mut self, opening: &str) -> Option<&'a str> {
        let inside = self.accept(opening).then(|| self.until_separator())?;
        self.take();
        Some(inside)
    }
}
