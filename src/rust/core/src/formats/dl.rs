//! The data of UCINET's DL format: one or more matrices, whole, by half, or as lists.

use super::dl_header::{next_field, Header};
use super::ties::{weight, Tie, Ties};
use super::{at_byte, broken_promise, numbered, on_line, stated_count};
use crate::memory::{collected, Grow};
use crate::text::{lines, quoted, Names, Texts};
use crate::{Error, Monitor, Result};
use std::borrow::Cow;

/// UCINET stores a missing value as 1e38, and takes anything from here up for one.
const MISSING: f64 = 1e37;

/// The ties' ends are first read as numbers or, where labels are embedded, as places in `seen`.
struct Reader {
    header: Header,
    network: Ties,
    /// The labels of the rows, and of the columns.
    seen: [Names; 2],
}

pub(super) fn parse(text: &str, monitor: &Monitor) -> Result<Vec<Ties>> {
    let mut data = text;
    let mut header = Header::read(&mut data)?;
    if header.format.contains("list1") && header.size[0] == header.size[1] {
        // Both ends are the same nodes, so what is said of one side holds for the other.
        let embedded = header.embedded[0] || header.embedded[1];
        header.embedded[..2].fill(embedded);
    }
    // Only a square matrix has a diagonal to leave out, whatever UCINET wrote.
    header.diagonal_absent &= header.size[0] == header.size[1];
    let mut reader = Reader { header, network: Ties::default(), seen: Default::default() };
    let listed = reader.header.format.contains("list");
    // In a list of one mode, both ends draw on the same labels.
    let shared = listed && !reader.is_two_mode()?;
    for (side, labels) in reader.header.labels.iter().take(2).enumerate() {
        labels.iter().try_for_each(|label| {
            reader.seen[side * usize::from(!shared)].position(label).map(drop)
        })?;
    }
    if listed {
        reader.lists(data, lines(&text[..text.len() - data.len()]).count(), shared, monitor)?;
    } else {
        reader.check_cells(data)?;
        let outcome = reader.matrices(&mut data, monitor);
        outcome.map_err(|problem| at_byte(text, text.len() - data.len(), problem))?;
    }
    reader.finish(shared).map(|network| vec![network])
}

fn value(field: &str) -> Result<f64> {
    if field == "?" {
        return Ok(f64::NAN);
    }
    weight(field).map(|value| if value >= MISSING && value.is_finite() { f64::NAN } else { value })
}

impl Reader {
    fn place(&mut self, side: usize, shared: bool, field: &str) -> Result<u32> {
        match self.header.embedded[side] {
            true => self.seen[side * usize::from(!shared)].position(field),
            false => numbered(field, self.header.size[side]),
        }
    }

    /// A line with only `!` ends a matrix. `first` is the number of the line on which `data` starts.
    fn lists(&mut self, data: &str, first: usize, shared: bool, monitor: &Monitor) -> Result<()> {
        let (mut matrix, mut row, mut used, mut fields) = (0, 0, 1, Vec::new());
        let mut lone = Texts::default();
        for (index, mut line) in lines(data).enumerate() {
            monitor.check_often()?;
            fields.clear();
            std::iter::from_fn(|| next_field(&mut line))
                .try_for_each(|field| fields.try_push(field))?;
            if fields == ["!"] {
                (matrix, row) = (matrix + 1, 0);
            } else if fields.len() == 1
                && self.header.embedded[0]
                && self.header.format.starts_with("edge")
            {
                // A node without a tie is numbered after the rest.
                used = matrix as usize + 1;
                lone.push(&fields[0])?;
            } else if !fields.is_empty() {
                (row, used) = (row + 1, matrix as usize + 1);
                self.list(&fields, row, matrix, shared)
                    .map_err(|problem| on_line(first + index, problem))?;
            }
        }
        lone.iter().try_for_each(|label| self.place(0, shared, label).map(drop))?;
        match self.header.size[2] {
            // The last matrix may be empty.
            promised if used == promised || (used..=matrix as usize).contains(&promised) => Ok(()),
            promised => Err(broken_promise(promised, "matrices", used)),
        }
    }

