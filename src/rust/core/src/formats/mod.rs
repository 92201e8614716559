//! Files that describe a network by a grammar of their own. Each is read in one pass, without
//! recursion, and memory grows with the text and never with what a header claims.

mod gexf;
mod gml;
mod graphml;
mod networkx;
mod pajek;
mod ties;
mod xml;

pub use ties::{Attribute, Tie, Ties};

use crate::{Error, Monitor, Result};

/// How deeply lists or elements may nest.
pub const MAX_DEPTH: usize = 200;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Pajek,
    Gml,
    Graphml,
    Gexf,
    Networkx,
}

/// Every network in `text`; there is at least one.
pub fn parse(text: &str, format: Format, monitor: &Monitor) -> Result<Vec<Ties>> {
    monitor.begin("Reading", 0);
    let networks = match format {
        Format::Pajek => pajek::parse(text, monitor),
        Format::Gml => gml::parse(text, monitor),
        Format::Graphml => graphml::parse(text, monitor),
        Format::Gexf => gexf::parse(text, monitor),
        Format::Networkx => networkx::parse(text, monitor),
    }?;
    if networks.is_empty() {
        return Err(Error::Invalid("It holds no network. Check the file, or set `format`.".into()));
    }
    Ok(networks)
}

/// What is wrong at some place, as a sentence without its subject.
type Parsed<T> = std::result::Result<T, String>;

fn on_line(line: usize, problem: String) -> Error {
    Error::Invalid(format!("Line {line} {problem}. Correct it, or set `format`."))
}

fn at_byte(text: &str, position: usize, problem: String) -> Error {
    let before = &text.as_bytes()[..position.min(text.len())];
    let count = |end: u8| memchr::memchr_iter(end, before).count();
    on_line(1 + count(b'\n').max(count(b'\r')), problem)
}
