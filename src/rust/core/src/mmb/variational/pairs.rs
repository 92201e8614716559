//! Sums over all of one node's pairs, so that no pair's indicators are ever stored.
//!
//! The posterior of a pair's two indicators is proportional to `w_ia w_jb theta_ab` for an edge
//! and to `w_ia w_jb (1 - theta_ab)` otherwise, where `w` is `exp(E log pi)`.

use crate::simd::{dispatch, mul_add};
use crate::special::argmax;
use ndarray::{Array2, ArrayView2, Zip};
use std::ops::{AddAssign, Sub};

const LANES: usize = 8;

/// Edges and non-edges by the communities of sender (row) and receiver (column).
#[derive(Clone)]
pub(super) struct Tally {
    pub present: Array2<f64>,
    pub absent: Array2<f64>,
}

impl Tally {
    pub fn zeros(k: usize) -> Self {
        Tally { present: Array2::zeros((k, k)), absent: Array2::zeros((k, k)) }
    }

    pub fn transposed(&self) -> Self {
        Tally { present: self.present.t().to_owned(), absent: self.absent.t().to_owned() }
    }

    /// The paper's estimate of theta; 0 for a block with no pairs.
    pub fn theta(&self) -> Array2<f64> {
        let share = |&edges: &f64, &others: &f64| {
            if edges + others > 1e-9 {
                (edges / (edges + others)).clamp(0.0, 1.0)
            } else {
                0.0
            }
        };
        Zip::from(&self.present).and(&self.absent).map_collect(share)
    }
}

impl AddAssign<&Tally> for Tally {
    fn add_assign(&mut self, other: &Tally) {
        self.present += &other.present;
        self.absent += &other.absent;
    }
}

impl Sub<&Tally> for &Tally {
    type Output = Tally;
    fn sub(self, other: &Tally) -> Tally {
        Tally { present: &self.present - &other.present, absent: &self.absent - &other.absent }
    }
}

/// A weight for each node and community, stored both ways.
pub(super) struct Weights {
    rows: Array2<f64>,
    /// A row per community, padded with zeros to whole lanes.
    columns: Array2<f64>,
}

impl Weights {
    pub fn new(rows: Array2<f64>) -> Self {
        let shape = (rows.ncols(), rows.nrows().next_multiple_of(LANES));
        Weights {
            columns: Array2::from_shape_fn(shape, |(a, i)| {
                rows.get((i, a)).copied().unwrap_or(0.0)
            }),
            rows,
        }
    }

    /// The expected indicators of the pairs that `node` sends, and the sum of the logs of their
    /// normalisers. That sum is the node's share of the marginal log-likelihood.
    pub fn expected(&self, node: usize, targets: &[u32], theta: ArrayView2<f64>) -> (Tally, f64) {
        let own = self.rows.row(node);
        let present = Array2::from_shape_fn(theta.dim(), |(a, b)| own[a] * theta[(a, b)]);
        let absent = Array2::from_shape_fn(theta.dim(), |(a, b)| own[a] * (1.0 - theta[(a, b)]));
        let reach = [&present, &absent].map(|table| {
            table.columns().into_iter().map(|column| column.sum()).collect::<Vec<_>>()
        });
        let (shares, logs) = sum_pairs(self, node, targets, &reach);
        let [edges, others] = shares.each_ref().map(|shares| ndarray::aview1(shares));
        (Tally { present: present * edges, absent: absent * others }, logs)
    }

