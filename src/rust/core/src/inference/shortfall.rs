//! Covariates as the sampler sees them: a pair whose multiplier is below the mean is partly
//! unobserved, and one above it counts as more than a pair.

use crate::model::covariates::{Kernel, Reaches};
use crate::{Network, Result};

pub(super) struct Shortfall<'a> {
    reaches: Reaches<'a>,
    /// The communities' sizes when the sweep began.
    sizes: Vec<f64>,
    /// Of the multipliers of all pairs.
    mean: f64,
    sums: Vec<f64>,
}

impl<'a> Shortfall<'a> {
    pub fn new(
        kernel: &'a Kernel,
        network: &'a Network,
        end: usize,
        labels: &[u32],
        sizes: &[f64],
    ) -> Result<Self> {
        let reaches = Reaches::new(kernel, network, end, (labels, sizes.len()))?;
        let nodes = labels.len() as f64;
        let totals = kernel.times(end, &vec![[1.0]; labels.len()]);
        let mean = totals.iter().map(|total| f64::from(total[0])).sum::<f64>() / (nodes * nodes);
        Ok(Shortfall { reaches, sizes: sizes.to_vec(), mean, sums: vec![0.0; sizes.len()] })
    }

    /// For each community, how many pairs these `nodes` of community `own` lack there, beyond their
    /// loops. The communities now have these `sizes`.
    pub fn of<'b>(
        &'b mut self,
        nodes: &[u32],
        own: usize,
        sizes: &'b [f64],
    ) -> impl Iterator<Item = (u32, f64)> + 'b {
        self.sums.fill(0.0);
        nodes.iter().for_each(|&node| self.reaches.add(node as usize, &mut self.sums));
        let count = nodes.len() as f64;
        let (sums, before, mean) = (&self.sums, &self.sizes, self.mean);
        let lack = move |b: usize| {
            let itself = f64::from(b == own);
            let share = sums[b] / mean / (before[b] - itself).max(1.0);
            (b as u32, (sizes[b] - itself) * (count - share))
        };
        (0..sizes.len()).map(lack).filter(|entry| entry.1 != 0.0)
    }
}
