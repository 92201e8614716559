//! One Markov chain over the indicators, theta and alpha.

use super::activity::Activity;
use super::edges::Edges;
use super::indicators::{draw_given_shares, Collapsed};
use super::parameters::Parameters;
use super::ridge::Ridge;
use super::shares::{Shares, Totals};
use super::urns::{alpha_counts, Urn};
use crate::random::Generator;
use crate::{Monitor, Partition, Result, Seed};
use ndarray::{Array1, Array2};
use rand::Rng;
use rand_distr::{Exp1, Poisson};
use std::hint::black_box;

/// Sweeps over the edges for each draw of everything else.
const SWEEPS: usize = 2;

pub struct Chain<'a> {
    pub edges: &'a Edges,
    /// For each edge, the communities in which its two ends act.
    pub indicators: Vec<[u32; 2]>,
    /// Each node's indicators: those of its edges, and its idle ones.
    pub urns: Vec<Urn>,
    /// Where each edge's indicators are in their urns.
    pub slots: Vec<[u16; 2]>,
    pub parameters: Parameters,
    /// The latest draw of the memberships, and the edges that the model then expected.
    pub shares: Shares,
    expected_edges: f64,
    pub activity: Activity,
    ridge: Ridge,
    pub generator: Generator,
}

impl<'a> Chain<'a> {
    /// A chain that began with every node wholly in its community of `start`, and has made `steps`.
    pub fn warmed(
        edges: &'a Edges,
        start: &Partition,
        steps: usize,
        seed: Seed,
        monitor: &Monitor,
    ) -> Result<Self> {
        let label = |node: u32| start.labels()[node as usize];
        let mut chain = Chain {
            edges,
            indicators: edges.ends.iter().map(|ends| ends.map(label)).collect(),
            urns: vec![Urn::default(); edges.nodes()],
            slots: vec![[0; 2]; edges.ends.len()],
            parameters: Parameters::new(edges, start.k()),
            shares: Shares::default(),
            expected_edges: 0.0,
            activity: Activity::new(edges),
            ridge: Ridge::new(edges),
            generator: seed.generator(),
        };
        chain.count_indicators();
        let totals = chain.draw_shares();
        chain.parameters.draw_theta(edges, &chain.indicators, &totals, &mut chain.generator);
        chain.parameters.sharpen(&totals);
        let mut unused = vec![0.0; edges.ends.len()];
        // At first theta and alpha are held. They would adapt to a poor start, and keep it.
        for _ in 0..steps / 3 {
            chain.sweep(&mut unused, monitor)?;
            let totals = chain.draw_shares();
            chain.draw_by_node(&totals);
        }
        for _ in steps / 3..steps {
            chain.step(&mut unused, monitor)?;
        }
        Ok(chain)
    }

    /// One step of everything. Each edge's entry of `surprises` gains the inverse of its rate given
    /// all other edges.
    pub fn step(&mut self, surprises: &mut [f64], monitor: &Monitor) -> Result<()> {
        let mixes = self.parameters.k() > 1;
        self.swap_communities(monitor)?;
        for _ in 0..SWEEPS {
            self.sweep(surprises, monitor)?;
        }
        if mixes {
            let counts = alpha_counts(&self.urns, &self.parameters.alpha, &mut self.generator);
            self.parameters.draw_alpha(&counts, &mut self.generator);
        }
        let mut totals = self.draw_shares();
        monitor.check()?;
        let Chain { edges, indicators, parameters, shares, activity, generator, .. } = self;
        parameters.draw_theta(edges, indicators, &totals, generator);
        if mixes && self.ridge.walk(edges, &activity.omega, parameters, shares, generator) {
            monitor.check()?;
            draw_given_shares(edges, shares, &parameters.theta, indicators, generator);
            totals = shares.totals(edges, &activity.omega, parameters.k());
        }
        self.draw_by_node(&totals);
        monitor.advance();
        Ok(())
    }

