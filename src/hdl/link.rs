//! Connects every port of a module's instances, declares the wires between them, and checks the widths.

use std::ops::Range;

use itertools::Itertools;

use super::Module;
use super::declaration::{Declaration, Kind, Outline};
use super::expression::Scope;
use super::instance::{Instance, Rule};
use super::token::{names, tokenise};

/// A module whose instances are being connected.
pub struct Linker<'a> {
    source: &'a str,
    outline: &'a Outline,
    scope: Scope,
    /// The header's constants, and those that the generated wires' ranges need of other modules.
    shared: Vec<Declaration>,
    /// Each generated wire, after the comment of its group.
    wires: Vec<(String, Declaration)>,
    /// Each connection's instance, port, signal and the width of the port.
    checks: Vec<(String, String, i64)>,
    edits: Vec<(Range<usize>, String)>,
}

impl<'a> Linker<'a> {
    pub fn new(source: &'a str, outline: &'a Outline, shared: Vec<Declaration>) -> Result<Self, String> {
        let mut scope = Scope::default();
        for declaration in shared.iter().chain(&outline.declarations) {
            let value = declaration.evaluate(&scope).map_err(|why| format!("{}: {why}", declaration.name))?;
            scope.0.insert(declaration.name.clone(), value);
        }
        if let Some(twice) = shared.iter().find(|declaration| outline.find(&declaration.name).is_some()) {
            return Err(format!("`{}` is declared here and in the header", twice.name));
        }
        Ok(Self { source, outline, scope, shared, wires: Vec::new(), checks: Vec::new(), edits: Vec::new() })
    }

    /// The names of `child` as `instance` sets its parameters.
    pub fn elaborate(&self, instance: &Instance, child: &Module) -> Result<Scope, String> {
        let mut scope = Scope::default();
        for declaration in &child.interface {
            let value = match instance.parameters.iter().find(|rule| rule.port == declaration.name) {
                Some(rule) => self.scope.evaluate(&rule.signal)?,
                None => declaration.evaluate(&scope)?,
            };
            scope.0.insert(declaration.name.clone(), value);
        }
        let mut named = instance.parameters.iter().chain(&instance.rules);
        match named.find(|rule| !rule.port.ends_with(['*', '?']) && !scope.0.contains_key(&rule.port)) {
            Some(rule) => Err(format!("{} has no port or parameter `{}`", instance.name, rule.port)),
            None => Ok(scope),
        }
    }

    /// Writes out the instance that stands at `span`.
    pub fn connect(&mut self, instance: &Instance, span: Range<usize>, child: &Module) -> Result<(), String> {
        let inner = self.elaborate(instance, child)?;
        let mut rules = Vec::new();
        for port in child.interface.iter().filter(|declaration| declaration.is_port()) {
            let place = format!("{}.{}", instance.name, port.name);
            let (signal, interface) = match (instance.named(&port.name), instance.matched(&port.name)) {
                (Some(signal), _) if !signal.is_empty() => (signal.to_string(), ""),
                (None, Some((signal, interface))) => {
                    (self.own_port(&signal, port.kind).unwrap_or(signal), interface)
                }
                _ => return Err(format!("the port {place} is open")),
            };
            if port.kind == Kind::Output && self.wires.iter().any(|(_, wire)| wire.name == signal) {
                return Err(format!("{place} is a second driver of `{signal}`"));
            }
            if port.kind == Kind::Output
                && tokenise(&signal).len() == 1
                && !self.scope.0.contains_key(&signal)
            {
                let group = match interface {
                    "" => format!("Driven by {}.", instance.name),
                    _ => format!("The interface \"{interface}\"."),
                };
                let mut wire = port.clone();
                wire.name.clone_from(&signal);
                wire.range = port.range.as_ref().map(|range| self.translate(range, instance, child, &inner));
                self.scope.0.insert(signal.clone(), inner.0[&port.name]);
                self.wires.push((group, wire));
            }
            self.checks.push((place, signal.clone(), inner.0[&port.name].width.unwrap_or(1)));
            rules.push(Rule { port: port.name.clone(), signal });
        }
        let indent = span.start - self.source[..span.start].rfind('\n').map_or(0, |at| at + 1);
        let written = Instance { module: child.name.clone(), rules, ..instance.clone() };
        self.edits.push((span, format!("{written:indent$}")));
        Ok(())
    }

