//! No step may hold more memory than it has asked for. An allocator counts both.

use crate::generate::{Blockmodel, Capped, Correlation, Counts, Dependence, Ties};
use crate::graph::load::Load;
use crate::graph::network::{Kind, View};
use crate::graph::{clean, Arcs, Keep, Links};
use crate::inference::{labels::Sampler, marginal, misfit, resample, shape, Means};
use crate::layout::layout;
use crate::memory::{HEADROOM, PROBE_UNIT};
use crate::mmb::sampler::{self, Edges, Length};
use crate::mmb::variational as mmb;
use crate::model::blockmodel::Model;
use crate::model::covariates::{Covariates, Term};
use crate::select::{cross_validation, select, select_keeping, Params};
use crate::spectral::bethe;
use crate::spectral::embedding::Method;
use crate::spectral::kmeans;
use crate::track::{track, Timeline};
use crate::Layers;
use crate::{scan, vb, Graph, Monitor, Network, Partition, Seed};
use ndarray::Array2;
use rand::Rng;
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, AtomicIsize, Ordering::SeqCst};

/// Other tests should not pay for the counting.
static COUNTING: AtomicBool = AtomicBool::new(false);
static HELD: AtomicIsize = AtomicIsize::new(0);
/// The most that a probe has shown to be there, and the least that was then left of it.
static GRANTED: AtomicIsize = AtomicIsize::new(0);
static LEAST_LEFT: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

struct Counting;

fn is_probe(layout: Layout) -> bool {
    layout.align() == 1 && layout.size() >= HEADROOM && layout.size() % PROBE_UNIT == 0
}

// SAFETY: `System` does all the allocating.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if !COUNTING.load(SeqCst) {
            return System.alloc(layout);
        }
        let size = layout.size() as isize;
        if is_probe(layout) {
            // The headroom would hide a wrong bound on networks as small as these.
            GRANTED.fetch_max(HELD.load(SeqCst) + size - HEADROOM as isize + SMALL, SeqCst);
        } else {
            let held = HELD.fetch_add(size, SeqCst) + size;
            PEAK.fetch_max(held, SeqCst);
            LEAST_LEFT.fetch_min(GRANTED.load(SeqCst) - held, SeqCst);
        }
        System.alloc(layout)
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        if COUNTING.load(SeqCst) && !is_probe(layout) {
            HELD.fetch_sub(layout.size() as isize, SeqCst);
        }
        System.dealloc(pointer, layout)
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// What a step may take without asking.
const SMALL: isize = 256 << 10;

/// Whether `step` stayed within what it asked for.
fn holds<T: Send>(name: &str, threads: usize, step: impl FnOnce() -> T + Send) -> bool {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    let start = HELD.load(SeqCst);
    GRANTED.store(start + SMALL, SeqCst);
    PEAK.store(start, SeqCst);
    LEAST_LEFT.store(SMALL << 20, SeqCst);
    pool.install(step);
    let [peak, granted] = [&PEAK, &GRANTED].map(|bytes| (bytes.load(SeqCst) - start) >> 10);
    let left = LEAST_LEFT.load(SeqCst);
    println!(
        "{name}, {threads} threads: took {peak} kB of {granted}, {} over",
        (-left).max(0) >> 10
    );
    pool.broadcast(|_| crate::release_spares());
    left >= 0
}

/// Each node sends to `degree` others, four in five of them in its group of `size`.
fn grouped(nodes: usize, size: usize, degree: usize, both_ways: bool) -> Graph<'static> {
    let mut generator = Seed(degree as u64).generator();
    let mut arcs = Vec::new();
    for from in (0..nodes).flat_map(|node| std::iter::repeat_n(node, degree)) {
        let (first, span) =
            if generator.random_bool(0.8) { (from / size * size, size) } else { (0, nodes) };
        let to = first + (from - first + generator.random_range(1..span)) % span;
        arcs.push((from as u32, to as u32));
        arcs.extend(both_ways.then_some((to as u32, from as u32)));
    }
    Graph::from_arcs(nodes, |add| arcs.iter().for_each(|&(from, to)| add(from, to))).unwrap()
}

fn view(graph: Graph<'static>, weighted: bool, gaps: Option<Graph<'static>>) -> View<'static> {
    let weigh = |(from, to): (u32, u32)| f64::from(1 + (from ^ to) % 5);
    let weights = weighted.then(|| graph.iter_arcs().map(weigh).collect::<Vec<_>>().into());
    View { arcs: Arcs::new(graph, weights).unwrap(), gaps: gaps.map(Arcs::from) }
}

