//! The score with its patterns held. A move then changes only the blocks of two communities, and
//! the pairs that share a rate.

use super::pairs::DUST;
use super::pattern::{rate_cost, shared_loglik, Named, Pattern};
use super::prior::{Roles, Sizes};
use super::score::{entropy, tapered};
use super::view::Borrowed;
use super::{Aggregate, Blocks, Mass, Objective, Pairs, Prior, Score, MOST_OF_ANY};
use crate::graph::partition::Members;
use crate::graph::{Links, Weighted};
use crate::tally::Tally;

/// A node does not try a community to which it has less than this share of its links at home.
const WORTH_TRYING: f64 = 0.25;

/// Trying moves on a block takes about as long as reading so many links.
const BLOCK_WORK: usize = 20;

pub struct LocalScore<'a, G, P> {
    prior: P,
    views: Vec<Held<'a, G>>,
    partners: Vec<Vec<u32>>,
    link_worth: f64,
    /// As they were at the start.
    inverse_volumes: Vec<f32>,
}

/// One view under its pattern.
struct Held<'a, G> {
    nodes: Borrowed<'a, G>,
    /// Whether a visit must read its lists. Otherwise the links that the mover counts are enough.
    scanned: bool,
    /// Each with its cost.
    communities: Vec<(Mass, f64)>,
    blocks: Vec<Block>,
    /// For each community, twice the positions of its blocks, plus the end that it is.
    touching: Members,
    /// Whether each community pays for a rate.
    own_rates: bool,
    /// All pairs; and those of the blocks, with the log-likelihood of what shares a rate.
    whole: Pairs,
    shared: ([Pairs; 2], f64),
    /// The prices of the entropy and of the tapered one, and the latter's knee.
    prices: [f64; 2],
    knee: f64,
    /// What is added so that one community has 0.
    offset: f64,
}

#[derive(Clone, Copy)]
struct Block {
    named: Named,
    /// Its edges, and the exposure of its hidden pairs.
    sums: [f64; 2],
    pairs: Pairs,
    /// Its own log-likelihood, less its fee.
    worth: f64,
}

impl Block {
    #[inline(always)]
    fn new(named: Named, sums: [f64; 2], [a, b]: [Mass; 2]) -> Self {
        let pairs = Pairs::arcs(&a, &b, named.ends[0] == named.ends[1], sums[0]).observed(sums[1]);
        let own = if named.tied { 0.0 } else { pairs.loglik() };
        Block { named, sums, pairs, worth: if sums[0] > DUST { own - named.fee } else { 0.0 } }
    }

    /// Takes the place of `old` among the pairs of all blocks.
    #[inline(always)]
    fn replaces(&self, old: &Block, all: &mut [Pairs; 2]) {
        let sum = &mut all[usize::from(self.named.tied)];
        *sum = *sum + (self.pairs - old.pairs);
    }
}

/// A node that has been taken out of its community, on paper.
pub struct Visit {
    node: usize,
    own: u32,
    kept: f64,
    views: Vec<Lifted>,
}

struct Lifted {
    /// By community: what the node sends and receives, and then the same of hidden pairs.
    tallies: Vec<Tally>,
    /// What taking it out has cost, and the pairs of the blocks after that.
    cost: f64,
    pairs: [Pairs; 2],
}

/// Where the visited node is put, and its links to there.
type Place = Option<(u32, f64)>;

impl Score {
    /// The score for moves of the nodes of `base`, from the partition that has these `communities`.
    pub fn objective<'a, G: Links>(
        &self,
        base: &'a Aggregate<G>,
        communities: &Aggregate<Weighted>,
    ) -> LocalScore<'a, G, impl Prior + 'a> {
        let prices = [self.prices.community, self.prices.of_count(&self.dependence)];
        let prior = (Sizes::new(&base.masses, communities, prices), Roles::new(base, communities));
        self.objective_with(base, communities, prior)
    }

    /// The same with any prior on the labels.
    pub fn objective_with<'a, G: Links, P: Prior>(
        &self,
        base: &'a Aggregate<G>,
        communities: &Aggregate<Weighted>,
        prior: P,
    ) -> LocalScore<'a, G, P> {
        LocalScore::new(self, base, communities, prior)
    }

    /// The score of the partition that has these `communities`.
    pub fn value(&self, communities: &Aggregate<Weighted>) -> f64 {
        match self.blocks {
            Blocks::Chosen => self.of(&self.terms(communities, &[])),
            _ => self.objective(communities, communities).value(),
        }
    }
}

