//! How much of an edge is news.
//!
//! Suppose that a pair keeps its state with some chance, its *persistence*, and is otherwise drawn
//! again. An edge that was there before is then evidence only if it was drawn again.

use super::steps::{Prepared, Timeline};
use crate::graph::{Arcs, Links};
use crate::model::{all_pairs, Aggregate, Mass, Pairs};
use crate::Result;
use rayon::prelude::*;

/// An edge that is no news keeps this share of its weight, so that every appearance has a link.
const LEAST_SHARE: f64 = 1e-4;
/// Past this density it is the absent edges that are rare, and a count says no more.
const MOST_DENSITY: f64 = 0.5;

/// The graph of the appearances, and the persistence. Each appearance has a `step`, and one `before`.
pub(super) fn news(
    timeline: &Timeline,
    steps: &[Prepared],
    step: &[u32],
    before: &[u32],
) -> Result<(Arcs<'static>, f64)> {
    let rates: Vec<[f64; 2]> = steps.par_iter().map(rates).collect();
    let place = |at: u32| {
        let step = *step.get(at as usize)? as usize;
        Some((step, (at - timeline.starts[step]) as usize))
    };
    // Each link, with its weight and its mean when its two nodes were last seen, if that was together.
    let links = |at: usize| {
        let (now, own) = place(at as u32).expect("an appearance");
        let earlier = place(before[at]);
        let rates = &rates;
        steps[now].graph.links(own).map(move |(to, weight)| {
            let to = to + timeline.starts[now];
            let both = earlier.zip(place(before[to as usize])).filter(|(a, b)| a.0 == b.0);
            let past = both.map(|((then, a), (_, b))| {
                let Prepared { graph, masses, labels } = &steps[then];
                let rate = rates[then][usize::from(labels[a] == labels[b])];
                [graph.weight(a, b as u32), rate * masses[a].degrees.across(&masses[b].degrees)]
            });
            (to, weight, past)
        })
    };
    let of_step = |now: usize| {
        let pasts = timeline.span(now..now + 1).flat_map(links);
        let pasts = pasts.filter_map(|(_, weight, past)| Some((weight, past?)));
        add(pasts.map(|(weight, [was, mean])| [weight, weight.min(was), weight.min(mean)]))
    };
    let sums: Vec<_> = (0..steps.len()).into_par_iter().map(of_step).collect();
    let [all, repeated, by_chance] = add(sums.into_iter());
    let persistence =
        if repeated > by_chance { (repeated - by_chance) / (all - by_chance) } else { 0.0 };
    let share = if persistence > 0.0 { (1.0 - persistence) * by_chance / repeated } else { 1.0 };
    let units: Vec<f64> = steps.iter().map(poisson_unit).collect();
    let graph = Arcs::from_lists(step.len(), true, |at, list| {
        let old =
            |weight: f64, past: Option<[f64; 2]>| past.map_or(0.0, |past| weight.min(past[0]));
        let kept = |(to, weight, past)| {
            let news = weight - (1.0 - share.max(LEAST_SHARE)) * old(weight, past);
            (to, news / units[step[at] as usize])
        };
        list.extend(links(at).map(kept))
    })?;
    Ok((graph, persistence))
}

/// A pair holds one edge at most, so its variance is this share of what the score's Poisson law has.
fn poisson_unit(step: &Prepared) -> f64 {
    1.0 - Pairs::inside(&Mass::whole(&step.masses)).density().min(MOST_DENSITY)
}

fn add(all: impl Iterator<Item = [f64; 3]>) -> [f64; 3] {
    all.fold([0.0; 3], |sums, one| [0, 1, 2].map(|at| sums[at] + one[at]))
}

/// Between the rough communities of a step, and inside them.
fn rates(Prepared { graph, masses, labels }: &Prepared) -> [f64; 2] {
    let k = labels.iter().max().map_or(0, |&last| last as usize + 1);
    let communities = Aggregate::new(graph.view(), masses.clone()).kept(labels, k).1;
    let inside = communities.iter().fold(Pairs::default(), |sum, one| sum + Pairs::inside(one));
    [all_pairs(&communities) - inside, inside].map(|pairs| pairs.rate().max(0.0))
}
