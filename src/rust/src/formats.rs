//! Files with a grammar of their own.

use crate::convert::integers;
use crate::job::respond;
use crate::text::decoded;
use clbic_core::formats::{parse, Format, Ties};
use extendr_api::prelude::*;

fn ties_to_r(network: &Ties) -> List {
    let (ties, attributes) = (&network.ties, &network.attributes);
    let kind = (0..2).find(|&kind| ties.iter().any(|tie| tie.weights[kind].is_some()));
    let weights =
        |kind: usize| ties.iter().map(|tie| tie.weights[kind].unwrap_or(1.0)).collect_robj();
    list!(
        title = network.title.as_str(),
        nodes = network.nodes as f64,
        rows = network.rows as f64,
        from = integers(ties.iter().map(|tie| tie.from.wrapping_add(1) as i32)),
        to = integers(ties.iter().map(|tie| tie.to.wrapping_add(1) as i32)),
        mutual = ties.iter().map(|tie| tie.mutual).collect_robj(),
        weights = kind.map_or(().into(), weights),
        weight_name = kind.map_or("", |kind| ["weight", "value"][kind]),
        relation = integers(ties.iter().map(|tie| tie.relation as i32 + 1)),
        relations = Strings::from_values(&network.relations),
        undeclared = Strings::from_values(&network.undeclared),
        attributes = list!(
            node = integers(attributes.iter().map(|entry| entry.node.wrapping_add(1) as i32)),
            key = Strings::from_values(attributes.iter().map(|entry| entry.key)),
            value =
                Strings::from_values(attributes.iter().map(|entry| entry.value.replace('\0', "")))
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