    /// As [`Weights::expected`], with each pair's likeliest indicators.
    pub fn modal(&self, node: usize, targets: &[u32], theta: ArrayView2<f64>) -> Tally {
        let (own, k) = (self.rows.row(node), theta.nrows());
        let senders = |table: Array2<f64>| -> Vec<(usize, f64)> {
            let best = |b: usize| argmax((0..k).map(|a| own[a] * table[(a, b)]));
            (0..k).map(|b| (best(b), own[best(b)] * table[(best(b), b)])).collect()
        };
        let (for_edges, for_others) = (senders(theta.to_owned()), senders(1.0 - &theta));
        let mut tally = Tally::zeros(k);
        for other in (0..self.rows.nrows()).filter(|&other| other != node) {
            let linked = targets.binary_search(&(other as u32)).is_ok();
            let (senders, table) = if linked {
                (&for_edges, &mut tally.present)
            } else {
                (&for_others, &mut tally.absent)
            };
            let b =
                argmax(senders.iter().zip(self.rows.row(other)).map(|(sender, w)| sender.1 * w));
            table[(senders[b].0, b)] += 1.0;
        }
        tally
    }
}

dispatch!(
    fn sum_pairs(weights: &Weights, node: usize, targets: &[u32], reach: &[Vec<f64>; 2])
        -> ([Vec<f64>; 2], f64) = sum_pairs_in_lanes
);

/// With `Z_j = reach . w_j`: the sums of `w_j / Z_j` over edges and over non-edges, and of `log
/// Z_j`.
#[inline(always)]
fn sum_pairs_in_lanes<const FUSED: bool>(
    weights: &Weights,
    node: usize,
    targets: &[u32],
    reach: &[Vec<f64>; 2],
) -> ([Vec<f64>; 2], f64) {
    let (k, padded) = weights.columns.dim();
    let columns = weights.columns.as_slice().expect("standard layout");
    // 1 for an edge, 0 for a non-edge, and -1 for what is no pair.
    let mut kinds = vec![0.0; padded];
    kinds[weights.rows.nrows()..].fill(-1.0);
    kinds[node] = -1.0;
    targets.iter().for_each(|&target| kinds[target as usize] = 1.0);
    let mut sums = vec![[[0.0; LANES]; 2]; k];
    let (mut logs, mut running) = (0.0, 1.0);
    for (chunk, kinds) in kinds.chunks_exact(LANES).enumerate() {
        let lanes_of = |b: usize| -> [f64; LANES] {
            columns[b * padded + chunk * LANES..][..LANES].try_into().expect("whole lanes")
        };
        let (mut if_edge, mut if_not) = ([0.0; LANES], [0.0; LANES]);
        for (b, (&present, &absent)) in reach[0].iter().zip(&reach[1]).enumerate() {
            let w = lanes_of(b);
            for lane in 0..LANES {
                if_edge[lane] = mul_add::<f64, FUSED>(present, w[lane], if_edge[lane]);
                if_not[lane] = mul_add::<f64, FUSED>(absent, w[lane], if_not[lane]);
            }
        }
        let (mut normalisers, mut inverses) = ([0.0; LANES], [[0.0; LANES]; 2]);
        for lane in 0..LANES {
            let z = if kinds[lane] > 0.0 { if_edge[lane] } else { if_not[lane] };
            normalisers[lane] = if kinds[lane] < 0.0 { 1.0 } else { z };
            let inverse = normalisers[lane].recip();
            inverses[0][lane] = if kinds[lane] > 0.0 { inverse } else { 0.0 };
            inverses[1][lane] = if kinds[lane] == 0.0 { inverse } else { 0.0 };
        }
        for (b, sums) in sums.iter_mut().enumerate() {
            let w = lanes_of(b);
            for (sums, inverses) in sums.iter_mut().zip(&inverses) {
                for lane in 0..LANES {
                    sums[lane] = mul_add::<f64, FUSED>(w[lane], inverses[lane], sums[lane]);
                }
            }
        }
        // One logarithm serves many pairs, taken before the product can underflow.
        running *= normalisers.iter().product::<f64>();
        if running < 1e-100 {
            logs += std::mem::replace(&mut running, 1.0).ln();
        }
    }
    (
        [0, 1].map(|kind| sums.iter().map(|sums| sums[kind].iter().sum()).collect()),
        logs + running.ln(),
    )
}