    /// The module's own port that a pattern's `signal` stands for, if there is no wire of that name.
    fn own_port(&self, signal: &str, kind: Kind) -> Option<String> {
        let suffixes = if kind == Kind::Input { &["", "_i", "_o"][..] } else { &["", "_o"] };
        suffixes
            .iter()
            .map(|suffix| format!("{signal}{suffix}"))
            .find(|name| self.outline.find(name).is_some())
    }

    /// The range of a port of `child` in this module's names. A constant that the module lacks is added to it.
    fn translate(&mut self, range: &str, instance: &Instance, child: &Module, inner: &Scope) -> String {
        let mut translated = range.to_string();
        for token in tokenise(range).into_iter().rev().filter(|token| token.is_name()) {
            let name = match instance.parameters.iter().find(|rule| rule.port == token.text) {
                Some(rule) if tokenise(&rule.signal).len() == 1 => rule.signal.clone(),
                Some(rule) => format!("({})", rule.signal),
                None => self.import(token.text, instance, child, inner),
            };
            translated.replace_range(token.at..token.end(), &name);
        }
        translated
    }

    /// The name here of the constant `name` of `child`. It has the instance's name in front if the plain
    /// name means something else here, or is declared below the wires.
    fn import(&mut self, name: &str, instance: &Instance, child: &Module, inner: &Scope) -> String {
        let value = inner.0[name];
        let is_late = self.outline.find(name).is_some_and(|own| own.at > self.outline.constants_end);
        let clashes = is_late || self.scope.0.get(name).is_some_and(|own| own.number != value.number);
        let local = if clashes { format!("{}_{name}", instance.name.to_uppercase()) } else { name.into() };
        if self.scope.0.insert(local.clone(), value).is_none() {
            let mut constant = Declaration::constant(&local, value.number.unwrap_or(0));
            constant.comment =
                child.interface.iter().find(|own| own.name == name).and_then(|own| own.comment.clone());
            self.shared.push(constant);
        }
        local
    }

    /// The module's text with its wires and whole instances, and the shared constants that it may use.
    pub fn finish(mut self) -> Result<(String, Vec<Declaration>), String> {
        for (place, signal, width) in &self.checks {
            let given = self.scope.evaluate(signal).map_err(|why| format!("{place}: {why}"))?.width;
            if let Some(given) = given.filter(|given| given != width) {
                return Err(format!("the port {place} has {width} bits, but `{signal}` has {given}"));
            }
        }
        let mut declared = String::new();
        for group in self.wires.iter().map(|(group, _)| group).unique() {
            declared += &format!("\n\n  // {group}");
            for (_, wire) in self.wires.iter().filter(|(other, _)| other == group) {
                declared +=
                    &format!("\n  wire {}{};{}", wire.bracketed_range(), wire.name, wire.trailing_comment());
            }
        }
        let after = self.outline.constants_end;
        let at = after + self.source[after..].find('\n').unwrap_or(0);
        self.edits.insert(0, (at..at, declared + if self.wires.is_empty() { "" } else { "\n" }));
        let mut text = self.source.to_string();
        self.edits.iter().rev().for_each(|(span, edit)| text.replace_range(span.clone(), edit));

        // A generated wire stands in its declaration, at its driver and at a reader; a port at least twice.
        let mentions = names(&text).counts();
        let wires = self
            .wires
            .iter()
            .map(|(_, wire)| (wire, 3))
            .filter(|(wire, _)| !wire.name.starts_with("unused_"));
        let ports = self.outline.declarations.iter().filter(|own| own.is_port()).map(|port| (port, 2));
        match wires.chain(ports).find(|(signal, least)| mentions[signal.name.as_str()] < *least) {
            Some((signal, _)) => Err(format!("`{}` is open at one end", signal.name)),
            None => Ok((text, self.shared)),
        }
    }
}
