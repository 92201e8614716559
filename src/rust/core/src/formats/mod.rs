//! Files that describe a network by a grammar of their own. Each is read without recursion, and
//! memory grows with the text and never with what a header claims.

mod builder;
mod dl;
mod dl_header;
mod gexf;
mod gml;
mod graphml;
mod infomap;
mod keys;
mod konect;
mod market;
mod multinet;
mod networkx;
mod pajek;
mod sif;
mod ties;
mod xml;

pub use ties::{Column, Stated, Tie, Ties};

use crate::memory::{check_growth, Grow, HEADROOM};
use crate::{Error, Monitor, Result};

/// How deeply lists or elements may nest.
pub const MAX_DEPTH: usize = 200;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Dl,
    Gexf,
    Gml,
    Graphml,
    Infomap,
    /// Whether the third column holds weights, if the header is not to decide.
    Konect(Option<bool>),
    Market,
    Multinet,
    Networkx,
    Pajek,
    /// Any separator, and the lines to skip.
    Sif(Option<char>, usize),
}

/// Every network in `text`; there is at least one.
pub fn parse(text: &str, format: Format, monitor: &Monitor) -> Result<Vec<Ties>> {
    monitor.begin("Reading", 0);
    let networks = match format {
        Format::Dl => dl::parse(text, monitor),
        Format::Gexf => gexf::parse(text, monitor),
        Format::Gml => gml::parse(text, monitor),
        Format::Graphml => graphml::parse(text, monitor),
        Format::Infomap => infomap::parse(text, monitor),
        Format::Konect(weighted) => konect::parse(text, weighted, monitor),
        Format::Market => market::parse(text, monitor),
        Format::Multinet => multinet::parse(text, monitor),
        Format::Networkx => networkx::parse(text, monitor),
        // The two start alike, and part only after the list of vertices.
        Format::Pajek if infomap::has_own_section(text) => infomap::parse(text, monitor),
        Format::Pajek => pajek::parse(text, monitor)
            .or_else(|error| infomap::parse_declared(text, monitor).unwrap_or(Err(error))),
        Format::Sif(separator, skip) => sif::parse(text, separator, skip, monitor),
    }?;
    if networks.is_empty() {
        return Err("It holds no network. Check the file, or set `format`.".into());
    }
    Ok(networks)
}

/// Each network holds small lists of its own, which add up when there are many.
fn add_network(networks: &mut Vec<Ties>, network: Ties) -> Result<()> {
    check_growth(true, HEADROOM)?;
    networks.try_push(network)
}

/// The readers say what is wrong as a sentence without its subject, and this supplies it.
fn on_line(line: usize, error: Error) -> Error {
    match error {
        Error::Invalid(problem) => {
            format!("Line {line} {problem}. Correct it, or set `format`.").into()
        }
        other => other,
    }
}

fn at_byte(text: &str, position: usize, error: Error) -> Error {
    let before = &text.as_bytes()[..position.min(text.len())];
    let count = |end: u8| memchr::memchr_iter(end, before).count();
    on_line(1 + count(b'\n').max(count(b'\r')), error)
}

fn broken_promise(promised: usize, things: &str, found: usize) -> Error {
    let cause = if found < promised { ", so it may be cut short" } else { "" };
    format!(
        "Its header promises {promised} {things}, and it has {found}{cause}. Correct the header, \
         or get a whole copy."
    )
    .into()
}

/// A node that goes by its number, from 1 to `nodes`.
fn numbered(field: &str, nodes: usize) -> Result<u32> {
    let whole = |value: &f64| value.fract() == 0.0 && *value < f64::from(u32::MAX);
    let number =
        field.parse::<u32>().ok().or_else(|| field.parse().ok().filter(whole).map(|x| x as u32));
    let within = number.filter(|&number| (1..=nodes).contains(&(number as usize)));
    within.map(|number| number - 1).ok_or_else(|| {
        let shown = number.map_or_else(|| crate::text::quoted(field), |_| field.into());
        format!("has the node number {shown}, but nodes run from 1 to {nodes}").into()
    })
}

/// A stated number of nodes or entries.
fn stated_count(field: &str) -> Option<usize> {
    let whole = |value: &f64| value.fract() == 0.0 && (0.0..1e18).contains(value);
    field.parse().ok().filter(whole).map(|value| value as usize)
}
