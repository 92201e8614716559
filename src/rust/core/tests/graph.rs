use super::common;
use crate::graph::network::View;
use crate::graph::{clean, Components, Keep};
use crate::{Error, Graph, Monitor, Seed};
use rand::Rng;

fn view<'a>(graph: &'a Graph) -> View<'a> {
    View { arcs: graph.view().into(), gaps: None }
}

#[test]
fn corrupt_lists_are_refused() {
    let cases: [(&[u32], &[u32]); 5] =
        [(&[], &[]), (&[0, 2, 1], &[0]), (&[0, 1, 1], &[2]), (&[0, 2, 2], &[1, 1]), (&[0, 1], &[])];
    for (offsets, targets) in cases {
        assert!(matches!(Graph::borrow(offsets, targets), Err(Error::Invalid(_))));
    }
}

#[test]
fn a_clean_graph_is_not_copied() {
    let graph = common::planted(50, 1, 0.5, 0.0, 1);
    let cleaned = clean(&view(&graph), true, Keep::LargestComponent, &Monitor::default()).unwrap();
    assert!(cleaned.arcs.is_none() && !cleaned.asymmetric);
}

#[test]
fn cleaning_agrees_with_a_dense_closure() {
    let mut generator = Seed(2).generator();
    for _ in 0..500 {
        let n = generator.random_range(2..10);
        let mut arcs = vec![(0, 1)];
        for _ in 0..generator.random_range(0..n) {
            arcs.push((generator.random_range(0..n), generator.random_range(0..n)));
        }
        let mirrored: Vec<_> =
            arcs.iter().filter(|_| generator.random_bool(0.8)).map(|&(i, j)| (j, i)).collect();
        arcs.extend(mirrored);
        let linked = |i: u32, j: u32| i != j && (arcs.contains(&(i, j)) || arcs.contains(&(j, i)));
        let reach = |start: u32| {
            let grow = |seen: Vec<u32>, _| {
                (0..n).filter(|&j| seen.iter().any(|&i| i == j || linked(i, j))).collect()
            };
            (0..n).fold(vec![start], grow)
        };
        let kept = (0..n).rev().map(reach).max_by_key(Vec::len).unwrap();

        let input =
            Graph::from_arcs(n as usize, |add| arcs.iter().for_each(|&(i, j)| add(i, j))).unwrap();
        let cleaned =
            clean(&view(&input), true, Keep::LargestComponent, &Monitor::default()).unwrap();
        assert_eq!(cleaned.kept, kept);
        assert_eq!(cleaned.asymmetric, arcs.iter().any(|&(i, j)| !arcs.contains(&(j, i))));
        assert_eq!(
            cleaned.arcs.map_or(input, |arcs| arcs.graph),
            common::graph_where(kept.len(), |i, j| linked(kept[i], kept[j]))
        );
    }
}

#[test]
fn a_component_has_a_cycle_if_peeling_its_leaves_spares_a_node() {
    let mut kinds = [0; 2];
    for seed in 0..40 {
        let graph = common::planted(60, 1, 0.005 + 0.001 * seed as f64, 0.0, seed);
        let mut left = vec![true; 60];
        for node in (0..60).cycle().take(60 * 60) {
            left[node] &=
                graph.neighbours(node).iter().filter(|&&to| left[to as usize]).count() > 1;
        }
        let parts = Components::of(&graph).partition();
        let spared = parts.sums(left.into_iter().map(usize::from));
        let wanted = Vec::from_iter((0..60).filter(|&node| spared[parts.label(node as usize)] > 0));
        assert_eq!(Components::of(&graph).with_cycles(&graph), wanted);
        kinds[usize::from(wanted.is_empty())] += 1;
    }
    assert!(kinds.iter().all(|&count| count > 0), "forests and other graphs must both occur");
}