fn steps_on(name: &str, kind: Kind, input: &View, threads: usize) -> Vec<String> {
    let (monitor, seed) = (&Monitor::default(), Seed(1));
    let effort = kmeans::Params { starts: 2, exact: false };
    let symmetrise = kind != Kind::Directed;
    let cleaned = clean(input, symmetrise, Keep::Everything, monitor).unwrap();
    let sent = View { arcs: cleaned.arcs.unwrap_or_else(|| input.arcs.view()), gaps: cleaned.gaps };
    let network = &Network::new(kind, sent.view());
    let alone = &Layers::from(network.view());
    let (graph, nodes) = (&sent.arcs.graph, network.nodes());
    let cut = |k: usize| network.by_side(Partition::new((0..nodes).map(|node| node % k)));
    let (few, many) = ([cut(3), cut(20), cut(40)], [cut(nodes / 4)]);
    let order: Vec<_> = (0..nodes as u32).rev().collect();
    let mut failed = Vec::new();
    let mut check = |step: &str, run: &(dyn Fn() -> bool + Sync)| {
        let name = format!("{name}: {step}");
        failed.extend((!holds(&name, threads, || assert!(run(), "{name}"))).then_some(name));
    };
    check("clean", &|| clean(input, symmetrise, Keep::LargestComponent, monitor).is_ok());
    check("induced", &|| input.induced(&order).is_ok());
    check("network", &|| Network::checked(kind, sent.view()).is_ok());
    for method in [Method::Score, Method::Regularized] {
        check("spectral", &|| {
            scan::partitions(alone, method, &[2, 11, 12], effort, seed, monitor).is_ok()
        });
    }
    check("embedding", &|| {
        scan::embed(alone, Method::Regularized, 4, false, seed, monitor)
            .map(|all| all.into_columns())
            .is_ok()
    });
    check("searched", &|| {
        scan::searched_partitions(alone, &[2, 9, 50], false, seed, monitor).is_ok()
    });
    check("criteria", &|| scan::criteria(alone, Model::Dcbm, &few, monitor).is_ok());
    check("fine criteria", &|| scan::criteria(alone, Model::Dcbm, &many, monitor).is_ok());
    check("select", &|| select(alone, &Params::new(usize::MAX, effort), seed, monitor).is_ok());
    check("known", &|| {
        let known: Vec<u32> = (0..nodes as u32).map(|i| u32::from(i < 40) * (1 + i % 4)).collect();
        select_keeping(alone, &known, &Params::new(usize::MAX, effort), seed, monitor).is_ok()
    });
    if kind == Kind::Undirected && !network.has_gaps() {
        check("layout", &|| layout(&sent.arcs.graph, seed, monitor).is_ok());
        let thrice = Arcs::from_lists(3 * nodes, sent.arcs.is_weighted(), |at, list| {
            list.extend(
                sent.arcs.links(at % nodes).map(|(to, w)| (to + (at - at % nodes) as u32, w)),
            )
        });
        let network = &Network::new(kind, View { arcs: thrice.unwrap(), gaps: None });
        let starts = &[0, 1, 2, 3].map(|step| (step * nodes) as u32);
        let nodes: &Vec<u32> = &(0..3 * nodes).map(|at| (at % nodes) as u32).collect();
        check("track", &|| track(&Timeline { network, starts, nodes }, seed, monitor).is_ok());
    }
    let terms =
        [4, 500].map(|levels| Term::Category(Partition::new((0..nodes).map(|i| i / 3 % levels))));
    let covariates = Covariates::new(nodes, terms.into()).unwrap();
    let turned = Network::new(kind, sent.induced(&order).unwrap());
    let layered = Layers { networks: vec![network.view(), turned], covariates: None };
    let adjusted = Layers { networks: vec![network.view()], covariates: Some(&covariates) };
    for layers in
        [&layered, &adjusted].into_iter().filter(|_| ["sparse", "arcs", "parts"].contains(&name))
    {
        check("layered select", &|| {
            select(layers, &Params::new(usize::MAX, effort), seed, monitor).is_ok()
        });
        check("layered spectral", &|| {
            scan::partitions(layers, Method::Spectral, &[2, 12], effort, seed, monitor).is_ok()
        });
        check("layered criteria", &|| scan::criteria(layers, Model::Sbm, &few, monitor).is_ok());
    }
    for partition in [&few[1], &many[0]] {
        check("labels", &|| {
            let sampler = Sampler::new(network, partition, 0.2).unwrap();
            sampler.sample(2, &vec![1.0; nodes], seed, monitor).is_ok()
        });
        check("marginal", &|| {
            marginal::log_probability(network, partition, Model::Dcbm, 1.0, monitor).is_ok()
        });
    }
    check("misfit", &|| {
        let means = Means::fit(network, &few[1], Model::Dcbm).unwrap();
        misfit::measure(network, &means, (few[1].labels(), 8), seed, monitor).is_ok()
    });
    check("thinned", &|| resample::thinned(&[network.sent().view()], 0.8, seed).is_ok());
    let fitted = Capped {
        labels: many[0].labels().to_vec(),
        blocks: (0..many[0].k() as u32).map(|a| [a, a]).collect(),
        theta: vec![0.2; many[0].k()],
        omega: [0; 2].map(|_| vec![1.0; nodes]),
        directed: kind == Kind::Directed,
    };
    check("pairs", &|| fitted.draw(seed, monitor).is_ok());
    check("distances", &|| shape::distances(graph, monitor).is_ok());
    if kind == Kind::Undirected && !network.is_weighted() {
        check("bethe", &|| {
            bethe::count(graph, bethe::Radius::Moment, false, 200, seed, monitor).is_ok()
        });
        let params = cross_validation::Params { model: Model::Dcbm, holdout: 0.1, kmeans: effort };
        check("folds", &|| {
            cross_validation::losses(graph, &[2, 7, 8], params, seed, monitor).is_ok()
        });
        let start = [Partition::new((0..nodes).map(|node| 4 * node / nodes))];
        check("vb", &|| {
            Load::of_graph(graph).variational(&start, vb::TABLES, true).is_ok()
                && vb::fit(graph, &start[0], 1.0, monitor).is_ok()
        });
    }
    failed
}

