//! Files with a grammar of their own.

use crate::job::respond;
use crate::text::decoded;
use crate::vectors::{doubles, flags, integers, strings};
use clbic_core::formats::{parse, Format, Ties};
use extendr_api::prelude::*;

fn ties_to_r(network: &Ties) -> List {
    let (ties, attributes) = (&network.ties, &network.attributes);
    let kind = (0..2).find(|&kind| ties.iter().any(|tie| tie.weights[kind].is_some()));
    let weights = |kind: usize| doubles(ties.iter().map(|tie| tie.weights[kind].unwrap_or(1.0)));
    list!(
        title = strings([network.title.as_str()].into_iter()),
        nodes = network.nodes as f64,
        rows = network.rows as f64,
        from = integers(ties.iter().map(|tie| tie.from.wrapping_add(1) as i32)),
        to = integers(ties.iter().map(|tie| tie.to.wrapping_add(1) as i32)),
        mutual = flags(ties.iter().map(|tie| tie.mutual)),
        weights = kind.map_or(().into(), weights),
        weight_name = kind.map_or("", |kind| ["weight", "value"][kind]),
        relation = integers(ties.iter().map(|tie| tie.relation as i32 + 1)),
        relations = strings(network.relations.iter().map(String::as_str)),
        undeclared = strings(network.undeclared.iter().map(String::as_str)),
        attributes = list!(
            node = integers(attributes.iter().map(|entry| entry.node.wrapping_add(1) as i32)),
            key = strings(attributes.iter().map(|entry| entry.key)),
            value = strings(attributes.iter().map(|entry| entry.value.as_str()))
        )
    )
}

#[extendr]
fn rs_parse(bytes: &[u8], format: &str, job: List) -> List {
    respond(&job, |job| {
        let format = match format {
            "pajek" => Format::Pajek,
            "gml" => Format::Gml,
            "graphml" => Format::Graphml,
            "gexf" => Format::Gexf,
            _ => Format::Networkx,
        };
        let text = decoded(bytes)?;
        Ok(job.run(|monitor| parse(text, format, monitor))?.iter().map(ties_to_r).collect::<List>())
    })
}

extendr_module! {
    mod formats;
    fn rs_parse;
}
