//! The eigenvectors of a network that stand out from noise.

use super::Input;
use crate::spectral::bethe::outliers;
use crate::spectral::eigen::{Accuracy, Eigenpairs};
use crate::spectral::embedding::{Embedding, Method};
use crate::tuning::TUNING;
use crate::{Result, Seed};

pub(in crate::select) struct Outliers {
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
        let (network, [first, most]) = (&input.evidence.network, TUNING.eigenvalues);
        let nodes = network.nodes();
        let limit = (TUNING.eigen_entries / nodes).clamp(first, most).min(nodes);
        let accuracy = if input.thorough { Accuracy::Glance } else { Accuracy::Peek };
        let mut size = first.min(limit);
        loop {
            let pairs = outliers(network, size, accuracy, seed.child(size), input.monitor)?;
            crate::release_spares();
            let (count, opposed) = (pairs.values.len(), opposed(&pairs));
            if count < size || size == limit || TUNING.opposed_share * opposed < size {
                return Ok(Outliers {
                    count,
                    complete: count < size,
                    opposed: opposed > 0,
                    doubtful: pairs.values.last().is_some_and(|&last| last < TUNING.clear_outlier),
                    peaks: pairs.vectors.iter().skip(1).filter_map(|vector| peak(vector)).collect(),
                    embedding: Embedding::of(pairs, Method::Regularized, network.kind),
                });
            }
            size = limit.min(2 * size);
        }
    }

    /// On a large network, the layers' own embedding serves if it leaves no doubt.
    fn of_layers(input: &Input) -> Option<Self> {
        let joint = input.evidence.spectrum.as_ref().filter(|_| !input.thorough)?;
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
    (fourth * vector.len() as f64 > TUNING.peaked)
        .then(|| (0..vector.len() as u32).filter(high).collect())
}

/// In how many vectors nodes that are alike do not favour each other: the eigenvalue is negative, or
/// those that receive are not those that send.
fn opposed(Eigenpairs { values, vectors, right }: &Eigenpairs) -> usize {
    let opposes = |&index: &usize| {
        let cosine = |right: &Vec<f64>| right.iter().zip(&vectors[index]).map(|(v, u)| u * v).sum();
        values[index] < 0.0 || right.get(index).map_or(1.0, cosine) < TUNING.alike
    };
    (0..values.len()).filter(opposes).count()
}