    fn list(&mut self, fields: &[Cow<str>], row: usize, relation: u32, shared: bool) -> Result<()> {
        // In nodelist1b, line i is node i and starts with a count.
        let from = if self.header.format == "nodelist1b" {
            if stated_count(&fields[0]) != Some(fields.len() - 1) {
                return Err("does not have as many nodes as it says".into());
            }
            self.place(0, shared, &row.to_string())?
        } else {
            self.place(0, shared, &fields[0])?
        };
        let (others, stated) = match &fields[1..] {
            [_, stated] if self.header.format.starts_with("edge") => {
                (&fields[1..2], Some(value(stated)?))
            }
            [_, _, ..] if self.header.format.starts_with("edge") => {
                return Err("has more than two nodes and a value".into())
            }
            others => (others, None),
        };
        for other in others {
            let tie = Tie { relation, ..Tie::new(from, self.place(1, shared, other)?, false) };
            self.network.add(stated.map_or(tie, |weight| tie.weighing(weight)))?;
        }
        Ok(())
    }

    /// Counting first keeps a false header from costing time or memory.
    fn check_cells(&self, mut data: &str) -> Result<()> {
        let Header { size: [rows, columns, matrices], embedded, format, .. } = self.header;
        let whole = format == "fullmatrix";
        if !whole && rows != columns {
            return Err("Half a matrix must be square. Correct the header.".into());
        }
        let cells =
            if whole { rows.saturating_mul(columns) } else { rows.saturating_mul(rows + 1) / 2 };
        let absent = usize::from(self.header.diagonal_absent) * rows;
        let labels =
            [rows, columns, 1].into_iter().zip(embedded).map(|(count, on)| count * usize::from(on));
        let promised = (cells - absent).saturating_add(labels.sum()).saturating_mul(matrices);
        let found =
            std::iter::from_fn(|| next_field(&mut data)).filter(|field| field != "!").count();
        if found == promised && matrices <= found.max(1) {
            Ok(())
        } else {
            Err(broken_promise(promised, "entries", found))
        }
    }

    fn matrices(&mut self, data: &mut &str, monitor: &Monitor) -> Result<()> {
        let Header { size: [rows, columns, matrices], embedded, format, diagonal_absent, .. } =
            self.header;
        let mut next = || {
            std::iter::from_fn(|| next_field(data)).find(|field| field != "!").unwrap_or_default()
        };
        for relation in 0..matrices as u32 {
            if embedded[2] {
                self.header.labels[2].push(&next())?;
            }
            let mut places = collected(0..columns as u32)?;
            for place in places.iter_mut().filter(|_| embedded[1]) {
                *place = self.seen[1].position(&next())?;
            }
            for row in 0..rows {
                let from = if embedded[0] { self.seen[0].position(&next())? } else { row as u32 };
                let given = match format {
                    "lowerhalf" => 0..row + 1,
                    "upperhalf" => row..columns,
                    _ => 0..columns,
                };
                for column in given.filter(|&column| column != row || !diagonal_absent) {
                    monitor.check_often()?;
                    let tie =
                        Tie { relation, ..Tie::new(from, places[column], format != "fullmatrix") };
                    let weight = value(&next())?;
                    if weight != 0.0 {
                        self.network.add(tie.weighing(weight))?;
                    }
                }
            }
        }
        Ok(())
    }

    /// The labels of one side: embedded ones, or else those of the header.
    fn labels(&self, side: usize) -> impl ExactSizeIterator<Item = &str> + Clone {
        let embedded = self.header.embedded[side] && !self.seen[side].list.is_empty();
        if embedded {
            self.seen[side].list.iter()
        } else {
            self.header.labels[side].iter()
        }
    }

    /// A square matrix has two modes if no row is called like a column.
    fn is_two_mode(&self) -> Result<bool> {
        let Header { size, format, .. } = self.header;
        let mut rows = Names::default();
        self.labels(0).try_for_each(|label| rows.position(&label.to_uppercase()).map(drop))?;
        let count = rows.list.len();
        let mut apart = count > 0 && self.labels(1).len() > 0;
        for label in self.labels(1) {
            apart &= rows.position(&label.to_uppercase())? as usize >= count;
        }
        Ok(size[0] != size[1] || format.ends_with('2') || apart)
    }

