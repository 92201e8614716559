//! The one score of every partition of every kind of network, as `?select_k` states it.

use super::covariates::Adjusted;
use super::mass::over_halves;
use super::pattern::{complete, diagonal, Fitted, Pattern, Rows};
use super::prior::{Roles, Sizes};
use super::view::{Borrowed, RowVisitor};
use super::{Aggregate, Dependence, Mass, Pairs, Prices, Prior};
use crate::graph::Weighted;
use crate::special::ln_1p;

/// The most communities among which every block or move is tried, which takes time in their cube.
pub const MOST_OF_ANY: usize = 64;

/// Which blocks have a rate of their own.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Blocks {
    /// Those that the score chooses.
    Chosen,
    /// The insides, which is quickest, and finds ordinary communities.
    Diagonal,
    /// All, free of charge. That takes `k^2` memory.
    Complete,
}

#[derive(Debug, Clone)]
pub struct Score {
    pub prices: Prices,
    pub blocks: Blocks,
    /// That of the graph of neighbours, and of each view if there are several.
    pub dependence: Dependence,
    pub by_view: Vec<Dependence>,
}

/// All that the score of a partition is made of, whatever the dependence. One community has 0.
#[derive(Debug, Clone)]
pub struct Terms {
    prior: f64,
    /// The communities beyond the first; with two modes, the mean of the sides.
    count: f64,
    views: Vec<ViewTerms>,
    /// In the view that gains most, the pairs in no community's best block.
    pub outside: Pairs,
    /// The edges times the entropy of the labels at their ends, up to a constant.
    pub entropy: f64,
}

/// Each is times the view's weight.
#[derive(Debug, Clone, Copy)]
struct ViewTerms {
    /// The cost of the pattern, less its gain in log-likelihood.
    cost: f64,
    /// The edges times the entropy, and times the tapered one.
    entropies: [f64; 2],
}

impl Terms {
    /// The score for independent edges: a description length, in nats.
    pub fn length(&self) -> f64 {
        self.prior + heard(self.views.iter().map(|view| view.cost)).map(|one| one.1).sum::<f64>()
    }
}

/// The views that count, with their costs. One that gains nothing is left out, unless it is the best.
fn heard(costs: impl Iterator<Item = f64> + Clone) -> impl Iterator<Item = (usize, f64)> {
    let best = costs.clone().enumerate().min_by(|x, y| x.1.total_cmp(&y.1)).map(|one| one.0);
    costs.enumerate().filter(move |&(at, cost)| cost < 0.0 || Some(at) == best)
}

/// A community's part in the edges times the entropy of the labels at their ends, up to a constant.
#[inline(always)]
pub(super) fn entropy(mass: &Mass) -> f64 {
    over_halves(mass.halves(), |ends| -ends * ends.ln())
}

/// The same, tapered: far above the `knee` it is the same however large the community is.
#[inline(always)]
pub(super) fn tapered(mass: &Mass, knee: f64) -> f64 {
    over_halves(mass.halves(), |ends| ends * ln_1p(knee / ends))
}

impl Score {
    /// For independent edges.
    pub fn new(prices: Prices, blocks: Blocks) -> Self {
        Score { prices, blocks, dependence: Dependence::NONE, by_view: Vec::new() }
    }

    /// The same with other `blocks`.
    pub fn under(&self, blocks: Blocks) -> Self {
        Score { blocks, ..self.clone() }
    }

    /// In nats, and smaller is better.
    pub fn of(&self, terms: &Terms) -> f64 {
        let views: f64 = heard(self.view_costs(terms)).map(|one| one.1).sum();
        terms.prior + self.prices.of_count(&self.dependence) * terms.count + views
    }

    fn view_costs<'a>(&'a self, terms: &'a Terms) -> impl Iterator<Item = f64> + Clone + 'a {
        terms.views.iter().enumerate().map(|(at, ViewTerms { cost, entropies })| {
            let prices = self.of_entropy(at);
            cost + prices[0] * entropies[0] + prices[1] * entropies[1]
        })
    }

    pub(super) fn of_entropy(&self, view: usize) -> [f64; 2] {
        self.prices.of_entropy(self.by_view.get(view).unwrap_or(&self.dependence))
    }

    /// `adjusted` has the blocks of each view under covariates, if there are any.
    pub fn terms(&self, communities: &Aggregate<Weighted>, adjusted: &[Adjusted]) -> Terms {
        self.fit(communities, adjusted).0
    }

    fn fit(&self, all: &Aggregate<Weighted>, adjusted: &[Adjusted]) -> (Terms, Vec<Pattern>) {
        let prior = (Sizes::new(&[], all, [self.prices.community, 0.0]), Roles::new(all, all));
        let [rows, columns] = all.shape();
        let (mut views, mut patterns, mut outsides) = (Vec::new(), Vec::new(), Vec::new());
        for (at, view) in all.borrowed().iter().enumerate() {
            let (fitted, outside, cost) = self.fit_view(view, adjusted.get(at));
            let (whole, cost) = (Mass::whole(view.masses), view.weight * cost);
            let added = |own: &dyn Fn(&Mass) -> f64| {
                view.weight * (view.masses.iter().map(own).sum::<f64>() - own(&whole))
            };
            let knee = self.prices.taper * whole.inner;
            let entropies = [added(&entropy), added(&|mass| tapered(mass, knee))];
            views.push(ViewTerms { cost, entropies });
            patterns.push(fitted.pattern);
            outsides.push((cost, outside));
        }
        let outside = outsides.iter().min_by(|x, y| x.0.total_cmp(&y.0)).expect("a view").1;
        let (count, entropy) =
            ((rows + columns - 2) as f64 / 2.0, all.masses.iter().map(entropy).sum());
        (Terms { prior: prior.value(), count, views, outside, entropy }, patterns)
    }

    fn fit_view(&self, view: &Borrowed<Weighted>, own: Option<&Adjusted>) -> (Fitted, Pairs, f64) {
        let ((fitted, outside), at_first) = match own {
            None => {
                let (whole, k) = (view.whole(), view.masses.len());
                let blocks: (Rows, _) =
                    (&|v| view.for_each_row(v), (0..k).map(|a| view.inside(a)).collect());
                (Fitted::best(view, whole, blocks, &self.prices), whole.loglik())
            }
            Some(Adjusted { whole, rows, at_first }) => {
                let rows = |v: RowVisitor| (0..).zip(rows).for_each(|(a, row)| v(a, row));
                (Fitted::best(view, *whole, (&rows, Vec::new()), &self.prices), *at_first)
            }
        };
        let cost = at_first - fitted.worth;
        (fitted, outside, cost)
    }

    /// The views that count, each with its pattern.
    pub(super) fn patterns(&self, communities: &Aggregate<Weighted>) -> Vec<(usize, Pattern)> {
        let views = communities.borrowed();
        let each = |pattern: fn(&[Mass]) -> Pattern| {
            views.iter().enumerate().map(|(at, view)| (at, pattern(view.masses))).collect()
        };
        match self.blocks {
            Blocks::Diagonal => each(diagonal),
            Blocks::Complete => each(complete),
            Blocks::Chosen => {
                let (terms, mut patterns) = self.fit(communities, &[]);
                let take = |(at, _)| (at, std::mem::take(&mut patterns[at]));
                heard(self.view_costs(&terms)).map(take).collect()
            }
        }
    }
}
