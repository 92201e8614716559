//! Edges pull like springs, and nodes push each other away in inverse proportion to their distance,
//! as in ForceAtlas2 (Jacomy et al. 2014). In a large network each node feels a sample of the others.

use super::start::start;
use super::{apart, squared, Point};
use crate::{Graph, Monitor, Result, Seed};
use rand::seq::SliceRandom;
use rand::Rng;
use rayon::prelude::*;

/// The pairs that push each other in one step, and the fewest others that a node feels.
const PUSHES: usize = 1_000_000;
const FEWEST_FELT: usize = 16;
/// The pulls and pushes of all steps, and the limits of their number.
const WORK: usize = 1_000_000_000;
const STEPS: [usize; 2] = [60, 300];

/// Of a connected graph, around the origin.
pub(super) fn relaxed(graph: &Graph, seed: Seed, monitor: &Monitor) -> Result<Vec<Point>> {
    let (nodes, mut generator) = (graph.nodes(), seed.generator());
    if nodes <= 2 {
        return Ok((0..nodes).map(|node| [node as f64 - (nodes - 1) as f64 / 2.0, 0.0]).collect());
    }
    let mut shuffled: Vec<u32> = (0..nodes as u32).collect();
    shuffled.shuffle(&mut generator);
    let mut points = start(graph, &shuffled, monitor)?;
    // Nodes with the same neighbours start at one spot, where no push has a direction.
    let spread = points.iter().map(|point| squared(*point)).sum::<f64>() / nodes as f64;
    let blur = (spread / nodes as f64).sqrt().max(1e-6);
    points.iter_mut().flatten().for_each(|x| *x += blur * generator.random_range(-1.0..1.0));

    // A node pushes by more than its degree, or leaves would hide under their hubs.
    let mean = graph.arcs() as f64 / nodes as f64;
    let masses = (0..nodes).map(|node| graph.degree(node) as f64 + mean).collect();
    let felt = (PUSHES / nodes).max(FEWEST_FELT).min(nodes);
    let forces = Forces { graph, masses, shuffled, felt };
    let steps = (WORK / (graph.arcs() + nodes * felt)).clamp(STEPS[0], STEPS[1]).min(10 * nodes);
    for step in 0..steps {
        monitor.check()?;
        points = forces.step(&points, 1.0 - step as f64 / steps as f64, seed.child(step));
    }
    Ok(points)
}

struct Forces<'a> {
    graph: &'a Graph<'a>,
    /// How hard each node pushes.
    masses: Vec<f64>,
    /// Each node feels `felt` others, in a run of `shuffled`.
    shuffled: Vec<u32>,
    felt: usize,
}

impl Forces<'_> {
    /// The pull of a node's edges, and their part in the squared lengths of all.
    fn pull(&self, points: &[Point], node: usize) -> (Point, f64) {
        let edges = self.graph.neighbours(node).iter();
        let edges = edges.map(|&to| apart(points[node], points[to as usize]));
        edges.fold(([0.0; 2], 0.0), |([x, y], sum), d| {
            ([x + d[0], y + d[1]], sum + squared(d) / 2.0)
        })
    }

    /// Steps shrink with the `heat`.
    fn step(&self, points: &[Point], heat: f64, seed: Seed) -> Vec<Point> {
        let (nodes, Forces { masses, shuffled, felt, .. }) = (points.len(), self);
        let each = || (0..nodes).into_par_iter().with_min_len(256);
        let pulls: Vec<_> = each().map(|node| self.pull(points, node)).collect();
        let total: f64 = masses.iter().sum();
        let mean = |of: &dyn Fn(Point) -> f64| {
            masses.iter().zip(points).map(|(mass, &point)| mass * of(point)).sum::<f64>() / total
        };
        let middle = [0, 1].map(|x| mean(&|point| point[x]));
        let area = mean(&|point| squared(apart(middle, point)));
        // Pushes are just strong enough to keep the whole at its size.
        let charge = 2.0 * pulls.iter().map(|pull| pull.1).sum::<f64>() / (total * total);
        let strength = charge * nodes as f64 / *felt as f64;
        // A node in a sample stands for many, which are not all at one spot.
        let softening = 0.01 * area / *felt as f64;
        let source = |&node: &u32| (points[node as usize], masses[node as usize]);
        let sources: Vec<_> = shuffled.iter().chain(&shuffled[..*felt]).map(source).collect();
        let moved = |node: usize| {
            let (own, first) = (points[node], (seed.child(node).0 % nodes as u64) as usize);
            let push =
                sources[first..first + felt].iter().fold([0.0; 2], |[x, y], &(other, mass)| {
                    let away = apart(other, own);
                    let size = mass / (squared(away) + softening);
                    [x + size * away[0], y + size * away[1]]
                });
            let force = [0, 1].map(|x| pulls[node].0[x] + masses[node] * strength * push[x]);
            let stiffness = self.graph.degree(node) as f64 + 0.25 * masses[node];
            let reach = 0.1 * area.sqrt() / squared(force).sqrt().max(f64::MIN_POSITIVE);
            [0, 1].map(|x| own[x] - middle[x] + heat * reach.min(stiffness.recip()) * force[x])
        };
        each().map(moved).collect()
    }
}
