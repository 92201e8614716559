use super::common;
use crate::model::blockmodel::Model;
use crate::select::cross_validation::Split;
use crate::{Partition, Seed};

#[test]
fn the_sparse_loss_equals_a_sum_over_all_pairs() {
    let graph = common::planted(40, 2, 0.5, 0.1, 1);
    let split = Split::new(&graph, 0.2, Seed(2)).unwrap();
    for model in [Model::Sbm, Model::Dcbm] {
        let estimate = split.estimate(model, Partition::new((0..40).map(|i| i % 3))).unwrap();
        let error = |(i, j): (u32, u32)| {
            let p = estimate.entry(i as usize, j as usize);
            match (split.held_out.contains(&(i, j)), graph.neighbours(i as usize).contains(&j)) {
                (true, _) => (1.0 - p).powi(2),
                (false, true) => 0.0,
                (false, false) => 0.2 * p * p,
            }
        };
        let total: f64 = (0..40).flat_map(|j| (0..j).map(move |i| (i, j))).map(error).sum();
        assert!((split.loss(&estimate) - total / (0.2 * 780.0)).abs() < 1e-12);
    }
}
