use super::common::{graph_where, planted};
use crate::spectral::eigen::{largest, Accuracy, Eigenpairs, Operator};
use crate::{Error, Graph, Monitor, Network, Seed};
use nalgebra::DVector;
use rand::Rng;

fn solve(operator: &Operator, count: usize, accuracy: Accuracy) -> Eigenpairs {
    largest(operator, count, accuracy, Seed(count as u64), &Monitor::default()).unwrap()
}

/// For each pair, the error of its magnitude and the norm of its residual, relative to the top.
fn errors(operator: &Operator, pairs: &Eigenpairs) -> Vec<f64> {
    let matrix = operator.to_dense();
    // The shift keeps the oracle away from underflow on low-rank matrices.
    let shifted = &matrix + nalgebra::DMatrix::identity(matrix.nrows(), matrix.nrows());
    let mut truth: Vec<f64> =
        shifted.symmetric_eigenvalues().iter().map(|x| (x - 1.0).abs()).collect();
    truth.sort_by(|a, b| b.total_cmp(a));
    let error = |j: usize| {
        let vector = DVector::from_column_slice(&pairs.vectors[j]);
        let residual = (&matrix * &vector - &vector * pairs.values[j]).norm();
        residual.max((pairs.values[j].abs() - truth[j]).abs()).max((vector.norm() - 1.0).abs())
            / truth[0]
    };
    (0..pairs.values.len()).map(error).collect()
}

#[test]
fn random_and_degenerate_graphs_match_a_dense_solver() {
    let mut generator = Seed(1).generator();
    for trial in 0..120 {
        let (n, k) = (generator.random_range(20..220), generator.random_range(1..40));
        let graph = match trial % 6 {
            0 => planted(n, k, generator.random(), 0.1, trial),
            1 => planted(n, 1, 2.0 / n as f64, 0.0, trial),
            2 => graph_where(n, |i, j| i % k == j % k || i + j == 1),
            3 => graph_where(n, |i, j| i % (k + 1) != j % (k + 1)),
            4 => graph_where(n, |i, j| j == (i - 1) / k),
            _ => graph_where(n, |i, j| i == j + 1 || i == j + k),
        };
        let count = generator.random_range(1..=18);
        let network = Network::plain(&graph);
        for operator in [Operator::adjacency(&network), Operator::laplacian(&network, |_| 0.0)] {
            for (accuracy, bound) in [(Accuracy::Exact, 1e-8), (Accuracy::Fast, 0.05)] {
                let errors = errors(&operator, &solve(&operator, count, accuracy));
                assert!(errors.iter().all(|&error| error < bound), "trial {trial}: {errors:?}");
            }
        }
    }
}

#[test]
fn shortcuts_leave_only_the_bulk_rough() {
    let graph = planted(900, 3, 0.1, 0.01, 2);
    let network = Network::plain(&graph);
    let operator = Operator::laplacian(&network, |_| 0.0);
    for (accuracy, bound) in [(Accuracy::RoughBulk, 1e-7), (Accuracy::Fast, 1e-3)] {
        let errors = errors(&operator, &solve(&operator, 12, accuracy));
        assert!(errors[..3].iter().all(|&error| error < bound), "{errors:?}");
        assert!(errors[3..].iter().all(|&error| error < 0.01), "{errors:?}");
    }
}

#[test]
#[ignore = "slow"]
fn a_spectrum_too_crowded_to_resolve_is_reported() {
    let edges: Vec<_> = (1..30_000).map(|i| (i - 1, i)).collect();
    let path = Graph::from_edges(30_000, &edges).unwrap();
    let outcome = largest(
        &Operator::adjacency(&Network::plain(&path)),
        1,
        Accuracy::RoughBulk,
        Seed(1),
        &Monitor::default(),
    );
    assert!(outcome.is_ok(), "the shortcut accepts a crowded bulk");
    let outcome = largest(
        &Operator::adjacency(&Network::plain(&path)),
        1,
        Accuracy::Exact,
        Seed(1),
        &Monitor::default(),
    );
    assert!(matches!(outcome, Err(Error::NotConverged(_))));
}

#[test]
fn a_cancelled_solve_stops() {
    let (graph, monitor) = (planted(200, 2, 0.2, 0.05, 3), Monitor::default());
    monitor.cancel();
    let outcome = largest(
        &Operator::adjacency(&Network::plain(&graph)),
        4,
        Accuracy::Exact,
        Seed(1),
        &monitor,
    );
    assert_eq!(outcome.unwrap_err(), Error::Interrupted);
}

#[test]
fn a_huge_hub_does_not_exhaust_single_precision() {
    let edges: Vec<_> = (1..=200_000).map(|leaf| (0, leaf)).collect();
    let star = Graph::from_edges(200_001, &edges).unwrap();
    for count in 2..8 {
        let values =
            solve(&Operator::laplacian(&Network::plain(&star), |_| 0.0), count, Accuracy::Fast)
                .values;
        assert!((values[0] - 1.0).abs() < 1e-4 && (values[1] + 1.0).abs() < 1e-4, "{values:?}");
    }
}