impl<'a, G: Links, P: Prior> LocalScore<'a, G, P> {
    fn new(
        score: &Score,
        base: &'a Aggregate<G>,
        communities: &Aggregate<Weighted>,
        prior: P,
    ) -> Self {
        let (tables, scanned) =
            (communities.borrowed(), !base.views.is_empty() || score.blocks != Blocks::Diagonal);
        let hold = |(at, pattern): (usize, Pattern)| {
            let prices = (score.of_entropy(at), score.prices.taper);
            Held::new(base.borrowed().swap_remove(at), &tables[at], pattern, scanned, prices)
        };
        let views: Vec<Held<G>> = score.patterns(communities).into_iter().map(hold).collect();
        let contrast = |view: &Held<G>| {
            let named = view.shared.0[0] + view.shared.0[1];
            named.rate() / (view.whole - named).rate()
        };
        let contrast = views.iter().map(contrast).fold(0.0, f64::max);
        let link_worth = contrast.ln().clamp(1.0, 20.0);
        let inverse_volumes =
            communities.masses.iter().map(|one| one.volume().recip() as f32).collect();
        let k = communities.nodes();
        // Where only the pairs outside the pattern are dense, a node may belong anywhere.
        let partners = match score.blocks == Blocks::Chosen && contrast < 1.0 && k <= MOST_OF_ANY {
            true => vec![(0..k as u32).collect(); k],
            false => partners(&views, k),
        };
        LocalScore { prior, views, partners, link_worth, inverse_volumes }
    }

    /// About the work of visiting so many `nodes`, beyond reading their links.
    pub fn work(&self, nodes: usize) -> usize {
        let each = |view: &Held<G>| nodes * view.blocks.len() / view.communities.len();
        BLOCK_WORK * self.views.iter().map(each).sum::<usize>()
    }
}

fn partners<G: Links>(views: &[Held<G>], k: usize) -> Vec<Vec<u32>> {
    let mut partners = Vec::new();
    for view in views.iter().filter(|view| view.scanned) {
        for Block { named: Named { ends: [a, b], .. }, pairs, .. } in
            view.blocks.iter().filter(|b| b.pairs.edges > 0.0)
        {
            for (own, other) in [(*a, *b), (*b, *a)].into_iter().filter(|_| a != b) {
                let inside = Pairs::inside(&view.communities[own as usize].0);
                if inside.edges <= pairs.rate() * inside.exposure {
                    partners.resize(k, Vec::new());
                    partners[own as usize].push(other);
                }
            }
        }
    }
    partners
}

impl<'a, G: Links> Held<'a, G> {
    fn new(
        nodes: Borrowed<'a, G>,
        table: &Borrowed<Weighted>,
        pattern: Pattern,
        scanned: bool,
        (prices, taper): ([f64; 2], f64),
    ) -> Self {
        let (k, all, whole) = (table.masses.len(), Mass::whole(table.masses), table.whole());
        // The second end of an inside is filed last, and not read.
        let ends = pattern
            .iter()
            .flat_map(|&Named { ends: [a, b], .. }| [a, if a == b { k as u32 } else { b }]);
        let mut view = Held {
            touching: Members::new(&ends.collect::<Vec<_>>(), k + 1),
            communities: Vec::new(),
            blocks: Vec::new(),
            shared: Default::default(),
            prices,
            knee: taper * all.inner,
            offset: 0.0,
            nodes,
            scanned,
            own_rates: pattern.is_empty() || pattern.iter().any(|block| !block.tied),
            whole,
        };
        let one_rate = f64::from(pattern.iter().any(|block| block.tied)) * rate_cost(&all);
        view.offset = whole.loglik() - view.cost(&all) + one_rate;
        view.communities = table.masses.iter().map(|mass| (*mass, view.cost(mass))).collect();
        let block = |named: Named| {
            Block::new(
                named,
                table.sums(named.ends),
                named.ends.map(|end| table.masses[end as usize]),
            )
        };
        view.blocks = pattern.into_iter().map(block).collect();
        let sum = |tied: bool| {
            let blocks = view.blocks.iter().filter(|block| block.named.tied == tied);
            blocks.fold(Pairs::default(), |sum, block| sum + block.pairs)
        };
        view.share([sum(false), sum(true)]);
        view
    }

