//! Pajek networks (.net) and projects (.paj). Partitions, vectors and drawing are passed over.

use super::ties::{weight, Tie, Ties};
use super::{add_network, on_line, stated_count};
use crate::memory::Grow;
use crate::text::{quoted, Dialect, Names, Row};
use crate::{Monitor, Result};
use html_escape::decode_html_entities;
use std::borrow::Cow;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
enum Section {
    /// Before a network's `*Vertices`.
    #[default]
    Start,
    Vertices,
    Pairs {
        mutual: bool,
    },
    Lists {
        mutual: bool,
    },
    /// With the number of cells read so far.
    Matrix(usize),
    /// Anything that is not a network.
    Other,
}

#[derive(Default)]
struct Reader {
    networks: Vec<Ties>,
    title: String,
    section: Section,
    /// The section's relation, if it has a number.
    relation: Option<u32>,
    /// Some programs write labels for the ends of a line. A label that repeats names no node.
    labels: Names,
    labelled: Vec<Option<u32>>,
    /// Whether the network has a section of ties. A file of partitions has none.
    tied: bool,
    /// The number of ties that the section promises, and that of those before it.
    promised: Option<(usize, usize)>,
}

pub(super) fn parse(text: &str, monitor: &Monitor) -> Result<Vec<Ties>> {
    let (mut reader, mut last) = (Reader::default(), 0);
    Dialect { separator: None, comments: Some("%".into()) }.each_row(text, 0, |row| {
        monitor.check_often()?;
        last = row.line;
        reader.read(row).map(|()| true).map_err(|problem| on_line(row.line, problem))
    })?;
    reader.end_section().map_err(|problem| on_line(last, problem))?;
    if !reader.tied && reader.networks.len() == 1 {
        return Err(on_line(last, "ends the file before any *Arcs, *Edges or *Matrix".into()));
    }
    for network in &mut reader.networks {
        network.average_periods()?;
    }
    Ok(reader.networks)
}

/// Such as `[1-3,7-*]`, or its start up to a space.
fn is_periods(field: &str) -> bool {
    let inner = field.strip_prefix('[').map(|rest| rest.trim_end_matches(']'));
    inner.is_some_and(|inner| inner.bytes().all(|c| c.is_ascii_digit() || b"-,*".contains(&c)))
}

impl Reader {
    fn network(&mut self) -> &mut Ties {
        self.networks.last_mut().expect("a network before its sections")
    }

    fn read(&mut self, row: &Row) -> Result<()> {
        let fields = &row.fields[..];
        if fields[0].starts_with("/*") || fields[0].starts_with('#') {
            return Ok(());
        }
        if let Some(keyword) = fields[0].strip_prefix('*') {
            self.end_section()?;
            // Both `*Arcs :1` and `*Arcs:1` occur.
            let (keyword, glued) = keyword.split_at(keyword.find(':').unwrap_or(keyword.len()));
            let words = [glued].into_iter().chain(fields[1..].iter().take(99).map(AsRef::as_ref));
            return self.begin(keyword, &words.filter(|word| !word.is_empty()).collect::<Vec<_>>());
        }
        match self.section {
            Section::Start | Section::Other => Ok(()),
            Section::Vertices => self.vertex(row),
            Section::Pairs { mutual } => self.pair(fields, mutual),
            Section::Lists { mutual } => {
                let from = self.node(&fields[0])?;
                fields[1..].iter().try_for_each(|to| {
                    let tie = Tie::new(from, self.node(to.trim_start_matches('-'))?, mutual);
                    self.add(tie, self.relation)
                })
            }
            Section::Matrix(_) => fields.iter().try_for_each(|cell| self.cell(cell)),
        }
    }

    fn begin(&mut self, keyword: &str, words: &[&str]) -> Result<()> {
        let section = match keyword.to_ascii_lowercase().as_str() {
            "network" => {
                self.title = words.join(" ");
                Section::Start
            }
            "partition" | "vector" | "permutation" | "cluster" | "hierarchy" => Section::Other,
            _ if self.section == Section::Other => Section::Other,
            "vertices" => return self.begin_network(words),
            "arcs" => Section::Pairs { mutual: false },
            "edges" => Section::Pairs { mutual: true },
            "arcslist" => Section::Lists { mutual: false },
            "edgeslist" => Section::Lists { mutual: true },
            "matrix" => Section::Matrix(0),
            "description" | "colnames" | "rownames" if self.section == Section::Start => {
                Section::Start
            }
            _ => {
                return Err(
                    format!("starts a section {}, which is not read", quoted(keyword)).into()
                )
            }
        };
        if !matches!(section, Section::Start | Section::Other) {
            if self.section == Section::Start {
                return Err("lists ties before *Vertices".into());
            }
            let heading = words.join(" ");
            // Infomap and others add the number of lines, which Pajek itself ignores.
            self.promised = stated_count(&heading).map(|count| (count, self.network().ties.len()));
            let named = heading.strip_prefix(':').unwrap_or("").trim_start();
            let (number, name) = named.split_once(' ').unwrap_or((named, ""));
            let numbered = (!number.is_empty()).then(|| self.relation_of(number, name));
            (self.relation, self.tied) = (numbered.transpose()?, true);
        }
        self.section = section;
        Ok(())
    }

