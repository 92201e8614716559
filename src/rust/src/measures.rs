//! Measures of a partition.

use crate::convert::{self, field, Slots};
use crate::job::respond;
use crate::vectors;
use clbic_core::graph::load::{self, Load};
use clbic_core::measures::{median_ratio, Contingency, Expectation};
use clbic_core::model::blockmodel::BlockCounts;
use clbic_core::Result;
use extendr_api::prelude::*;

fn contingency(first: &Robj, second: &Robj) -> Result<Contingency> {
    let (first, second) = (convert::partition(first)?, convert::partition(second)?);
    load::tables(first.nodes(), 0)?;
    Contingency::new(&first, &second)
}

fn expectation(model: &List) -> Result<Expectation> {
    let partition = convert::partition(&field(model, "labels"))?;
    load::tables(partition.nodes(), partition.k())?;
    Ok(Expectation {
        partition,
        theta: convert::array(&field(model, "theta").as_matrix().expect("a matrix"))?,
        omega: field(model, "omega").as_real_vector().expect("numbers"),
    })
}

#[extendr]
fn rs_rand(first: Robj, second: Robj, job: List) -> List {
    respond(&job, |_| {
        let table = contingency(&first, &second)?;
        Ok(list!(plain = table.rand_index(), adjusted = table.adjusted_rand_index()))
    })
}

#[extendr]
fn rs_matching(first: Robj, second: Robj, job: List) -> List {
    respond(&job, |_| {
        let (mismatches, matches) = contingency(&first, &second)?.best_matching()?;
        Ok(list!(
            mismatches = mismatches as i32,
            matches = vectors::integers(matches.iter().map(|&a| a as i32 + 1))
        ))
    })
}

#[extendr]
fn rs_median_ratio(network: List, labels: Robj, job: List) -> List {
    respond(&job, |_| {
        let (slots, partition) = (Slots::new(&network), convert::partition(&labels)?);
        let graph = slots.graph()?;
        Load::of_graph(&graph).counting(std::slice::from_ref(&partition))?;
        let counts = BlockCounts::new(&graph, &partition)?;
        load::tables(0, partition.k())?;
        Ok(median_ratio(&counts))
    })
}

#[extendr]
fn rs_frobenius_error(truth: List, estimate: List, job: List) -> List {
    respond(&job, |_| expectation(&truth)?.relative_error(&expectation(&estimate)?))
}

extendr_module! {
    mod measures;
    fn rs_rand;
    fn rs_matching;
    fn rs_median_ratio;
    fn rs_frobenius_error;
}
