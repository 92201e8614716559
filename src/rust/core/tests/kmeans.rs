use crate::spectral::kmeans::{kmeans, Params, Points, Solution};
use crate::{Monitor, Seed};
use rand::Rng;

fn cloud(count: usize, dimension: usize, seed: u64) -> Vec<Vec<f64>> {
    let mut generator = Seed(seed).generator();
    (0..dimension).map(|_| (0..count).map(|_| generator.random()).collect()).collect()
}

fn solve(columns: &[Vec<f64>], k: usize, starts: usize, exact: bool) -> Solution {
    kmeans(
        &Points::from_columns(columns, None),
        k,
        Params { starts, exact },
        Seed(7),
        &Monitor::default(),
    )
    .unwrap()
}

fn objective(columns: &[Vec<f64>], labels: &[u32], k: usize) -> f64 {
    let scatter = |column: &Vec<f64>, label: usize| {
        let members: Vec<f64> = column
            .iter()
            .zip(labels)
            .filter(|pair| *pair.1 as usize == label)
            .map(|pair| *pair.0)
            .collect();
        let mean = members.iter().sum::<f64>() / members.len() as f64;
        members.iter().map(|x| (x - mean).powi(2)).sum::<f64>()
    };
    columns.iter().map(|column| (0..k).map(|label| scatter(column, label)).sum::<f64>()).sum()
}

#[test]
fn small_problems_reach_the_optimum_found_by_enumeration() {
    for seed in 0..10 {
        let columns = cloud(8, 2, seed);
        let labelling = |code: u32| (0..8).map(|i| code / 3u32.pow(i) % 3).collect::<Vec<_>>();
        let best = (0..3u32.pow(8))
            .map(|code| objective(&columns, &labelling(code), 3))
            .fold(f64::MAX, f64::min);
        assert!((solve(&columns, 3, 30, true).objective - best).abs() < 1e-6);
    }
}

#[test]
fn no_single_move_improves_a_solution() {
    for (seed, (count, dimension, k)) in
        [(50, 1, 4), (33, 9, 7), (70, 18, 18), (64, 25, 2)].into_iter().enumerate()
    {
        let columns = cloud(count, dimension, seed as u64);
        let solution = solve(&columns, k, 1, true);
        let found = objective(&columns, solution.partition.labels(), k);
        assert!((solution.objective / found - 1.0).abs() < 1e-5);
        for (point, label) in (0..count).flat_map(|point| (0..k).map(move |label| (point, label))) {
            let mut labels = solution.partition.labels().to_vec();
            labels[point] = label as u32;
            assert!(objective(&columns, &labels, k) > found * (1.0 - 1e-5));
        }
    }
}

#[test]
fn identical_points_still_give_k_clusters() {
    for count in [5, 40, 9000] {
        let solution = solve(&[vec![0.25; count]], 5, 3, false);
        assert_eq!((solution.partition.k(), solution.objective), (5, 0.0));
    }
}

#[test]
fn sampled_starts_find_a_tiny_distant_cluster() {
    let mut columns = cloud(40_000, 3, 1);
    columns[0][..4].iter_mut().for_each(|x| *x += 60.0);
    let (sampled, exact) = (solve(&columns, 4, 10, false), solve(&columns, 4, 3, true));
    assert_eq!(sampled.partition.sizes()[0], 4);
    assert!(sampled.objective < 1.02 * exact.objective);
}