    fn begin_network(&mut self, words: &[&str]) -> Result<()> {
        let count = |at: usize| words.get(at).and_then(|word| word.parse::<usize>().ok());
        let nodes = count(0).ok_or("does not give the number of vertices")?;
        let rows = count(1).filter(|&rows| rows < nodes).unwrap_or(0);
        let title = std::mem::take(&mut self.title);
        add_network(&mut self.networks, Ties { title, nodes, rows, ..Ties::default() })?;
        (self.labels, self.labelled) = Default::default();
        (self.section, self.tied) = (Section::Vertices, false);
        Ok(())
    }

    fn relation_of(&mut self, number: &str, name: &str) -> Result<u32> {
        let network = self.network();
        let relation = network.relations.position(number.trim_start_matches('0').max("0"))?;
        if !name.is_empty() {
            network.relation_titles.set(relation, name)?;
        }
        Ok(relation)
    }

    fn node(&mut self, field: &str) -> Result<u32> {
        let nodes = self.network().nodes;
        match field.strip_suffix(".0").unwrap_or(field).parse::<u32>() {
            Ok(number) if (1..=nodes).contains(&(number as usize)) => Some(number - 1),
            Ok(_) => None,
            Err(_) => self.labelled.get(self.labels.position(field)? as usize).copied().flatten(),
        }
        .ok_or_else(|| {
            format!("has the vertex {}, but they run from 1 to {nodes}", quoted(field)).into()
        })
    }

    fn vertex(&mut self, row: &Row) -> Result<()> {
        let node = self.node(&row.fields[0])?;
        let Some(label) = row.fields.get(1).filter(|one| !is_periods(one)) else { return Ok(()) };
        // A quote is left over where the label has quotes inside it.
        let label =
            &row.between_quotes().filter(|_| label.starts_with('"')).unwrap_or(label.clone());
        match self.labelled.get_mut(self.labels.position(label)? as usize) {
            Some(known) => *known = None,
            None => self.labelled.try_push(Some(node))?,
        }
        // Pajek writes quotes, and letters beyond ASCII, by their numbers.
        let text = if label.contains("&#") { decode_html_entities(label) } else { label.clone() };
        self.network().describe_node(node, "label", &text)
    }

    fn add(&mut self, tie: Tie, relation: Option<u32>) -> Result<()> {
        let relation = relation.map_or_else(|| self.network().relations.position(""), Ok)?;
        self.network().add(Tie { relation, ..tie }).map(drop)
    }

    /// `[relation:] from to [weight] [drawing] [periods]`.
    fn pair(&mut self, fields: &[Cow<str>], mutual: bool) -> Result<()> {
        let (relation, fields) = match fields[0].strip_suffix(':') {
            Some(number) => (Some(self.relation_of(number, "")?), &fields[1..]),
            None => (self.relation, fields),
        };
        let [from, to, rest @ ..] = fields else { return Err("lacks an end of its tie".into()) };
        let mut tie = Tie::new(self.node(from)?, self.node(to)?, mutual);
        if let Some(third) = rest.first() {
            let drawing = third.starts_with(|c: char| c.is_alphabetic() || c == '[' || c == '%');
            tie = weight(third)
                .map(|w| tie.weighing(w))
                .or_else(|e| drawing.then_some(tie).ok_or(e))?;
        }
        tie.timed = rest.iter().any(|field| is_periods(field));
        self.add(tie, relation)
    }

    /// The matrix's rows and columns, and the node of its first column.
    fn shape(&mut self) -> (usize, usize, usize) {
        let Ties { nodes, rows, .. } = *self.network();
        (if rows > 0 { rows } else { nodes }, nodes - rows, rows)
    }

    fn cell(&mut self, field: &str) -> Result<()> {
        let (Section::Matrix(read), (rows, columns, first)) = (self.section, self.shape()) else {
            unreachable!("cells are read in a matrix")
        };
        if read >= rows.saturating_mul(columns) {
            return Err(format!("goes past the {rows} x {columns} cells of its *Matrix").into());
        }
        self.section = Section::Matrix(read + 1);
        let value = weight(field)?;
        if value != 0.0 {
            let tie = Tie::new((read / columns) as u32, (first + read % columns) as u32, first > 0);
            self.add(tie.weighing(value), self.relation)?;
        }
        Ok(())
    }

    fn end_section(&mut self) -> Result<()> {
        if let (Some((promised, before)), Section::Pairs { .. }) =
            (self.promised.take(), self.section)
        {
            let found = self.network().ties.len() - before;
            if found < promised {
                self.network().note("a section has fewer ties than it says, and may be cut short");
            }
        }
        let Section::Matrix(read) = self.section else { return Ok(()) };
        let (rows, columns, _) = self.shape();
        match read == rows.saturating_mul(columns) {
            true => Ok(()),
            false => Err(format!("ends a *Matrix of {rows} x {columns} after {read} cells").into()),
        }
    }
}
