//! Cleaning a user's matrix, and laying it out.

use crate::convert::{arcs_to_r, optional_arcs_to_r, unsigned, Slots};
use crate::job::respond;
use crate::vectors::{doubles, integers, matrix};
use clbic_core::graph::{clean, Columns, Keep};
use clbic_core::layout::layout;
use extendr_api::prelude::*;

#[extendr]
fn rs_clean(network: List, symmetrise: bool, components: &str, job: List) -> List {
    respond(&job, |job| {
        let keep = match components {
            "largest" => Keep::LargestComponent,
            "all" => Keep::Linked,
            _ => Keep::Everything,
        };
        let slots = Slots::new(&network);
        let graph = slots.view()?;
        let cleaned = job.run(|monitor| clean(&graph, symmetrise, keep, monitor))?;
        Ok(list!(
            arcs = optional_arcs_to_r(cleaned.arcs.as_ref()),
            gaps = optional_arcs_to_r(cleaned.gaps.as_ref()),
            unmatched = cleaned.unmatched as i32,
            kept = integers(cleaned.kept.iter().map(|&node| node as i32 + 1)),
            loops = cleaned.loops as i32,
            asymmetric = cleaned.asymmetric,
            components = cleaned.components as i32
        ))
    })
}

// The least and the greatest of `values` and 1; NaN if any is missing.
#[extendr]
fn rs_span(values: &[f64]) -> Vec<f64> {
    clbic_core::graph::weight_span(values).to_vec()
}

// Whether `p` and `i` are the sorted columns of a square matrix.
#[extendr]
fn rs_are_lists(p: Robj, i: Robj) -> bool {
    clbic_core::Graph::borrow(unsigned(&p), unsigned(&i)).is_ok()
}

// `nodes` counts from 0.
#[extendr]
fn rs_induced(network: List, nodes: Robj, job: List) -> List {
    respond(&job, |job| {
        let slots = Slots::new(&network);
        let (view, nodes) = (slots.view()?, unsigned(&nodes));
        let part = job.run(|_| view.induced(nodes))?;
        Ok(list!(arcs = arcs_to_r(&part.arcs), gaps = optional_arcs_to_r(part.gaps.as_ref())))
    })
}

// `row` and `column` count from 1, and NULL `values` are all 1.
#[extendr]
fn rs_compress(row: Robj, column: Robj, values: Robj, dims: &[i32], job: List) -> List {
    respond(&job, |_| {
        let dims = [dims[0] as usize, dims[1] as usize];
        compressed(dims, 1, unsigned(&column), unsigned(&row).iter().copied(), &values)
    })
}

// `p`, `i`, `values` and `dims` are the slots of a matrix of compressed columns.
#[extendr]
fn rs_transpose(p: Robj, i: Robj, values: Robj, dims: &[i32], job: List) -> List {
    respond(&job, |_| {
        let spans = unsigned(&p).windows(2).zip(0..);
        let columns = spans.flat_map(|(ends, column)| (ends[0]..ends[1]).map(move |_| column));
        let dims = [dims[1] as usize, dims[0] as usize];
        compressed(dims, 0, unsigned(&i), columns, &values)
    })
}

/// Without `values` each cell counts 1, which takes half the memory.
fn compressed(
    dims: [usize; 2],
    first: u32,
    columns: &[u32],
    rows: impl Iterator<Item = u32>,
    values: &Robj,
) -> clbic_core::Result<List> {
    if values.is_empty() {
        return Columns::new(dims, first, columns, rows.map(|row| (row, 1u32))).map(columns_to_r);
    }
    let values = values.as_real_slice().expect("numbers").iter().copied();
    Columns::new(dims, first, columns, rows.zip(values)).map(columns_to_r)
}

/// The core marks a gap with NaN, and R with NA.
fn columns_to_r<V: Copy + Into<f64>>(Columns { offsets, entries }: Columns<V>) -> List {
    let value = |x: f64| if x.is_nan() { f64::na() } else { x };
    list!(
        p = integers(offsets.iter().map(|&offset| offset as i32)),
        i = integers(entries.iter().map(|entry| entry.0 as i32)),
        x = doubles(entries.iter().map(|entry| value(entry.1.into())))
    )
}

// Two coordinates for each node of an undirected network.
#[extendr]
fn rs_layout(network: List, job: List) -> List {
    respond(&job, |job| {
        let slots = Slots::new(&network);
        let (graph, seed) = (slots.graph()?, job.seed);
        let points = job.run(|monitor| layout(&graph, seed, monitor))?;
        Ok(matrix(points.len(), 2, |node, axis| points[node][axis]))
    })
}

extendr_module! {
    mod network;
    fn rs_compress;
    fn rs_transpose;
    fn rs_clean;
    fn rs_induced;
    fn rs_layout;
    fn rs_span;
    fn rs_are_lists;
}
