//! What a caller may choose about a selection.

use crate::error::require;
use crate::model::Prices;
use crate::search::Budget;
use crate::spectral::kmeans;
use crate::Result;

/// Up to here every k is a candidate, as in the paper.
pub(super) const EVERY_K: usize = 18;

/// A network has all its work to spend up to the first number of nodes, and none from the second.
const SPARE_NODES: [f64; 2] = [5000.0, 50_000.0];
/// So many equal parts each get the work that they would get alone.
const FULL_PARTS: f64 = 4.0;
/// k-means only proposes, so more starts than this would be wasted.
const KMEANS_STARTS: usize = 10;

#[derive(Debug, Clone, Copy)]
pub struct Params {
    pub max_k: usize,
    /// `starts` is the most runs to make. `exact` raises the budget to pay for them.
    pub effort: kmeans::Params,
    /// The budget of a small network, in links read.
    pub work: f64,
    pub prices: Prices,
    pub steps: Steps,
}

/// The steps that can be left out, to see what each is worth.
#[derive(Debug, Clone, Copy)]
pub struct Steps {
    pub spectrum: bool,
    pub joint_spectrum: bool,
    pub layers_alone: bool,
    pub roles: bool,
    pub hubs: bool,
    pub grafts: bool,
}

impl Params {
    pub fn new(max_k: usize, effort: kmeans::Params) -> Self {
        let [spectrum, joint_spectrum, layers_alone, roles, hubs, grafts] = [true; 6];
        let steps = Steps { spectrum, joint_spectrum, layers_alone, roles, hubs, grafts };
        Params { max_k, effort, work: 1e8, prices: Prices::default(), steps }
    }

    /// Multiplies the field of this name. A step is left out if the factor is 0.
    pub fn scale(&mut self, name: &str, by: f64) -> Result<()> {
        require(by >= 0.0 && by.is_finite(), "A factor must be a number from 0 up.")?;
        let Params { work, prices, steps, .. } = self;
        match name {
            "work" => *work *= by,
            "community" => prices.community *= by,
            "block" => prices.block *= by,
            "continuum" => prices.continuum *= by,
            "closure" => prices.closure *= by,
            "loose" => prices.loose *= by,
            "taper" => prices.taper *= by,
            "clump" => prices.clump *= by,
            "spectrum" => steps.spectrum = by > 0.0,
            "joint_spectrum" => steps.joint_spectrum = by > 0.0,
            "layers_alone" => steps.layers_alone = by > 0.0,
            "roles" => steps.roles = by > 0.0,
            "hubs" => steps.hubs = by > 0.0,
            "grafts" => steps.grafts = by > 0.0,
            _ => require(false, "No price or step has that name; params.rs lists them.")?,
        }
        Ok(())
    }

    pub(super) fn kmeans(&self) -> kmeans::Params {
        kmeans::Params { starts: self.effort.starts.min(KMEANS_STARTS), ..self.effort }
    }

    /// For a part of this `size`, in a network of so many `nodes` and the size `whole`.
    pub(super) fn budget(&self, size: usize, [nodes, whole]: [usize; 2]) -> Budget {
        let [all, none] = SPARE_NODES;
        let spare = ((none - nodes as f64) / (none - all)).clamp(0.0, 1.0);
        let work = self.work * spare * (FULL_PARTS * (size as f64 / whole as f64)).min(1.0);
        let budget = Budget::new(work as u64, self.effort.starts);
        budget.enough_for(if self.effort.exact { size } else { 0 })
    }
}