    fn share(&mut self, pairs: [Pairs; 2]) {
        self.shared = (pairs, shared_loglik(self.whole, pairs));
    }

    /// What a community pays for its rate and for dependence.
    #[inline(always)]
    fn cost(&self, mass: &Mass) -> f64 {
        let [of_entropy, of_tapered] = self.prices;
        (if self.own_rates { rate_cost(mass) } else { 0.0 })
            + (if of_entropy > 0.0 { of_entropy * entropy(mass) } else { 0.0 })
            + (if of_tapered > 0.0 { of_tapered * tapered(mass, self.knee) } else { 0.0 })
    }

    fn value(&self) -> f64 {
        let costs: f64 = self.communities.iter().map(|community| community.1).sum();
        let worth: f64 = self.blocks.iter().map(|block| block.worth).sum();
        self.nodes.weight * (self.offset + costs - worth - self.shared.1)
    }

    #[inline(always)]
    fn blocks_of(&self, community: u32) -> impl Iterator<Item = usize> + '_ {
        self.touching.of(community as usize).iter().map(|&entry| entry as usize / 2)
    }

    #[inline(always)]
    fn mass_with(&self, community: u32, sign: f64, node: usize) -> Mass {
        self.communities[community as usize].0.plus(sign, self.nodes.masses[node])
    }

    /// A block as it would be if the visited node left its community for `place`.
    #[inline(always)]
    fn changed(&self, block: &Block, visit: &Visit, tallies: &[Tally], place: Place) -> Block {
        let ([a, b], mut sums, node) = (block.named.ends, block.sums, visit.node);
        let sign =
            |end: u32| f64::from(place.is_some_and(|to| to.0 == end)) - f64::from(end == visit.own);
        let (signs, inside) = ([sign(a), sign(b)], f64::from(a == b));
        let across = |sent: &Tally, got: &Tally| signs[0] * sent.get(b) + signs[1] * got.get(a);
        sums[0] += inside * signs[0] * self.nodes.masses[node].inner;
        sums[0] += match (tallies, place) {
            ([sent, received, ..], _) => self.nodes.share * across(sent, received),
            (_, Some((to, links))) if to == a => links,
            _ => -visit.kept,
        };
        if let ([_, _, sent, received], Some((_, own))) = (tallies, self.nodes.hidden) {
            sums[1] += across(sent, received) + inside * signs[0] * own[node];
        }
        let first = self.mass_with(a, signs[0], node);
        let second = if a == b { first } else { self.mass_with(b, signs[1], node) };
        Block::new(block.named, sums, [first, second])
    }

    #[inline(always)]
    fn lift(&self, visit: &Visit, lifted: &mut Lifted, labels: &[u32]) {
        let hidden = self.nodes.hidden.iter().flat_map(|hidden| hidden.0);
        for (tally, lists) in
            lifted.tallies.iter_mut().zip(self.nodes.counts.into_iter().chain(hidden))
        {
            tally.drain(|_, _| ());
            tally.add(lists.links(visit.node).map(|(to, weight)| (labels[to as usize], weight)));
        }
        let left = self.cost(&self.mass_with(visit.own, -1.0, visit.node));
        (lifted.cost, lifted.pairs) =
            (left - self.communities[visit.own as usize].1, self.shared.0);
        for old in self.blocks_of(visit.own).map(|at| &self.blocks[at]) {
            let new = self.changed(old, visit, &lifted.tallies, None);
            lifted.cost -= new.worth - old.worth;
            new.replaces(old, &mut lifted.pairs);
        }
    }

    #[inline(always)]
    fn move_delta(&self, visit: &Visit, lifted: &Lifted, to: u32, links: f64) -> f64 {
        let joined = self.cost(&self.mass_with(to, 1.0, visit.node));
        let (mut cost, mut pairs) =
            (lifted.cost + joined - self.communities[to as usize].1, lifted.pairs);
        for block in self.blocks_of(to).map(|at| &self.blocks[at]) {
            let new = self.changed(block, visit, &lifted.tallies, Some((to, links)));
            let old = match block.named.ends.contains(&visit.own) {
                true => self.changed(block, visit, &lifted.tallies, None),
                false => *block,
            };
            cost -= new.worth - old.worth;
            new.replaces(&old, &mut pairs);
        }
        self.nodes.weight * (cost - shared_loglik(self.whole, pairs) + self.shared.1)
    }

    fn apply(&mut self, visit: &Visit, lifted: &Lifted, to: u32, links: f64) {
        let mut pairs = self.shared.0;
        for community in [visit.own, to] {
            for &entry in self.touching.of(community as usize) {
                let old = &self.blocks[entry as usize / 2];
                if community == visit.own || !old.named.ends.contains(&visit.own) {
                    let new = self.changed(old, visit, &lifted.tallies, Some((to, links)));
                    new.replaces(old, &mut pairs);
                    self.blocks[entry as usize / 2] = new;
                }
            }
        }
        for (community, sign) in [(visit.own, -1.0), (to, 1.0)] {
            let mass = self.mass_with(community, sign, visit.node);
            self.communities[community as usize] = (mass, self.cost(&mass));
        }
        self.share(pairs);
    }
}

