//! KONECT: `% sym|asym|bip <kind of weight>`, perhaps `% <edges> <rows> <columns>`, and then rows
//! of from, to, weight and time.

use super::ties::{weight, Column, Stated, Tie, Ties};
use super::{broken_promise, numbered, on_line, stated_count};
use crate::memory::collected;
use crate::text::{lines, Dialect, Names};
use crate::{Monitor, Result};

pub(super) fn parse(text: &str, weighted: Option<bool>, monitor: &Monitor) -> Result<Vec<Ties>> {
    let mut header = lines(text).map(str::trim).filter(|line| !line.is_empty());
    let mut words = || {
        let comment = header.next().and_then(|line| line.strip_prefix('%')).unwrap_or("");
        comment.split_whitespace().take(4).collect::<Vec<_>>()
    };
    let (kinds, counts) = (words(), words());
    let [shape, kind] = [0, 1].map(|at| kinds.get(at).copied().unwrap_or(""));
    let counts: Vec<_> =
        counts.into_iter().map(stated_count).collect::<Option<_>>().unwrap_or_default();
    let weighted = weighted.unwrap_or(kind != "unweighted" && !shape.is_empty());
    let (mut network, mut ids) = (Ties::default(), <[Names; 2]>::default());
    let apart = shape == "bip";
    Dialect { separator: None, comments: Some("%".into()) }.each_row(text, 0, |row| {
        monitor.check_often()?;
        let mut read = || {
            let ([from, to] | [from, to, _] | [from, to, _, _]) = &row.fields[..] else {
                return Err("is not two nodes, and perhaps a weight and a time".into());
            };
            let ends = (ids[0].position(from)?, ids[usize::from(apart)].position(to)?);
            let tie = Tie::new(ends.0, ends.1, shape == "sym");
            let stated = row.fields.get(2).filter(|_| weighted).map(|field| weight(field));
            network.add(stated.transpose()?.map_or(tie, |weight| tie.weighing(weight)))
        };
        read().map(|_| true).map_err(|problem| on_line(row.line, problem))
    })?;
    check_count(&mut network, counts.first().copied(), kind)?;
    number_nodes(&mut network, &ids[..1 + usize::from(apart)], &counts)?;
    match kind {
        "weighted" | "multiweighted" if weighted => network
            .average_repeats(|_| true, "took the mean where a pair is rated more than once")?,
        "dynamic" if weighted => keep_last_state(&mut network)?,
        _ => {}
    }
    Ok(vec![network])
}

fn check_count(network: &mut Ties, promised: Option<usize>, kind: &str) -> Result<()> {
    let (found, Some(promised)) = (network.ties.len(), promised) else { return Ok(()) };
    // In a network of multiple edges, a row's weight may count several.
    let total: f64 = network.ties.iter().map(|tie| tie.weight).sum();
    if found < promised && !(kind == "positive" && total == promised as f64) {
        return Err(broken_promise(promised, "edges", found));
    }
    if found > promised {
        network.note(&format!("it has {found} rows where its header promises {promised}"));
    }
    Ok(())
}

/// The stated counts include nodes without an edge. Ids that do not fit them are only names.
fn number_nodes(network: &mut Ties, sides: &[Names], counts: &[usize]) -> Result<()> {
    let stated = match *counts {
        [_, rows, columns] if sides.len() == 2 => [rows, columns],
        [_, rows, columns] => [rows.max(columns); 2],
        [_, nodes] if sides.len() == 1 => [nodes; 2],
        _ => [0; 2],
    };
    let fit = |(ids, nodes): (&Names, usize)| ids.list.iter().all(|id| numbered(id, nodes).is_ok());
    let by_number = sides.iter().zip(stated).all(fit);
    if !by_number && stated[0] > 0 {
        network.note("its ids go past its stated number of nodes");
    }
    let (mut places, mut names) = (Vec::new(), Column { name: "id".into(), ..Column::default() });
    for (ids, nodes) in sides.iter().zip(stated) {
        let mut side = match by_number {
            true => collected(ids.list.iter().map(|id| numbered(id, nodes).unwrap_or(0)))?,
            false => ids.sorted_places()?,
        };
        for (place, id) in side.iter_mut().zip(ids.list.iter()) {
            *place = place.wrapping_add(network.nodes as u32);
            if !by_number {
                names.set(*place, id)?;
            }
        }
        network.rows = network.nodes;
        network.nodes += if by_number { nodes } else { side.len() };
        places.push(side);
    }
    for tie in &mut network.ties {
        tie.from = places[0][tie.from as usize];
        tie.to = places[places.len() - 1][tie.to as usize];
        tie.mutual |= sides.len() == 2;
    }
    network.numbered_apart = true;
    network.node_attributes.extend((!by_number).then_some(names));
    Ok(())
}

/// In a dynamic network, +1 adds an edge and -1 takes it away again.
fn keep_last_state(network: &mut Ties) -> Result<()> {
    network.merge_repeats(|_| true, |sum, _| sum)?;
    network.ties.retain(|tie| tie.weight > 0.0);
    network.ties.iter_mut().for_each(|tie| (tie.stated, tie.weight) = (Stated::Not, 1.0));
    network.note("kept the edges that were added more often than removed");
    Ok(())
}
