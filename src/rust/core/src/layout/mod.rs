//! Positions in the plane for drawing a network. They follow from the edges alone, never from labels.

mod forces;
mod start;

use crate::graph::Components;
use crate::memory::require_room;
use crate::{Graph, Monitor, Result, Seed};
use rayon::prelude::*;

pub type Point = [f64; 2];

/// The space around a component, where a node has an area of about 1.
const MARGIN: f64 = 2.0;

/// `graph` must be undirected. Its components stand in rows, the largest first.
pub fn layout(graph: &Graph, seed: Seed, monitor: &Monitor) -> Result<Vec<Point>> {
    let threads = rayon::current_num_threads();
    let bytes = (320 + 24 * threads) as f64 * graph.nodes() as f64 + 16.0 * graph.arcs() as f64;
    require_room(bytes as usize)?;
    monitor.begin("Laying out", 0);
    let components = Components::of(graph).partition();
    let (members, places) = (components.members(), components.positions());
    let own = |component: usize| {
        let nodes = members.of(component);
        let part = Graph::from_arcs(nodes.len(), |add| {
            for &node in nodes {
                let neighbours = graph.neighbours(node as usize).iter();
                neighbours.for_each(|&to| add(places[node as usize], places[to as usize]));
            }
        })?;
        Ok(Tile::new(forces::relaxed(&part, seed.child(component), monitor)?))
    };
    let mut tiles = (0..components.k()).into_par_iter().map(own).collect::<Result<Vec<_>>>()?;
    place(&mut tiles);
    let point = |node: usize| tiles[components.label(node)].points[places[node] as usize];
    Ok((0..graph.nodes()).map(point).collect())
}

/// One component, in a box of this `size` whose corner is the origin.
struct Tile {
    points: Vec<Point>,
    size: Point,
}

impl Tile {
    fn new(mut points: Vec<Point>) -> Self {
        let squares: f64 = points.iter().map(|&point| squared(point)).sum();
        let scale = points.len() as f64 / (4.0 * squares).sqrt().max(f64::MIN_POSITIVE.sqrt());
        let size = [0, 1].map(|x| {
            let least = points.iter().map(|point| point[x]).fold(f64::INFINITY, f64::min);
            points.iter_mut().for_each(|point| point[x] = scale * (point[x] - least));
            points.iter().map(|point| point[x]).fold(0.0, f64::max) + MARGIN
        });
        Tile { points, size }
    }
}

fn place(tiles: &mut [Tile]) {
    let width = tiles.iter().map(|tile| tile.size[0] * tile.size[1]).sum::<f64>().sqrt();
    let mut tallest: Vec<&mut Tile> = tiles.iter_mut().collect();
    tallest.sort_by(|a, b| b.size[1].total_cmp(&a.size[1]));
    let (mut left, mut top, mut bottom) = (0.0, 0.0, 0.0);
    for tile in tallest {
        if left == 0.0 || left + tile.size[0] / 2.0 > width {
            (left, top, bottom) = (0.0, bottom, bottom - tile.size[1]);
        }
        tile.points.iter_mut().for_each(|point| *point = [left + point[0], top - point[1]]);
        left += tile.size[0];
    }
}

fn squared([x, y]: Point) -> f64 {
    x * x + y * y
}

fn apart(from: Point, to: Point) -> Point {
    [to[0] - from[0], to[1] - from[1]]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lattice_unfolds_and_any_number_of_threads_gives_one_layout() {
        let side = 30u32;
        let steps =
            |i: u32| [(i % side > 0).then(|| (i - 1, i)), (i >= side).then(|| (i - side, i))];
        let edges: Vec<_> = (0..side * side).flat_map(steps).flatten().collect();
        let graph = Graph::from_edges((side * side) as usize, &edges).unwrap();
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| layout(&graph, Seed(1), &Monitor::default()).unwrap())
        };
        let points = on(1);
        assert_eq!(points, on(3));
        // In a lattice without folds, all squares turn the same way.
        let turns = (0..side * (side - 1)).filter(|i| i % side < side - 1).map(|i| {
            let [right, up] =
                [i + 1, i + side].map(|j| apart(points[i as usize], points[j as usize]));
            (right[0] * up[1] - right[1] * up[0]).signum()
        });
        assert_eq!(turns.sum::<f64>().abs(), f64::from((side - 1) * (side - 1)));
    }
}
