//! Rough partitions at every scale. They are found as if edges were independent, since dependence
//! can only be measured given communities.

mod hubs;
mod layers;
mod outliers;
mod roles;
mod spectral;
mod survey;

pub(super) use hubs::with_hubs_apart;

use super::input::Input;
use super::params::EVERY_K;
use crate::model::{Blocks, Clustering};
use crate::search::Path;
use crate::{Partition, Result, Seed};
use survey::Survey;

#[derive(Default)]
pub(super) struct Starts {
    pub paths: Vec<Path>,
    /// Partitions that are too fine, and whose communities may have any pattern.
    pub tops: Vec<Partition>,
    /// Labels for about as many communities as the spectrum shows, however faint.
    pub detected: Vec<Partition>,
}

/// `pieces` is what [`gather`](crate::search::gather) made of the part, if that is known.
pub(super) fn starts(input: &Input, pieces: Option<Clustering>, seed: Seed) -> Result<Starts> {
    let Survey { finest, spectrum } = Survey::new(input, pieces, seed.child(0))?;
    let stop = |k: usize| {
        let max_k = Some(input.params.max_k).filter(|&max_k| max_k < k);
        EVERY_K.min(k - 1).max(max_k.unwrap_or(0))
    };
    let (score, steps) = (input.scorer.independent.under(Blocks::Diagonal), input.params.steps);
    let ordinary = || input.search(&score).path(&finest, input.pooled.size(), stop, seed.child(1));
    let others = || -> Result<Starts> {
        let mut all = match &spectrum {
            Some(spectrum) => {
                spectral::of_network(input, spectrum, &finest.partition, seed.child(2))?
            }
            None => Starts::default(),
        };
        if steps.joint_spectrum {
            let joint = spectral::of_layers(input, seed.child(3))?;
            all.paths.extend(joint.paths);
            all.tops.extend(joint.tops);
        }
        if steps.layers_alone {
            all.paths.extend(layers::propose(input, seed.child(5))?);
        }
        if steps.roles {
            all.paths.extend(roles::propose(input, seed.child(4))?);
        }
        Ok(all)
    };
    let (ordinary, others) = rayon::join(ordinary, others);
    let mut all = others?;
    all.paths.insert(0, ordinary?);
    Ok(all)
}
