//! The two hottest kernels, beside the memory bandwidth and arithmetic peak of the same machine.

use clbic_core::spectral::eigen;
use clbic_core::spectral::kmeans;
use clbic_core::spectral::kmeans::Points;
use clbic_core::{Graph, Seed};
use rand::Rng;
use rayon::prelude::*;
use std::hint::black_box;
use std::time::Instant;

/// The best of several timings, in seconds per call.
fn seconds(calls: u32, mut run: impl FnMut()) -> f64 {
    let time = |_| {
        let start = Instant::now();
        (0..calls).for_each(|_| run());
        start.elapsed().as_secs_f64() / f64::from(calls)
    };
    (0..7).map(time).fold(f64::MAX, f64::min)
}

fn sparse_product() {
    const NODES: u32 = 1_000_000;
    let words = vec![1u64; 1 << 27];
    let read = || {
        drop(black_box(
            words.par_chunks(1 << 16).map(|chunk| chunk.iter().sum::<u64>()).collect::<Vec<_>>(),
        ))
    };
    let bandwidth = (words.len() * 8) as f64 / seconds(1, read) / 1e9;
    let mut generator = Seed(1).generator();
    let edges: Vec<_> =
        (0..10 * NODES).map(|i| (i % NODES, generator.random_range(0..NODES))).collect();
    let graph = Graph::from_edges(NODES as usize, &edges).unwrap();
    // An arc reads its index and one 64-byte row; a node reads and writes another row.
    let bytes = graph.arcs() * 68 + graph.nodes() * 128;
    let rate = bytes as f64 / seconds(1, eigen::probe::product(&graph, 16)) / 1e9;
    println!(
        "Sparse product, 16 vectors, {} threads: {rate:.1} GB/s, {:.0}% of the {bandwidth:.1} GB/s of a streaming read",
        rayon::current_num_threads(),
        100.0 * rate / bandwidth
    );
}

/// GFLOP/s of independent 256-bit multiply-adds, where the processor has them.
fn arithmetic_peak() -> Option<f64> {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("fma") {
        use std::arch::x86_64::{_mm256_fmadd_ps, _mm256_set1_ps};
        #[target_feature(enable = "avx,fma")]
        unsafe fn spin() {
            let factor = black_box(_mm256_set1_ps(0.5));
            let mut sums = black_box([factor; 12]);
            for _ in 0..1_000_000 {
                for sum in &mut sums {
                    *sum = _mm256_fmadd_ps(*sum, factor, factor);
                }
            }
            black_box(sums);
        }
        // SAFETY: FMA, and with it AVX, was detected above.
        return Some(12.0 * 16.0 * 1e6 / seconds(10, || unsafe { spin() }) / 1e9);
    }
    None
}

fn distances() {
    let (count, k) = (416, 18);
    let mut generator = Seed(2).generator();
    let columns: Vec<Vec<f64>> =
        (0..k).map(|_| (0..count).map(|_| generator.random()).collect()).collect();
    let points = Points::from_columns(&columns, None);
    let rate = (2 * count * k * k) as f64 / seconds(5000, kmeans::probe::nearest(&points, k)) / 1e9;
    print!("Nearest centre, k = {k}, 1 thread: {rate:.1} GFLOP/s");
    match arithmetic_peak() {
        Some(peak) => {
            println!(", {:.0}% of the {peak:.1} GFLOP/s of AVX2 multiply-adds", 100.0 * rate / peak)
        }
        None => println!(),
    }
}

fn main() {
    sparse_product();
    distances();
}