    /// Theta for nodes with the omega of `edges`. A random omega's mean in a community need not be
    /// 1, so it goes into that community's rates.
    pub fn reported_theta(&self) -> Array2<f64> {
        let (edges, k) = (self.edges, self.parameters.k());
        let [drawn, fixed] =
            [&self.activity.omega, &edges.omega].map(|omega| self.shares.totals(edges, omega, k));
        Array2::from_shape_fn((k, k), |(a, b)| {
            let pairs = fixed.pairs(a, b);
            let scale = if pairs > 1e-9 { drawn.pairs(a, b) / pairs } else { 1.0 };
            (scale * self.parameters.theta[(a, b)]).min(Parameters::ceiling(edges))
        })
    }

    /// Each node's omega and idle indicators, given the shares.
    fn draw_by_node(&mut self, totals: &Totals) {
        let Chain { edges, parameters, shares, activity, generator, .. } = self;
        let degrees = totals.degrees(&parameters.theta);
        self.expected_edges = totals.expected_edges(&parameters.theta);
        if !edges.degree_corrected {
            activity.draw(edges, shares, &degrees, generator);
        }
        self.count_indicators();
        self.draw_idle(&degrees);
    }

    fn sweep(&mut self, surprises: &mut [f64], monitor: &Monitor) -> Result<()> {
        let mut collapsed = Collapsed::new(&self.parameters);
        let (ends, sum) = (&self.edges.ends, self.parameters.alpha.iter().sum::<f64>());
        // Rates are scaled to the edges that there are, which takes out noise that all of them
        // share.
        let scale = self.expected_edges / ends.len() as f64 / SWEEPS as f64;
        let mut at = 0;
        for run in ends.chunk_by(|one, other| one[0] == other[0]) {
            monitor.check_often()?;
            let from = run[0][0] as usize;
            let mut sender = std::mem::take(&mut self.urns[from]);
            collapsed.begin(&sender);
            // Looking at all the receivers first lets the scattered reads overlap.
            black_box(run.iter().map(|ends| self.urns[ends[1] as usize].counts[0].1).sum::<f32>());
            for &[_, to] in run {
                let (receiver, slots) = (&mut self.urns[to as usize], &mut self.slots[at]);
                let sizes = (sender.total - 1.0 + sum) * (receiver.total - 1.0 + sum);
                let weight = collapsed.redraw([&mut sender, receiver], slots, &mut self.generator);
                let omega = &self.activity.held_out;
                surprises[at] += scale * sizes / (weight * omega[from][0] * omega[to as usize][1]);
                self.indicators[at] =
                    [sender.counts[slots[0] as usize].0, receiver.counts[slots[1] as usize].0];
                at += 1;
            }
            self.urns[from] = sender;
        }
        Ok(())
    }

    fn draw_shares(&mut self) -> Totals {
        self.shares.draw(&self.urns, &self.parameters.alpha, &mut self.generator);
        self.shares.totals(self.edges, &self.activity.omega, self.parameters.k())
    }

    fn count_indicators(&mut self) {
        self.urns.iter_mut().for_each(Urn::clear);
        for (at, ends) in self.edges.ends.iter().enumerate() {
            let mut add =
                |end: usize| self.urns[ends[end] as usize].add(self.indicators[at][end], 1.0);
            self.slots[at] = [add(0) as u16, add(1) as u16];
        }
    }

    /// A node's absent edges count against the busier communities, by a factor `exp(-pi' h)` that
    /// no urn allows for. Idle indicators bring every community up to the busiest, and with them
    /// the factor is constant.
    fn draw_idle(&mut self, degrees: &[Array1<f64>; 2]) {
        let (theta, weight) = (&self.parameters.theta, self.edges.pair_weight());
        let gaps =
            degrees.each_ref().map(|all| all.fold(0.0, |most: f64, &own| most.max(own)) - all);
        let mut wait: f64 = self.generator.sample(Exp1);
        for (node, (urn, omega)) in self.urns.iter_mut().zip(&self.activity.omega).enumerate() {
            for &(community, share) in self.shares.of(node) {
                let a = community as usize;
                let own = 2.0 * weight * omega[0] * omega[1] * share * theta[(a, a)];
                wait -= share * (omega[0] * gaps[0][a] + omega[1] * gaps[1][a] + own);
                if wait < 0.0 {
                    let more = Poisson::new(-wait).map_or(0.0, |more| self.generator.sample(more));
                    urn.add(community, 1.0 + more as f32);
                    wait = self.generator.sample(Exp1);
                }
            }
        }
    }
}
