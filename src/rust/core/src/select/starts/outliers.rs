//! The eigenvectors of a network that stand out from noise.

use super::Input;
use crate::spectral::bethe::{outliers, CLEAR_OUTLIER};
use crate::spectral::eigen::{Accuracy, Eigenpairs};
use crate::spectral::embedding::{Embedding, Method};
use crate::{Result, Seed};

/// The eigenvalues that are looked at first, which fill one block of the solver, and at most.
const FIRST_VALUES: usize = 12;
const MOST_VALUES: usize = 48;
/// Beyond the first, eigenvectors hold at most this many numbers.
const MOST_ENTRIES: usize = 75_000_000;
/// More are looked at if one in so many belongs to groups that avoid themselves.
const OPPOSED_SHARE: usize = 3;
/// A vector belongs to a small community if its kurtosis is above this. That of noise is 3.
const PEAKED: f64 = 5.0;
/// Senders and receivers differ if their singular vectors have a smaller cosine.
const ALIKE: f64 = 0.5;

pub(super) struct Outliers {
    pub embedding: Embedding,
    /// Its vectors, with that of the degrees.
    pub count: usize,
    /// Whether they are all that stand out.
    pub complete: bool,
    /// Whether some belong to groups that avoid themselves.
    pub opposed: bool,
    /// Whether the last may be chance.
    pub doubtful: bool,
    /// The nodes on which a vector peaks, for each that has nearly all its length on a few.
    pub peaks: Vec<Vec<u32>>,
}

impl Outliers {
    /// Looks further for as long as many pairs belong to groups that avoid themselves.
    pub fn new(input: &Input, seed: Seed) -> Result<Self> {
        if let Some(known) = Outliers::of_layers(input) {
            return Ok(known);
        }
        let (network, [first, most]) =
            (&input.scorer.evidence.network, [FIRST_VALUES, MOST_VALUES]);
        let nodes = network.nodes();
        let limit = (MOST_ENTRIES / nodes).clamp(first, most).min(nodes);
        let accuracy = if input.is_ample() { Accuracy::Glance } else { Accuracy::Peek };
        let mut size = first.min(limit);
        loop {
            let pairs = outliers(network, size, accuracy, seed.child(size), input.monitor)?;
            crate::release_spares();
            let count = pairs.values.len();
            let opposed = if input.scorer.base.two_mode { 0 } else { opposed(&pairs) };
            if count < size || size == limit || OPPOSED_SHARE * opposed < size {
                return Ok(Outliers {
                    count,
                    complete: count < size,
                    opposed: opposed > 0,
                    doubtful: pairs.values.last().is_some_and(|&last| last < CLEAR_OUTLIER),
                    peaks: pairs.vectors.iter().skip(1).filter_map(|vector| peak(vector)).collect(),
                    embedding: Embedding::of(pairs, Method::Regularized, network.kind),
                });
            }
            size = limit.min(2 * size);
        }
    }

    /// On a large network, the layers' own embedding serves if it leaves no doubt.
    fn of_layers(input: &Input) -> Option<Self> {
        let joint = input.scorer.evidence.spectrum.as_ref().filter(|_| !input.is_ample())?;
        let count = joint.outliers() + 1;
        (count <= joint.size() && joint.is_clear()).then(|| Outliers {
            embedding: joint.embedding(Method::Regularized, count),
            count,
            complete: true,
            opposed: false,
            doubtful: false,
            peaks: Vec::new(),
        })
    }
}

/// The nodes that are nearer to the peak of a unit vector than to 0, if it is that uneven.
fn peak(vector: &[f64]) -> Option<Vec<u32>> {
    let [height, fourth] =
        vector.iter().fold([0.0; 2], |[h, f], x| [h + x * x * x, f + (x * x) * (x * x)]);
    let high = |&node: &u32| vector[node as usize] / height > 0.5;
    (fourth * vector.len() as f64 > PEAKED).then(|| (0..vector.len() as u32).filter(high).collect())
}

/// In how many vectors nodes that are alike do not favour each other: the eigenvalue is negative, or
/// those that receive are not those that send.
fn opposed(Eigenpairs { values, vectors, right }: &Eigenpairs) -> usize {
    let opposes = |&index: &usize| {
        let cosine = |right: &Vec<f64>| right.iter().zip(&vectors[index]).map(|(v, u)| u * v).sum();
        values[index] < 0.0 || right.get(index).map_or(1.0, cosine) < ALIKE
    };
    (0..values.len()).filter(opposes).count()
}