/// The allocator counts for all threads, so this must run with `--test-threads=1`.
#[test]
#[ignore = "slow"]
fn every_step_stays_within_what_it_asked_for() {
    COUNTING.store(true, SeqCst);
    assert!(!holds("unasked", 1, || std::hint::black_box(vec![1u8; 1 << 20])));
    let scale = std::env::var("CLBIC_BUDGET_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let nodes = 8000 * scale;
    let across = |(from, to): (u32, u32)| (from / 2, nodes as u32 / 2 + to / 2);
    let two_mode: Vec<_> = grouped(nodes, nodes / 4, 6, false).iter_arcs().map(across).collect();
    let gaps = || Some(grouped(nodes, nodes, 2, false));
    let linked = grouped(nodes, 20, 8, false);
    let apart =
        linked.iter_arcs().filter(|&(from, to)| from / 20 == to / 20 || from.min(to) >= 2000);
    let apart = Graph::from_edges(nodes, &apart.collect::<Vec<_>>()).unwrap();
    let inputs = [
        ("parts", Kind::Directed, view(apart, true, None)),
        ("sparse", Kind::Undirected, view(grouped(nodes, nodes / 4, 3, false), false, None)),
        ("dense", Kind::Undirected, view(grouped(nodes / 2, nodes / 8, 40, true), false, None)),
        ("noise", Kind::Undirected, view(grouped(nodes, nodes, 10, true), false, None)),
        ("small groups", Kind::Undirected, view(grouped(nodes, 10, 5, false), true, None)),
        ("arcs", Kind::Directed, view(grouped(nodes, nodes / 4, 8, false), true, gaps())),
        (
            "two modes",
            Kind::TwoMode { rows: nodes / 2 },
            view(Graph::from_edges(nodes, &two_mode).unwrap(), false, None),
        ),
    ];
    let (monitor, mut failed) = (&Monitor::default(), Vec::new());
    for threads in [1, 4] {
        for (name, kind, input) in &inputs {
            failed.extend(steps_on(name, *kind, input, threads));
        }
        let ties = Ties { directed: false, counts: Counts::new(2.0).ok() };
        let theta = Array2::from_elem((1, 1), 40.0 / nodes as f64);
        let dependence = Dependence::Global(Correlation::Equal(0.0));
        let model =
            Blockmodel::new(&[nodes], theta, [0; 2].map(|_| vec![1.0; nodes]), ties, dependence)
                .unwrap();
        let drawn = holds("generator", threads, || model.draw(Seed(1), monitor).unwrap());
        let (graph, start) =
            (grouped(120, 30, 8, true), [Partition::new((0..120).map(|node| node / 30))]);
        let mixed = holds("mmb", threads, || {
            Load::of_graph(&graph).variational(&start, mmb::TABLES, true).unwrap();
            let network = mmb::Network::new(&graph, true).unwrap();
            mmb::fit(&network, &start[0], mmb::Likelihood::Marginal, monitor).unwrap()
        });
        let sampled = [(4, 1 << 20), (60, 0)].into_iter().all(|(k, dense)| {
            let graph = grouped(1200, 1200 / k, 8, true);
            let start = [Partition::new((0..1200).map(|node| node * k / 1200))];
            holds("sampler", threads, || {
                let network = Network::plain(&graph);
                Load::of(&network).sampling(&start, dense, sampler::FOLLOWED).unwrap();
                let (edges, length) =
                    (Edges::new(&network, Model::Sbm), Length::Settled(Some(250)));
                let mut fit = sampler::fit(&edges, &start[0], length, Seed(1), monitor).unwrap();
                fit.estimates.take_shares(if dense == 0 { 0.01 } else { 0.0 })
            })
        });
        failed.extend((!drawn || !mixed || !sampled).then(|| "a generator or a mixture".into()));
    }
    assert_eq!(failed, Vec::<String>::new());
}