impl<G: Links, P: Prior> Objective for LocalScore<'_, G, P> {
    type Visit = Visit;
    const MOST_RIVALS: usize = 3;

    fn value(&self) -> f64 {
        self.prior.value() + self.views.iter().map(Held::value).sum::<f64>()
    }

    fn new_visit(&self) -> Visit {
        let lifted = |view: &Held<G>| {
            let count = usize::from(view.scanned) * if view.nodes.hidden.is_some() { 4 } else { 2 };
            let tallies = (0..count).map(|_| Tally::new(view.communities.len())).collect();
            Lifted { tallies, cost: 0.0, pairs: Default::default() }
        };
        Visit { node: 0, own: 0, kept: 0.0, views: self.views.iter().map(lifted).collect() }
    }

    fn visit(&self, visit: &mut Visit, node: usize, labels: &[u32], kept: f64) {
        let mut views = std::mem::take(&mut visit.views);
        (visit.node, visit.own, visit.kept) = (node, labels[node], kept);
        self.views.iter().zip(&mut views).for_each(|(view, own)| view.lift(visit, own, labels));
        visit.views = views;
    }

    fn move_delta(&self, visit: &Visit, to: u32, links: f64) -> f64 {
        let prior = self.prior.move_delta(visit.node, visit.own, to);
        let views = self.views.iter().zip(&visit.views).filter(|_| prior.is_finite());
        prior + views.map(|(view, own)| view.move_delta(visit, own, to, links)).sum::<f64>()
    }

    fn apply(&mut self, visit: &Visit, to: u32, links: f64) {
        self.prior.apply(visit.node, visit.own, to);
        for (view, lifted) in self.views.iter_mut().zip(&visit.views) {
            view.apply(visit, lifted, to, links);
        }
    }

    #[inline(always)]
    fn fewest_links(&self, _: usize, _: u32, kept: f64) -> f64 {
        WORTH_TRYING * kept
    }

    #[inline(always)]
    fn promise(&self, community: u32, links: f64) -> f64 {
        links * links * f64::from(self.inverse_volumes[community as usize])
    }

    fn link_worth(&self) -> f64 {
        self.link_worth
    }

    fn partners(&self) -> &[Vec<u32>] {
        &self.partners
    }
}
