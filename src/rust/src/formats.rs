//! Files with a grammar of their own.

use crate::convert::{count, field, text};
use crate::job::respond;
use crate::text::decoded;
use crate::vectors::{doubles, flags, integers, positions, strings};
use clbic_core::formats::{parse, Column, Format, Stated, Tie, Ties};
use extendr_api::prelude::*;

fn column_to_r(column: &Column) -> List {
    list!(at = positions(&column.owners), texts = strings(column.texts.iter()))
}

fn columns_to_r(columns: &[Column]) -> List {
    let names = columns.iter().map(|column| column.name.split('\0').next().unwrap_or(""));
    List::from_names_and_values(names, columns.iter().map(column_to_r)).expect("a name for each")
}

fn ties_to_r(network: &Ties) -> List {
    let ties = &network.ties;
    let each =
        |get: fn(&Tie) -> u32| integers(ties.iter().map(|tie| get(tie).wrapping_add(1) as i32));
    let stated = ties.iter().map(|tie| tie.stated).max().unwrap_or(Stated::Not);
    let weight = |tie: &Tie| if tie.stated == stated { tie.weight } else { 1.0 };
    let optional = |wanted: bool, make: &dyn Fn() -> Robj| if wanted { make() } else { ().into() };
    list!(
        nodes = network.nodes as f64,
        rows = network.rows as f64,
        numbered_apart = network.numbered_apart,
        node_attributes = columns_to_r(&network.node_attributes),
        from = each(|tie| tie.from),
        to = each(|tie| tie.to),
        mutual = flags(ties.iter().map(|tie| tie.mutual)),
        weights = optional(stated != Stated::Not, &|| doubles(ties.iter().map(weight))),
        weight_name = if stated == Stated::Value { "value" } else { "weight" },
        unstated = ties.iter().filter(|tie| tie.stated != stated).count() as f64,
        relation = optional(!network.relations.list.is_empty(), &|| each(|tie| tie.relation)),
        relation_ids = strings(network.relations.list.iter()),
        relation_titles = column_to_r(&network.relation_titles),
        attributes = columns_to_r(&network.tie_attributes),
        notes = strings(network.notes.iter().map(String::as_str))
    )
}

// The `titles` of the file's networks, and the one whose title or position is `part`.
#[extendr]
fn rs_parse(bytes: &[u8], options: List, job: List) -> List {
    respond(&job, |job| {
        let format = match text(&options, "format").as_str() {
            "dl" => Format::Dl,
            "gexf" => Format::Gexf,
            "gml" => Format::Gml,
            "graphml" => Format::Graphml,
            "infomap" => Format::Infomap,
            "konect" => Format::Konect(field(&options, "weighted").as_bool()),
            "mpx" => Format::Multinet,
            "mtx" => Format::Market,
            "networkx" => Format::Networkx,
            "pajek" => Format::Pajek,
            "sif" => {
                let separator =
                    field(&options, "sep").as_str().map(|sep| sep.chars().next().unwrap_or(' '));
                Format::Sif(separator, count(&options, "skip"))
            }
            other => panic!("no format `{other}`"),
        };
        let (text, part) = (decoded(bytes)?, field(&options, "part"));
        let networks = job.run(|monitor| parse(text, format, monitor))?;
        let titles = networks.iter().map(|network| network.title.as_str());
        let chosen = match part.as_str() {
            Some(title) => networks.iter().find(|network| network.title == title),
            None => part
                .as_real()
                .or(part.as_integer().map(f64::from))
                .and_then(|place| networks.get((place as usize).wrapping_sub(1))),
        };
        Ok(list!(
            titles = strings(titles),
            network = chosen.map_or(Robj::from(()), |n| ties_to_r(n).into())
        ))
    })
}

extendr_module! {
    mod formats;
    fn rs_parse;
}
