//! Each step has a rate between communities. The rate inside one is that times the step's *contrast*
//! and the community's own *factor*.

use crate::model::Pairs;
use std::ops::Range;

/// Factors are drawn towards 1 as if by so many edges, so that a chance clump gets none of its own.
const FACTOR_EDGES: f64 = 10.0;
/// Contrasts and factors are fitted in turn so many times.
const ROUNDS: usize = 6;

/// A step's pairs inside communities, whose exposure is times their factors, and the others.
#[derive(Debug, Clone, Copy)]
pub struct Mixing {
    pub inside: Pairs,
    pub between: Pairs,
}

impl Mixing {
    /// The two parts of the estimate of Mantel and Haenszel, which can be summed over steps.
    fn odds(&self) -> [f64; 2] {
        let (inside, between) = (self.inside, self.between);
        let share = inside.exposure / (inside + between).exposure;
        [inside.edges * (1.0 - share), between.edges * share].map(|part| part.max(0.0))
    }
}

/// Half an edge is added to both parts, so that it stays finite.
fn contrast([inside, between]: [f64; 2]) -> f64 {
    ((inside + 0.5) / (between + 0.5)).max(1.0)
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Step {
    pub mixing: Mixing,
    contrast: f64,
    /// Between communities.
    pub rate: f64,
    /// The Poisson log-likelihood but for the factors, less that of one community and any fee.
    gain: f64,
}

impl Step {
    fn new(mixing: Mixing, whole: &Pairs, contrast: f64, fee: f64) -> Self {
        let rate = whole.edges / (mixing.between.exposure + contrast * mixing.inside.exposure);
        let gain = mixing.inside.edges * contrast.ln() + whole.edges * (rate / whole.rate()).ln();
        Step { mixing, contrast, rate, gain: gain - fee }
    }
}

/// What each step's division gains over none, under the contrast of the steps `fitted`.
pub(super) fn gains(steps: &[Mixing], fitted: Range<usize>) -> Vec<f64> {
    let is_empty = |step: &Mixing| step.inside.edges + step.between.edges <= 0.0;
    let odds = steps[fitted].iter().filter(|step| !is_empty(step)).map(Mixing::odds);
    let contrast = contrast(odds.fold([0.0; 2], |sums, one| [sums[0] + one[0], sums[1] + one[1]]));
    let gain = |step: &Mixing| Step::new(*step, &(step.inside + step.between), contrast, 0.0).gain;
    steps.iter().map(|step| if is_empty(step) { 0.0 } else { gain(step) }).collect()
}

/// While they are held, the likelihood is linear in the edges and the exposure of each community.
pub(super) struct Rates {
    pub steps: Vec<Step>,
    factors: Vec<f64>,
    /// What the likelihood counts for.
    pub temper: f64,
    /// Over one community, in nats.
    pub gain: f64,
}

impl Rates {
    /// For each step: all its pairs, and those inside each of the `k` communities that it has.
    pub fn new(steps: &[(Pairs, Vec<(u32, Pairs)>)], k: usize, temper: f64) -> Self {
        let mut rates = Rates { steps: Vec::new(), factors: vec![1.0; k], temper, gain: 0.0 };
        for _ in 0..ROUNDS {
            let shared = rates.fit_steps(steps);
            let mut sums = vec![[FACTOR_EDGES; 2]; k];
            for (step, (label, pairs)) in rates
                .steps
                .iter()
                .zip(steps)
                .flat_map(|(step, own)| own.1.iter().map(move |cell| (step, cell)))
            {
                sums[*label as usize][0] += temper * pairs.edges;
                sums[*label as usize][1] += temper * step.rate * step.contrast * pairs.exposure;
            }
            rates.factors =
                sums.iter().map(|sums| (sums[0] / sums[1]).max(shared.recip())).collect();
        }
        rates.fit_steps(steps);
        let cells = steps.iter().flat_map(|step| &step.1);
        let edges: f64 =
            cells.map(|(label, pairs)| pairs.edges * rates.factors[*label as usize].ln()).sum();
        let cost: f64 = rates.factors.iter().map(|factor| factor - 1.0 - factor.ln()).sum();
        rates.gain = temper * (edges + rates.steps.iter().map(|step| step.gain).sum::<f64>())
            - FACTOR_EDGES * cost;
        rates
    }

    /// Steps share one contrast, which this gives, unless their own pays for itself.
    fn fit_steps(&mut self, steps: &[(Pairs, Vec<(u32, Pairs)>)]) -> f64 {
        let mixing = |(whole, cells): &(Pairs, Vec<(u32, Pairs)>)| {
            let inside = cells.iter().fold(Pairs::default(), |sum, cell| sum + cell.1);
            let raised =
                cells.iter().map(|(label, pairs)| self.factors[*label as usize] * pairs.exposure);
            Mixing { inside: Pairs { exposure: raised.sum(), ..inside }, between: *whole - inside }
        };
        let mixings: Vec<Mixing> = steps.iter().map(mixing).collect();
        let shared =
            contrast([0, 1].map(|part| mixings.iter().map(|step| step.odds()[part]).sum()));
        let fit = |(mixing, (whole, _)): (Mixing, &(Pairs, _))| {
            let fee = (1.0 + (self.temper * whole.edges).ln_1p() / 2.0) / self.temper;
            let own = Step::new(mixing, whole, contrast(mixing.odds()), fee);
            Some(Step::new(mixing, whole, shared, 0.0))
                .filter(|step| step.gain >= own.gain)
                .unwrap_or(own)
        };
        self.steps = mixings.into_iter().zip(steps).map(fit).collect();
        shared
    }

    /// What a unit of weight inside a community gains has a part for the step, and one for the label.
    pub fn step_worth(&self, step: usize) -> f64 {
        self.temper * self.steps[step].contrast.ln()
    }

    pub fn label_worth(&self, label: u32) -> f64 {
        self.temper * self.factors[label as usize].ln()
    }

    /// What a unit of exposure costs there.
    pub fn price(&self, step: usize, label: u32) -> f64 {
        let Step { rate, contrast, .. } = self.steps[step];
        self.temper * rate * (contrast * self.factors[label as usize] - 1.0)
    }
}
