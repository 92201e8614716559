//! What a class of nodes, such as an office, tells of their labels before any edge is seen. Without
//! that, a covariate that only goes along with the communities would seem to act on the edges.

use crate::Partition;
use foldhash::HashMap;

/// Classes never settle a label by themselves.
const MOST_CORRELATION: f64 = 0.95;

/// Each class has its own shares of the communities, from a Dirichlet distribution.
pub(super) struct Affinity<'a> {
    classes: &'a Partition,
    /// The nodes of each class and community.
    counts: HashMap<(u32, u32), f64>,
    /// For each community, the Dirichlet's parameter.
    prior: Vec<f64>,
}

impl<'a> Affinity<'a> {
    /// `None` unless the nodes of a class share a community more often than others do.
    pub fn new(classes: &'a Partition, labels: &[u32], sizes: &[f64]) -> Option<Self> {
        let (mut counts, mut together) = (HashMap::default(), 0.0);
        for (&class, &label) in classes.labels().iter().zip(labels) {
            let count = counts.entry((class, label)).or_insert(0.0);
            (together, *count) = (together + 2.0 * *count, *count + 1.0);
        }
        let (pairs, nodes) = (|size: f64| size * (size - 1.0), labels.len() as f64);
        let chance = sizes.iter().copied().map(pairs).sum::<f64>() / pairs(nodes);
        let within: f64 = classes.sizes().iter().map(|&size| pairs(size as f64)).sum();
        let correlation = (together / within - chance) / (1.0 - chance);
        let concentration = correlation.min(MOST_CORRELATION).recip() - 1.0;
        let prior = sizes.iter().map(|size| concentration * size.max(0.5) / nodes).collect();
        (correlation > 0.0).then_some(Affinity { classes, counts, prior })
    }

    pub fn add(&mut self, node: usize, community: u32, change: f64) {
        *self.counts.entry((self.classes.labels()[node], community)).or_insert(0.0) += change;
    }

    /// The log of the factor on the prior chance of `community`, for a node that is counted in none.
    pub fn log_factor(&self, node: usize, community: u32) -> f64 {
        let count = self.counts.get(&(self.classes.labels()[node], community));
        count.map_or(0.0, |count| (count / self.prior[community as usize]).ln_1p())
    }
}