    /// Names the nodes of `side`, from the node `first` on, and returns their number and the node
    /// for each label. UCINET ignores case, but other programs may need it to reach the stated number.
    fn name(&mut self, side: usize, first: usize) -> Result<(usize, Vec<u32>)> {
        let (size, count) = (self.header.size[side], self.labels(side).len());
        let (mut network, mut places) = (std::mem::take(&mut self.network), Vec::new());
        let (mut spelt, mut named) = (Names::default(), 0);
        for label in self.labels(side) {
            let place = match (self.header.embedded[side], count == size) {
                (true, false) => spelt.position(&label.to_uppercase())?,
                _ => places.len() as u32,
            };
            if place as usize == named {
                named += 1;
                network.describe_node(place.wrapping_add(first as u32), "label", label)?;
            }
            places.try_push(place)?;
        }
        self.network = network;
        if named > size {
            return Err(format!(
                "It names {named} nodes, and its header says {size}. Correct that."
            )
            .into());
        }
        // Only where every tie goes by labels can a node without one be left out.
        let by_labels =
            self.header.format.contains("list") && self.header.embedded[..2] == [true; 2];
        if named < size && self.header.embedded[side] && !self.header.format.contains("list") {
            return Err("Two of its rows or columns have the same label. Correct that.".into());
        }
        Ok((if by_labels && named > 0 { named } else { size }, places))
    }

    fn finish(mut self, shared: bool) -> Result<Ties> {
        let two_mode = !shared && self.is_two_mode()?;
        let first = usize::from(!two_mode && self.labels(0).len() == 0);
        let (row_count, rows) = self.name(first, 0)?;
        let (column_count, columns) = match (two_mode, shared || first == 1) {
            (true, _) => self.name(1, row_count)?,
            (false, true) => (0, collected(rows.iter().copied())?),
            (false, false) => (0, self.matched_columns(&rows)?),
        };
        let Reader { header, mut network, .. } = self;
        network.rows = if two_mode { row_count } else { 0 };
        network.nodes = row_count + column_count;
        let stated = header.size[0] + if two_mode { header.size[1] } else { 0 };
        if network.nodes < stated {
            network.note(&format!(
                "left out {} of its {stated} nodes, which it never names",
                stated - network.nodes
            ));
        }
        for tie in &mut network.ties {
            if header.embedded[0] {
                tie.from = rows[tie.from as usize];
            }
            if header.embedded[1] || !shared && !columns.is_empty() {
                tie.to = columns[tie.to as usize];
            }
            tie.to = tie.to.wrapping_add(network.rows as u32);
            tie.mutual |= two_mode;
        }
        let titled = header.labels[2].len() == header.size[2];
        for matrix in 0..header.size[2] {
            let relation = network.relations.position(&(matrix + 1).to_string())?;
            if titled {
                network.relation_titles.set(relation, header.labels[2].get(matrix))?;
            }
        }
        network.notes.extend(header.note);
        Ok(Ties { numbered_apart: true, ..network })
    }

    /// For each label of a square matrix's columns, the row that bears it.
    fn matched_columns(&self, rows: &[u32]) -> Result<Vec<u32>> {
        if self.labels(0).eq(self.labels(1)) {
            return collected(rows.iter().copied());
        }
        let (mut keys, mut nodes, mut places) = (Names::default(), Vec::new(), Vec::new());
        for (label, &node) in self.labels(0).zip(rows) {
            if keys.position(&label.to_uppercase())? as usize == nodes.len() {
                nodes.try_push(node)?;
            }
        }
        for label in self.labels(1) {
            let node = nodes.get(keys.position(&label.to_uppercase())? as usize);
            let unmatched =
                || format!("Its column {} is no row. Correct that label.", quoted(label));
            places.try_push(*node.ok_or_else(|| Error::from(unmatched()))?)?;
        }
        Ok(places)
    }
}
