//! From the evidence to the aggregate that the search and the score read.

use super::{Evidence, Layer};
use crate::graph::network::{Kind, Network};
use crate::graph::{hub_degree, Arcs, Links};
use crate::model::{all_pairs, Aggregate, Lists, Mass, View};
use crate::Result;
use std::sync::Arc;

/// In dense networks, the least share of the binomial variance that a node's balance is given.
const LEAST_NOISE: f64 = 0.1;

impl Evidence<'_> {
    /// The graph of neighbours alone, in which a link has the weight of both directions.
    pub fn pooled(&self) -> Result<Aggregate<Arcs<'_>>> {
        let graph = match self.network.kind {
            Kind::Directed => {
                let [sent, received] = self.network.halves();
                sent.merged(&received, true, |x, y| self.share * (x + y))?
            }
            _ => self.network.sent().view(),
        };
        Ok(Aggregate::new(graph, self.masses(&self.network)))
    }

    /// The same with every view.
    pub fn aggregate(&self) -> Result<Aggregate<Arcs<'_>>> {
        let (mut all, directed) = (self.pooled()?, self.network.kind == Kind::Directed);
        all.two_mode = matches!(self.network.kind, Kind::TwoMode { .. });
        all.balances = directed.then(|| self.balances(&all.masses));
        all.views = self.layers.iter().map(Layer::view).collect::<Result<_>>()?;
        if all.views.is_empty() && (directed || self.unfilled.is_some()) {
            all.views.push(self.view(all.masses.clone(), 1.0)?);
        }
        Ok(all)
    }

    /// Which of the nodes are hubs.
    pub fn hubs(&self, masses: &[Mass]) -> Vec<bool> {
        let degrees: Vec<f64> = masses.iter().map(|mass| mass.volume()).collect();
        let least = hub_degree(&degrees, self.ceiling);
        degrees.into_iter().map(|degree| degree > least).collect()
    }

    /// Those of the nodes of a `network` that is in these units.
    pub(super) fn masses(&self, network: &Network) -> Vec<Mass> {
        let (degrees, share) = (network.halves().map(|half| half.strengths()), self.arc_share());
        let hubs = degrees.each_ref().map(|all| share * hub_degree(all, self.ceiling));
        let mass =
            |(out, into)| Mass::node([share * out, share * into], hubs, share * self.ceiling);
        degrees[0].iter().zip(&degrees[1]).map(mass).collect()
    }

    fn balances(&self, masses: &[Mass]) -> (Vec<f64>, [f64; 2]) {
        // A pair holds one arc at most, which makes degrees vary less than Poisson counts.
        let variance = (1.0 - all_pairs(masses).density()).max(LEAST_NOISE) / 4.0;
        let inverse_degrees: f64 = masses.iter().map(|node| node.volume().recip()).sum();
        let balances: Vec<f64> = masses.iter().map(Mass::balance).collect();
        let squares = balances.iter().map(|balance| balance * balance).sum();
        (balances, [squares, variance * self.arc_share() * inverse_degrees])
    }

    fn view(&self, masses: Arc<Vec<Mass>>, weight: f64) -> Result<View<Arcs<'_>>> {
        let (seen, directed) = (self.observed(), self.network.kind == Kind::Directed);
        let counts = match self.unfilled {
            Some(_) => {
                Lists { sent: seen.arcs.view(), received: directed.then(|| seen.arcs.reversed()) }
            }
            None => lists(&self.network),
        };
        let two_mode = matches!(self.network.kind, Kind::TwoMode { .. });
        let exposure = |from: usize, to: usize| match two_mode {
            true => masses[from].degrees.across(&masses[to].degrees),
            false => masses[from].degrees.out * masses[to].degrees.into,
        };
        let hide = |gaps: &Arcs| -> Result<_> {
            let sent = Arcs::from_lists(masses.len(), true, |from, list| {
                let links = gaps.links(from).map(|(to, _)| (to, exposure(from, to as usize)));
                list.extend(links.filter(|link| link.1 > 0.0));
            })?;
            Ok((
                Lists { received: directed.then(|| sent.reversed()), sent },
                vec![0.0; masses.len()],
            ))
        };
        let hidden = seen.gaps.as_ref().map(hide).transpose()?;
        Ok(View { counts, hidden, masses, share: self.arc_share(), weight })
    }
}

impl Layer<'_> {
    /// With covariates it has the counts as they were given, and exposures that leave them out.
    fn view(&self) -> Result<View<Arcs<'_>>> {
        let Layer { evidence, weight, .. } = self;
        let Some(baseline) = &self.baseline else {
            return evidence.view(self.masses.clone(), *weight);
        };
        let (counts, masses) =
            (lists(baseline.network()), evidence.masses(baseline.network()).into());
        Ok(View { counts, hidden: None, masses, share: evidence.arc_share(), weight: *weight })
    }
}

fn lists<'a>(network: &'a Network) -> Lists<Arcs<'a>> {
    Lists {
        sent: network.sent().view(),
        received: network.views.get(1).map(|view| view.arcs.view()),
    }
}
