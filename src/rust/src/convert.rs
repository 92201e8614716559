//! R values to core types and back. R has checked the types, so a mismatch is a bug and panics.

use crate::vectors::{doubles, integers, matrix};
use clbic_core::error::require;
use clbic_core::graph::network::{Kind, View};
use clbic_core::graph::Arcs;
use clbic_core::memory::require_room;
use clbic_core::model::blockmodel::{Criteria, Model};
use clbic_core::model::covariates::Term;
use clbic_core::spectral::embedding::Method;
use clbic_core::spectral::kmeans;
use clbic_core::{Graph, Partition, Result};
use extendr_api::prelude::*;
use ndarray::Array2;

/// Labels may skip numbers up to this, or up to the number of nodes.
const MAX_LABEL: usize = 2000;

pub fn field(list: &List, name: &str) -> Robj {
    let found = list.iter().find(|(key, _)| *key == name);
    found.unwrap_or_else(|| panic!("no field `{name}`")).1
}

pub fn number(list: &List, name: &str) -> f64 {
    let value = field(list, name);
    value.as_real().or(value.as_integer().map(f64::from)).expect("a number")
}

pub fn count(list: &List, name: &str) -> usize {
    number(list, name) as usize
}

pub fn flag(list: &List, name: &str) -> bool {
    field(list, name).as_bool().expect("a flag")
}

pub fn text(list: &List, name: &str) -> String {
    field(list, name).as_str().expect("a string").to_owned()
}

pub fn counts(values: &[i32]) -> Vec<usize> {
    values.iter().map(|&value| value as usize).collect()
}

pub fn optional(list: &List, name: &str) -> Option<Robj> {
    list.iter().find(|(key, value)| *key == name && !value.is_null()).map(|entry| entry.1)
}

/// Keeps the slots of an R network alive while the core borrows them.
pub struct Slots {
    offsets: Robj,
    targets: Robj,
    weights: Option<Robj>,
    gaps: Option<Box<Slots>>,
    pub kind: Kind,
}

impl Slots {
    pub fn new(network: &List) -> Self {
        let directed = optional(network, "directed").is_some_and(|_| flag(network, "directed"));
        let one_mode = if directed { Kind::Directed } else { Kind::Undirected };
        let gaps = optional(network, "gaps").and_then(|gaps| gaps.as_list());
        Slots {
            offsets: field(network, "p"),
            targets: field(network, "i"),
            weights: optional(network, "w").filter(|weights| !weights.is_empty()),
            gaps: gaps.map(|gaps| Box::new(Slots::new(&gaps))),
            kind: optional(network, "rows")
                .map_or(one_mode, |_| Kind::TwoMode { rows: count(network, "rows") }),
        }
    }

    /// Which pairs are linked, whatever their weight.
    pub fn graph(&self) -> Result<Graph<'_>> {
        Graph::borrow(unsigned(&self.offsets), unsigned(&self.targets))
    }

    /// What `Network::new` takes. That may be slow, so it is left to the workers.
    pub fn view(&self) -> Result<View<'_>> {
        let weights = self.weights.as_ref().map(|w| w.as_real_slice().expect("numbers").into());
        let gaps = self.gaps.as_ref().map(|gaps| gaps.graph().map(Arcs::from)).transpose()?;
        Ok(View { arcs: Arcs::new(self.graph()?, weights)?, gaps })
    }
}

/// The entries of a network's `covariates`: labels of categories, numbers, or matrices of pairs.
pub fn terms(values: &[Robj]) -> Result<Vec<Term<'_>>> {
    let term = |values| match Robj::as_real_slice(values) {
        Some(numbers) if values.is_matrix() => Ok(Term::Pairs(numbers)),
        Some(numbers) => Ok(Term::Distance(numbers)),
        None => partition(values).map(Term::Category),
    };
    values.iter().map(term).collect()
}

/// The entries of a field that is a list, or absent.
pub fn entries(list: &List, name: &str) -> Vec<Robj> {
    optional(list, name).and_then(|all| all.as_list()).map_or(vec![], |all| all.values().collect())
}

pub fn unsigned(values: &Robj) -> &[u32] {
    // R's pointer to an empty vector is not aligned, so it must not become a slice.
    if values.is_empty() {
        return &[];
    }
    bytemuck::cast_slice(values.as_integer_slice().expect("an integer vector"))
}

pub fn arcs_to_r(arcs: &Arcs) -> List {
    let signed = |values: &[u32]| integers(values.iter().map(|&value| value as i32));
    let (p, i) = (signed(arcs.graph.offsets()), signed(arcs.graph.targets()));
    match arcs.weights() {
        Some(weights) => list!(p = p, i = i, w = doubles(weights.iter().copied())),
        None => list!(p = p, i = i),
    }
}

pub fn optional_arcs_to_r(arcs: Option<&Arcs>) -> Robj {
    arcs.map_or(().into(), |arcs| arcs_to_r(arcs).into())
}

pub fn array(matrix: &RMatrix<f64>) -> Result<Array2<f64>> {
    require_room(size_of::<f64>() * matrix.len())?;
    Ok(Array2::from_shape_fn((matrix.nrows(), matrix.ncols()), |(i, j)| matrix[[i, j]]))
}

pub fn array_to_r(array: &Array2<f64>) -> Robj {
    matrix(array.nrows(), array.ncols(), |i, j| array[(i, j)])
}

pub fn partition(labels: &Robj) -> Result<Partition> {
    let labels = unsigned(labels);
    let numbered =
        labels.iter().all(|&label| (1..=MAX_LABEL.max(labels.len())).contains(&(label as usize)));
    require(numbered, "Labels must be whole numbers from 1, with none missing.")?;
    // The labels, the table that renumbers them, and the sizes.
    require_room(32 * labels.len())?;
    Ok(Partition::from_labels(labels.to_vec()))
}

pub fn partitions(labels: &List) -> Result<Vec<Partition>> {
    labels.values().map(|labels| partition(&labels)).collect()
}

pub fn partition_to_r(partition: &Partition) -> Robj {
    integers(partition.labels().iter().map(|&label| label as i32 + 1))
}

pub fn partitions_to_r<'a>(partitions: impl IntoIterator<Item = &'a Partition>) -> List {
    partitions.into_iter().map(partition_to_r).collect()
}

pub fn criteria_to_r(rows: &[Criteria]) -> List {
    let column = |get: fn(&Criteria) -> f64| rows.iter().map(get).collect::<Vec<f64>>();
    list!(
        loglik = column(|row| row.loglik),
        complexity = column(|row| row.complexity),
        clbic = column(|row| row.clbic),
        bic = column(|row| row.bic),
        clicl = column(|row| row.clicl)
    )
}

pub fn model(name: &str) -> Model {
    match name {
        "sbm" => Model::Sbm,
        "dcbm" => Model::Dcbm,
        _ => panic!("no model `{name}`"),
    }
}

pub fn method(name: &str) -> Method {
    match name {
        "spectral" => Method::Spectral,
        "score" => Method::Score,
        "regularized" => Method::Regularized,
        _ => panic!("no method `{name}`"),
    }
}

pub fn kmeans_params(effort: &List) -> kmeans::Params {
    kmeans::Params { starts: count(effort, "nstart"), exact: flag(effort, "exact") }
}
