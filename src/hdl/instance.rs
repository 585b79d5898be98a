//! An instance of a module, with the rules that connect its ports.

use std::fmt;

use itertools::Itertools;

use super::token::Cursor;

/// Says what one port, or a family of ports, is connected to. The module's documentation has the syntax.
#[derive(Clone, Debug)]
pub struct Rule {
    /// A port's name, which may end in `?`, or the beginning of a name and `*`.
    pub port: String,
    pub signal: String,
}

#[derive(Clone, Debug)]
pub struct Instance {
    pub module: String,
    pub name: String,
    pub parameters: Vec<Rule>,
    pub rules: Vec<Rule>,
}

impl Instance {
    pub fn new(module: &str, name: &str) -> Self {
        Self { module: module.into(), name: name.into(), parameters: Vec::new(), rules: Vec::new() }
    }

    /// Adds the rule that a template writes as `.port(signal)`.
    pub fn connect(&mut self, port: impl fmt::Display, signal: impl fmt::Display) -> &mut Self {
        self.rules.push(Rule { port: port.to_string(), signal: signal.to_string() });
        self
    }

    /// Connects the ports that begin with `interface` to the wires that begin with `wires`.
    pub fn bind(&mut self, interface: &str, wires: &str) -> &mut Self {
        self.connect(format!("{interface}_*"), format!("{wires}_*"))
    }

    /// Nothing else in Verilog is a name before `#(.`, or two names before `(.`.
    pub(super) fn is_next(cursor: &Cursor) -> bool {
        let second = cursor.token(1);
        cursor.token(0).is_name()
            && (second.is_name() || second.text == "#")
            && (cursor.token(2).text, cursor.token(3).text) == ("(", ".")
    }

    pub(super) fn parse(cursor: &mut Cursor) -> Result<Self, String> {
        let module = cursor.take().into();
        let parameters = if cursor.accept("#") { parse_rules(cursor)? } else { Vec::new() };
        let (name, rules) = (cursor.take().into(), parse_rules(cursor)?);
        cursor.expect(";").map(|()| Self { module, name, parameters, rules })
    }

    /// The signal of the last rule that names `port`.
    pub(super) fn named(&self, port: &str) -> Option<&str> {
        let rule = self.rules.iter().rfind(|rule| rule.port.trim_end_matches('?') == port)?;
        Some(&rule.signal)
    }

    /// The signal that the longest fitting pattern gives `port`, and the name of the pattern's wires.
    pub(super) fn matched(&self, port: &str) -> Option<(String, &str)> {
        let base = port.strip_suffix("_i").or(port.strip_suffix("_o")).unwrap_or(port);
        let rests = self.rules.iter().filter_map(|rule| {
            Some((base.strip_prefix(rule.port.strip_suffix('*')?)?, rule.signal.as_str()))
        });
        let (rest, signal) = rests.min_by_key(|(rest, _)| rest.len())?;
        Some((signal.replace('*', rest), signal.strip_suffix("_*").unwrap_or_default()))
    }
}

fn parse_rules(cursor: &mut Cursor) -> Result<Vec<Rule>, String> {
    let mut rules = Vec::new();
    cursor.expect("(")?;
    while cursor.accept(".") {
        let mut port = String::new();
        while !matches!(cursor.peek(), "(" | "," | ")" | "") {
            port += cursor.take();
        }
        rules.push(Rule { signal: cursor.bracketed("(").unwrap_or(&port).into(), port });
        cursor.accept(",");
    }
    cursor.expect(")").map(|()| rules)
}

/// The instance as Verilog: on one line if that is short, and otherwise with a line for each port.
/// The formatter's width is the indentation of the line on which the instance begins.
impl fmt::Display for Instance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LINE: usize = 100;
        let indent = " ".repeat(f.width().unwrap_or(0));
        let inline =
            |rules: &[Rule]| rules.iter().map(|rule| format!(".{}({})", rule.port, rule.signal)).join(", ");
        let list = |rules: &[Rule], taken: usize| {
            if indent.len() + taken + inline(rules).len() < LINE {
                return format!("({})", inline(rules));
            }
            let width = rules.iter().map(|rule| rule.port.len()).max().unwrap_or(0);
            let line = |rule: &Rule| format!("{indent}    .{:width$}({})", rule.port, rule.signal);
            format!("(\n{}\n{indent})", rules.iter().map(line).join(",\n"))
        };
        let mut opening = format!("{} ", self.module);
        if !self.parameters.is_empty() {
            opening += &format!("#{} ", list(&self.parameters, opening.len() + self.name.len()));
        }
        write!(f, "{opening}{} {};", self.name, list(&self.rules, opening.len() + self.name.len() + 4))
    }
}
