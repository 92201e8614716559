//! Drawing the communities in which the two ends of an edge act.

use super::edges::Edges;
use super::parameters::Parameters;
use super::shares::Shares;
use super::urns::Urn;
use crate::random::Generator;
use ndarray::Array2;
use rand::Rng;

/// Running sums of weights, from 0.
#[derive(Default)]
pub struct Ramp(Vec<f64>);

impl Ramp {
    /// Gives the total.
    #[inline(always)]
    fn fill(&mut self, weights: impl ExactSizeIterator<Item = f64>) -> f64 {
        let mut sum = 0.0;
        self.0.clear();
        self.0.extend(weights.map(|weight| {
            sum += weight;
            sum
        }));
        sum
    }

    /// How many of the sums do not pass `target`.
    #[inline(always)]
    fn pick(&self, target: f64) -> usize {
        self.0.iter().map(|&sum| usize::from(sum <= target)).sum()
    }
}

/// Running sums, in rows of `k`.
struct Ramps {
    sums: Vec<f64>,
    k: usize,
}

impl Ramps {
    fn new(rows: usize, k: usize, weight: impl Fn(usize, usize) -> f64) -> Self {
        let mut sums = Vec::with_capacity(rows * k);
        for row in 0..rows {
            sums.extend((0..k).scan(0.0, |sum, column| {
                *sum += weight(row, column);
                Some(*sum)
            }));
        }
        Ramps { sums, k }
    }

    fn totals(&self) -> Vec<f64> {
        self.sums.chunks(self.k).map(|row| row[self.k - 1]).collect()
    }

    fn pick(&self, row: usize, target: f64) -> u32 {
        let row = &self.sums[row * self.k..][..self.k - 1];
        row.partition_point(|&sum| sum <= target) as u32
    }
}

/// For one sweep with the memberships summed out. The block (a, b) has the weight
/// `(n_a + alpha_a) theta_ab (n_b + alpha_b)`. All that involves alpha is summed beforehand, so a
/// draw visits only the communities that the two nodes have.
pub struct Collapsed<'a> {
    theta: &'a [f64],
    /// `theta_ab alpha_b` for each a, and `alpha_a theta_ab` for each b, with their sums.
    fresh: [(Ramps, Vec<f64>); 2],
    /// Both ends from the prior, by the sender's community.
    both: (Ramps, f64),
    /// `(n + alpha)' theta` of the sender, and its product with alpha.
    reach: (Vec<f64>, f64),
    ramp: Ramp,
}

impl<'a> Collapsed<'a> {
    pub fn new(parameters: &'a Parameters) -> Self {
        let (Parameters { theta, alpha, .. }, k) = (parameters, parameters.k());
        let with_totals = |ramps: Ramps| {
            let totals = ramps.totals();
            (ramps, totals)
        };
        let receivers = with_totals(Ramps::new(k, k, |a, b| theta[(a, b)] * alpha[b]));
        let senders = with_totals(Ramps::new(k, k, |b, a| alpha[a] * theta[(a, b)]));
        let (both, total) = with_totals(Ramps::new(1, k, |_, a| alpha[a] * receivers.1[a]));
        Collapsed {
            theta: theta.as_slice().expect("rows in order"),
            fresh: [receivers, senders],
            both: (both, total[0]),
            reach: (vec![0.0; k], 0.0),
            ramp: Ramp::default(),
        }
    }

    fn row(&self, a: u32) -> &'a [f64] {
        &self.theta[a as usize * self.both.0.k..][..self.both.0.k]
    }

    /// The edges that follow are sent by this node.
    pub fn begin(&mut self, sender: &Urn) {
        self.reach.0.copy_from_slice(&self.fresh[1].1);
        self.reach.1 = self.both.1;
        sender.held().for_each(|(a, count)| self.reach_from(a, count));
    }

    #[inline]
    fn reach_from(&mut self, a: u32, count: f64) {
        let row = self.row(a);
        self.reach.0.iter_mut().zip(row).for_each(|(sum, rate)| *sum += count * rate);
        self.reach.1 += count * self.fresh[0].1[a as usize];
    }

    /// Draws an edge's indicators again, whose `slots` are those in its two urns. Gives the sum of
    /// all the blocks' weights.
    #[inline]
    pub fn redraw(
        &mut self,
        [from, to]: [&mut Urn; 2],
        slots: &mut [u16; 2],
        generator: &mut Generator,
    ) -> f64 {
        let old = from.add_at(slots[0].into(), -1.0);
        to.add_at(slots[1].into(), -1.0);
        // The reach still counts this edge, as it mostly will again.
        let (own, reach, [receivers, senders]) = (self.row(old), &self.reach.0, &self.fresh);
        let weight = |&(b, n): &(u32, f32)| (reach[b as usize] - own[b as usize]) * f64::from(n);
        let known = self.ramp.fill(to.counts.iter().map(weight));
        let total = known + self.reach.1 - receivers.1[old as usize];
        let mut receiver = self.ramp.pick(total * generator.random::<f64>());
        let sender = match to.counts.get(receiver) {
            Some(&(b, _)) => {
                let (b, k) = (b as usize, own.len());
                let rate = |a| self.theta[a * k + b];
                pick_end(from, rate, (&senders.0, b, senders.1[b]), &mut self.ramp, generator)
            }
            None => {
                let prior = (&self.both.0, 0, self.both.1);
                let sender = pick_end(from, |a| receivers.1[a], prior, &mut self.ramp, generator);
                let a = from.counts[sender].0 as usize;
                receiver = to.slot(receivers.0.pick(a, receivers.1[a] * generator.random::<f64>()));
                sender
            }
        };
        *slots = [sender as u16, receiver as u16];
        to.add_at(receiver, 1.0);
        let new = from.add_at(sender, 1.0);
        if new != old {
            self.reach_from(old, -1.0);
            self.reach_from(new, 1.0);
        }
        total
    }
}

/// A slot of `urn`, for a community drawn by `(n_a + alpha_a) rate(a)`. Alpha's part is a row of
/// ramps, with its sum.
#[inline(always)]
fn pick_end(
    urn: &mut Urn,
    rate: impl Fn(usize) -> f64,
    (ramps, row, fresh): (&Ramps, usize, f64),
    ramp: &mut Ramp,
    generator: &mut Generator,
) -> usize {
    let known = ramp.fill(urn.counts.iter().map(|&(a, n)| rate(a as usize) * f64::from(n)));
    let target = (known + fresh) * generator.random::<f64>();
    match target < known {
        true => ramp.pick(target),
        false => urn.slot(ramps.pick(row, target - known)),
    }
}

/// Draws all `indicators` given the shares.
pub fn draw_given_shares(
    edges: &Edges,
    shares: &Shares,
    theta: &Array2<f64>,
    indicators: &mut [[u32; 2]],
    generator: &mut Generator,
) {
    let mut ramp = Ramp::default();
    let mut pick = |node: u32, weight: &dyn Fn(usize) -> f64| {
        let own = shares.of(node as usize);
        let total = ramp.fill(own.iter().map(|&(a, share)| share * weight(a as usize)));
        own[ramp.pick(total * generator.random::<f64>()).min(own.len() - 1)].0
    };
    shares.for_each_edge(edges, theta, |at, reach| {
        let [from, to] = edges.ends[at];
        let b = pick(to, &|b| reach[b]);
        indicators[at] = [pick(from, &|a| theta[(a, b as usize)]), b];
    });
}
