//! GML: lists of keys and values, nested in square brackets.

use super::builder::Builder;
use super::ties::{Tie, Ties};
use super::{add_network, at_byte, MAX_DEPTH};
use crate::memory::Grow;
use crate::text::quoted;
use crate::{Error, Monitor, Result};
use html_escape::decode_html_entities;
use std::borrow::Cow;

#[derive(Debug)]
enum Token<'a> {
    Open,
    Close,
    Word(&'a str),
    Text(&'a str),
}

fn next_token<'a>(rest: &mut &'a str) -> Result<Option<Token<'a>>> {
    *rest = rest.trim_start();
    while rest.starts_with('#') {
        *rest = rest[rest.find(['\n', '\r']).unwrap_or(rest.len())..].trim_start();
    }
    let (token, length) = match rest.chars().next() {
        None => return Ok(None),
        Some('[') => (Token::Open, 1),
        Some(']') => (Token::Close, 1),
        Some('"') => {
            let end = closing_quote(&rest[1..]).ok_or("opens a quote and does not close it")?;
            (Token::Text(&rest[1..=end]), end + 2)
        }
        Some(_) => {
            let end = rest.find(|c: char| c.is_whitespace() || "[]\"".contains(c));
            let word = &rest[..end.unwrap_or(rest.len())];
            (Token::Word(word), word.len())
        }
    };
    *rest = &rest[length..];
    Ok(Some(token))
}

/// GML has no escapes, but some programs write `\"`. One that ends its line closes the text.
fn closing_quote(text: &str) -> Option<usize> {
    let closes = |&at: &usize| {
        let next = text[at + 1..].trim_start_matches([' ', '\t']).chars().next();
        !text[..at].ends_with('\\') || next.is_none_or(|c| "\r\n]".contains(c))
    };
    memchr::memchr_iter(b'"', text.as_bytes()).find(closes)
}

#[derive(Default)]
struct Reader<'a> {
    networks: Vec<Ties>,
    /// The keys of the lists that are open.
    path: Vec<&'a str>,
    graph: Builder,
    /// The graph may say this after its edges, and an edge may say otherwise.
    directed: bool,
    own_directions: Vec<Option<bool>>,
    /// The values of the node or edge that is open.
    values: Vec<(&'a str, Cow<'a, str>)>,
}

pub(super) fn parse(text: &str, monitor: &Monitor) -> Result<Vec<Ties>> {
    let (mut reader, mut rest) = (Reader::default(), text);
    loop {
        monitor.check_often()?;
        match reader.step(&mut rest) {
            Ok(true) => {}
            Ok(false) => return Ok(reader.networks),
            Err(Error::Invalid(problem)) => {
                let problem = format!("{problem}, which is not valid gml").into();
                return Err(at_byte(text, text.len() - rest.len(), problem));
            }
            Err(other) => return Err(other),
        }
    }
}

impl<'a> Reader<'a> {
    /// Reads a key with its value, or the end of a list. Returns whether there is more.
    fn step(&mut self, rest: &mut &'a str) -> Result<bool> {
        let key = match next_token(rest)? {
            None if self.path.is_empty() => return Ok(false),
            None => return Err("ends the file inside a list".into()),
            Some(Token::Close) => return self.close().map(|()| true),
            Some(Token::Word(key)) if key.starts_with(|c: char| c.is_alphabetic() || c == '_') => {
                key
            }
            Some(_) => return Err("has a value without a key".into()),
        };
        match next_token(rest)? {
            Some(Token::Open) if self.path.len() < MAX_DEPTH => self.path.push(key),
            Some(Token::Open) => return Err(format!("nests more than {MAX_DEPTH} lists").into()),
            Some(Token::Word(value)) => self.set(key, plain_number(value))?,
            Some(Token::Text(value)) => self.set(key, decode_html_entities(value))?,
            _ => return Err(format!("has no value for {}", quoted(key)).into()),
        }
        Ok(true)
    }

    fn is_in(&self, path: &[&str]) -> bool {
        self.path.len() == path.len()
            && self.path.iter().zip(path).all(|(open, key)| open.eq_ignore_ascii_case(key))
    }

    fn set(&mut self, key: &'a str, value: Cow<'a, str>) -> Result<()> {
        if self.is_in(&["graph", "node"]) || self.is_in(&["graph", "edge"]) {
            self.values.try_push((key, value))?;
        } else if self.is_in(&["graph"]) && key.eq_ignore_ascii_case("directed") {
            self.directed = is_true(&value);
        } else if self.is_in(&["graph"]) && ["label", "name"].contains(&key) {
            self.graph.network.title = value.into_owned();
        }
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        let values = &self.values;
        let get = |wanted: &str| {
            let found = values.iter().find(|(key, _)| key.eq_ignore_ascii_case(wanted));
            found.map(|(_, value)| value.as_ref())
        };
        let need = |key: &str| get(key).ok_or_else(|| format!("ends a list that has no `{key}`"));
        if self.is_in(&["graph", "node"]) {
            let node = self.graph.declare(get("id").map_or_else(|| need("label"), Ok)?)?;
            for (key, value) in self.values.drain(..) {
                self.graph.network.describe_node(node, key, &value)?;
            }
        } else if self.is_in(&["graph", "edge"]) {
            let ends = (self.graph.mention(need("source")?)?, self.graph.mention(need("target")?)?);
            let tie = self.graph.network.add(Tie::new(ends.0, ends.1, true))?;
            self.own_directions.try_push(get("directed").map(is_true))?;
            for (key, value) in self.values.drain(..) {
                if !["source", "target", "directed"].iter().any(|own| key.eq_ignore_ascii_case(own))
                {
                    self.graph.network.describe_tie(tie, key, &value)?;
                }
            }
        } else if self.is_in(&["graph"]) {
            if let Some(id) = self.graph.undeclared().next() {
                let id = quoted(id);
                return Err(format!("ends a graph with an edge to {id} and no such node").into());
            }
            let mut network = std::mem::take(&mut self.graph).finish()?;
            for (tie, own) in network.ties.iter_mut().zip(self.own_directions.drain(..)) {
                tie.mutual = !own.unwrap_or(self.directed);
            }
            add_network(&mut self.networks, network)?;
            self.directed = false;
        }
        self.path.pop().map(drop).ok_or_else(|| "closes a list that is not open".into())
    }
}

fn is_true(value: &str) -> bool {
    value == "1" || value.eq_ignore_ascii_case("true")
}

/// The ids `+7`, `07` and `7.0` are all the number 7.
fn plain_number(word: &str) -> Cow<'_, str> {
    let whole = word.strip_suffix(".0").unwrap_or(word);
    match whole.starts_with(['+', '0']).then(|| whole.parse::<u64>()) {
        Some(Ok(number)) => number.to_string().into(),
        _ => whole.into(),
    }
}
