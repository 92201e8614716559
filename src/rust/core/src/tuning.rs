//! Every number in `select_k()` that was chosen and not derived, with its reason.
//!
//! Only the [`Prices`] were fitted to known labels. The thresholds for gaps were set on simulated
//! networks and a few real ones. The rest trade time against the quality of the candidates.

/// The constants of the score, which `?select_k` states.
#[derive(Debug, Clone, Copy)]
pub struct Prices {
    /// A community pays this many times the log of its edges. Its rate alone would cost half a
    /// log, and then every chance clump of a few nodes would be a community.
    pub community: f64,
    /// A further block pays this many times what it costs to name it and give its rate. Lower values
    /// split communities by whom they touch outside, which known groups seldom follow.
    pub block: f64,
    /// The most that closure makes an edge pay for a nat of entropy. Cutting a continuum gains up to
    /// about this much, and cutting at a gap nearly 1.
    pub continuum: f64,
    /// The closure at which half of that is paid, and how steeply the price rises around it. Social
    /// networks lie well below it, and neighbour graphs above.
    pub half_closure: f64,
    pub steepness: f64,
    /// What excess dispersion makes an edge pay where communities are far from cliques. It finds the
    /// dependence of sparse networks, which have few triangles.
    pub loose: f64,
    /// Communities with more than this share of the edges pay that price by their number, so the
    /// first cuts are cheap. Smaller ones pay by their entropy, so that it stays bounded.
    pub taper: f64,
    /// What excess dispersion makes each community pay, which matters in small networks only.
    pub clump: f64,
}

impl Prices {
    /// Each price times its entry, in the order of the fields. The benchmarks vary them so.
    pub fn scaled(self, by: [f64; 8]) -> Prices {
        Prices {
            community: by[0] * self.community,
            block: by[1] * self.block,
            continuum: by[2] * self.continuum,
            half_closure: by[3] * self.half_closure,
            steepness: by[4] * self.steepness,
            loose: by[5] * self.loose,
            taper: by[6] * self.taper,
            clump: by[7] * self.clump,
        }
    }
}

pub struct Tuning {
    pub prices: Prices,

    // Parts and dependence.
    /// A set of nodes is a network of its own if at most this share of its edge ends leave it.
    pub leak: f64,
    /// Trees of up to this many nodes come loose from any sparse random graph. So they are no parts,
    /// unless together they hold more than this share of the nodes.
    pub fragment_nodes: usize,
    pub fragment_share: f64,
    /// Beside other parts, a smaller one is not searched: no cut could pay.
    pub searched_nodes: usize,
    /// The edges on which closure is measured. Its sampling error is then about 0.003.
    pub closure_edges: usize,
    /// How many nodes, by falling degree, are checked for deciding the dispersion by themselves.
    pub hubs: usize,
    /// In dense networks, the least share of the binomial variance that a node's balance is given.
    pub least_noise: f64,

    // Levels.
    /// A reader can compare this many.
    pub levels: usize,
    /// Two levels' numbers of communities differ by at least this factor.
    pub levels_apart: f64,
    /// A level must be the best over this range of prices for entropy. Half-merged partitions of
    /// planted hierarchies have less.
    pub level_range: f64,
    /// A coarser level must link the communities that it joins at this many times the rate between
    /// its own. Unequal sizes alone make smaller differences.
    pub level_contrast: f64,
    /// Or its score must be this near the best, as a share of what dependence costs.
    pub level_margin: f64,
    /// Up to here every k is a candidate, as in the paper.
    pub every_k: usize,
    /// Candidates beyond the best, which show that the score turns.
    pub extra_k: usize,
    /// Above `every_k`, reported candidates lie this factor apart, since each is stored in full.
    pub spacing: f64,

    // Gaps.
    /// A boundary is a gap if it holds less than this share of the edges that a cut inside would.
    /// Chance valleys in one cloud of points seldom go lower, and true valleys seldom higher.
    pub gap: f64,
    /// Boundaries are joined in rounds, each of which asks this share of what the last one did.
    pub gap_step: f64,
    /// The boundary edges that are looked at: in all, and at least for each community.
    pub boundary_edges: [usize; 2],
    /// The walks from each edge's end.
    pub boundary_walks: usize,
    /// A boundary is wholly smooth if the nodes so reached send more across than usual, by this
    /// share of what they keep at home: after no step, one and two. Correlated edges stay below
    /// the last two.
    pub smooth: [f64; 3],
    /// A boundary is wide if pairs across it are linked at this share of the rate inside. The paper's
    /// correlated blocks have a seventh, and cuts through a diffuse cloud a third or more.
    pub wide: f64,
    /// The standard errors that are first taken off the lean.
    pub doubt: f64,
    /// How fast groups count as well mixed as their width grows. Even in a clique of uneven degrees
    /// a sweep finds a light cut, so it is above 1.
    pub mixing: f64,
    /// From this lean on, a drop in density is a slope and no gap. Tiles of neighbour graphs and of
    /// small worlds have twice as much, and school classes a third.
    pub slope: f64,

    // Candidates from local moves.
    /// From this many nodes or arcs on, each step is made in its quicker variant.
    pub large_nodes: usize,
    pub large_arcs: usize,
    /// Parts below `large_nodes` count as large too, if the whole has this many times as many.
    pub large_parts: usize,
    /// A small network is searched at most as often as it fits into this many arcs.
    pub searched_arcs: usize,
    /// Below this, searches go on although two agree, as they may by chance. They cost next to nothing.
    pub tiny_arcs: usize,
    /// A candidate contends with the best if it is behind by no more than this share of what the
    /// best pays for dependence, plus so many nats. Refining seldom gains more.
    pub contest: [f64; 2],
    /// Its number of communities must also lie within this factor.
    pub contest_reach: usize,
    /// A step of a walk removes one community in so many: usually, and where steps are costly.
    pub strides: [usize; 2],
    /// The same among contenders: on a small network, and on a large one.
    pub refined_strides: [usize; 2],
    /// A graph of pieces with up to this many arcs is cheap to work on.
    pub cheap_arcs: usize,
    /// So is one with this many times fewer arcs than the network.
    pub cheap_share: usize,
    /// A graph of pieces with more arcs is built again from the first, and not kept in memory.
    pub huge_arcs: usize,
    /// Outside the contenders, pieces move only once the communities have fallen by this factor.
    pub polish_spacing: f64,
    /// Once one node in so many changes, all nodes are visited again.
    pub busy_share: usize,
    /// A piece is solid if it gains this many times what its labels cost; pieces of noise gain
    /// about that cost. If solid pieces hold a smaller share of the nodes, the spectrum goes first.
    pub solid_piece: f64,
    pub solid_share: f64,
    /// Their graph must also keep this share of the arcs. That of a lattice keeps about half.
    pub unshrunk: f64,
    /// Refinement charges this share of what the last merge lost. The whole of it would drain the
    /// smaller communities.
    pub refining_price: f64,
    /// How many levels of pieces a refinement moves. Less is faster, but lets k move with the seed.
    pub refining_depth: usize,
    /// Sweeps by modularity: for the first pieces, for small pieces, and for large ones. With fewer
    /// for those, weak communities are sometimes lost.
    pub gathering_sweeps: usize,
    pub splitting_sweeps: [usize; 2],
    /// Sweeps of hard moves by likelihood: in full, after which next to nothing moves, and for
    /// candidates that do not contend.
    pub polishing_sweeps: [usize; 2],
    /// A node does not try a community to which it has less than this share of its links at home.
    pub worth_trying: f64,
    /// A community tries to merge with this many neighbours, which look best by a cheap measure.
    pub merge_partners: usize,
    /// Rounds of splitting and assembling; one that adds a smaller share to all that has been saved
    /// is the last. So the search goes on longest where communities are weak.
    pub search_rounds: usize,
    pub worthwhile: f64,
    /// While fewer nats for each edge have been saved, a large network gets a second chance.
    pub weak_saving: f64,
    /// On a large network, the share of the nodes on which the first round is tried.
    pub trial_share: f64,
    /// A community with more than this share of the nodes may hide several that greedy cuts miss.
    pub large_community: f64,
    /// Above this many arcs, only the largest community gets soft moves for that.
    pub relaxed_arcs: usize,
    /// Sweeps of soft moves, and the communities that a node keeps in mind during them.
    pub soft_sweeps: usize,
    pub soft_communities: usize,
    /// A node with this share of its links at home is sure until a neighbour changes.
    pub sure_share: f64,
    /// Communities this much less likely than the best, in logs, are forgotten.
    pub unlikely: f32,
    /// A smaller change in a node's probabilities does not concern its neighbours.
    pub noticeable: f32,
    /// That is reached at these log-odds of its first two communities; and within them, by a change
    /// of the second number.
    pub soft_slack: [f32; 2],
    /// Soft moves estimate their rates anew once one node in so many has moved, and sweeps of any kind
    /// end once no more than one in so many change. The largest community is not counted, or the
    /// changes to a small one beside it would never be enough.
    pub patience: [usize; 2],

    // Candidates from eigenvectors and from roles.
    /// The eigenvalues that are looked at first, and at most. The first fill one block of the solver.
    pub eigenvalues: [usize; 2],
    /// None are once local moves have found this many communities, which would fill them.
    pub crowded: usize,
    /// An eigenvalue this many times the edge of the noise is no chance.
    pub clear_outlier: f64,
    /// A vector belongs to a small community if its kurtosis is above this. That of noise is 3.
    pub peaked: f64,
    /// More are looked at if one in so many belongs to groups that avoid themselves.
    pub opposed_share: usize,
    /// Beyond the first, eigenvectors hold at most this many numbers.
    pub eigen_entries: usize,
    /// Senders and receivers differ if their singular vectors have a smaller cosine.
    pub alike: f64,
    /// Blocks with directions or two modes can outnumber their rank, so this many more are tried.
    pub beyond_rank: usize,
    /// The most groups into which nodes are cut by how much they send.
    pub roles: usize,
    /// Sweeps of moves under the full model.
    pub full_sweeps: usize,

    // Faint communities.
    /// Belief propagation takes at most these sweeps, and this many arcs times `k^2`.
    pub propagation_sweeps: usize,
    pub propagation_work: usize,
    /// The change of its free energy, for each node, at which it stops.
    pub propagation_tolerance: f64,
    /// How far it trusts its start, whose labels and rates are fitted to noise too.
    pub trust: f64,

    // Weights and missing pairs.
    /// Sweeps that fit the nodes' strengths. Each removes nearly all that is left.
    pub strength_sweeps: usize,
    /// Weights whose logs then have a smaller spread are alike, and say nothing.
    pub least_spread: f64,
    /// How many weights the transform is fitted to, and the quantile at which it caps them.
    pub tempered_weights: usize,
    pub weight_cap: f64,
    /// Transformed weights must be worth a share of as many equal ones, between these two.
    pub evenness: [f64; 2],
    /// In a sparse network, where each edge matters, that share rises towards this many edges a node.
    pub wanted_degree: f64,
    /// No pair counts as more trials than this, however smooth the weights.
    pub most_trials: f64,
    /// Missing pairs that would add no more than this share to any degree stay zeros, which is faster.
    pub negligible_gaps: f64,

    // Layers and covariates.
    /// What each layer pays for the rate of a community, out of the community's price.
    pub layer_rate: f64,
    /// The edges of each layer on which its correlations are measured, to about 0.02.
    pub overlap_edges: usize,
    /// The share of a pair's mean that is taken off its weight for that.
    pub explained_share: f64,
    /// The least that a layer counts for in the pooled network, so that no node comes loose.
    pub least_contrast: f64,
    /// If more than these shares of what the layers show are lost in the pooled network, it is not
    /// enough to move nodes by, and not enough to find candidates in.
    pub pooling_loss: [f64; 2],
    /// A layer that shows less than this share of what another does may be noise.
    pub uneven_layers: f64,
    /// The joint embedding's vectors, which fill one panel.
    pub joint_vectors: usize,
    /// Its products on a small network, and on a large one; and the most, while nothing stands out.
    pub joint_products: [usize; 2],
    pub most_joint_products: usize,
    /// The sweeps of moves by all layers, on a small network and on a large one.
    pub joint_sweeps: [usize; 2],
    /// Up to this many communities, every partition from that embedding gets those moves. Among more,
    /// only the best candidate does.
    pub polished_k: usize,
    /// A candidate's effects are fitted until a step promises fewer nats.
    pub refit_gain: f64,
}

pub const TUNING: Tuning = Tuning {
    prices: Prices {
        community: 2.1,
        block: 3.0,
        continuum: 0.85,
        half_closure: 0.133,
        steepness: 2.5,
        loose: 1.25,
        taper: 0.08,
        clump: 12.0,
    },

    leak: 0.01,
    fragment_nodes: 4,
    fragment_share: 0.02,
    searched_nodes: 8,
    closure_edges: 4096,
    hubs: 32,
    least_noise: 0.1,

    levels: 5,
    levels_apart: 1.5,
    level_range: 0.02,
    level_contrast: 2.0,
    level_margin: 0.1,
    every_k: 18,
    extra_k: 2,
    spacing: 2.0,

    gap: 0.25,
    gap_step: 0.8,
    boundary_edges: [2048, 6],
    boundary_walks: 8,
    smooth: [0.005, 0.008, 0.025],
    wide: 0.2,
    doubt: 1.75,
    mixing: 2.5,
    slope: 0.02,

    large_nodes: 5000,
    large_arcs: 400_000,
    large_parts: 2,
    searched_arcs: 100_000,
    tiny_arcs: 4000,
    contest: [0.3, 50.0],
    contest_reach: 2,
    strides: [4, 2],
    refined_strides: [8, 5],
    cheap_arcs: 30_000,
    cheap_share: 32,
    huge_arcs: 1 << 23,
    polish_spacing: 1.3,
    busy_share: 3,
    solid_piece: 1.25,
    solid_share: 0.02,
    unshrunk: 0.75,
    refining_price: 0.5,
    refining_depth: 3,
    gathering_sweeps: 10,
    splitting_sweeps: [2, 3],
    polishing_sweeps: [5, 1],
    worth_trying: 0.25,
    merge_partners: 3,
    search_rounds: 6,
    worthwhile: 0.04,
    weak_saving: 0.25,
    trial_share: 0.125,
    large_community: 1.0 / 12.0,
    relaxed_arcs: 100_000,
    soft_sweeps: 10,
    soft_communities: 3,
    sure_share: 0.6,
    unlikely: -4.0,
    noticeable: 0.1,
    soft_slack: [2.2, 0.3],
    patience: [50, 200],

    eigenvalues: [12, 48],
    crowded: 24,
    clear_outlier: 1.2,
    peaked: 5.0,
    opposed_share: 3,
    eigen_entries: 75_000_000,
    alike: 0.5,
    beyond_rank: 4,
    roles: 8,
    full_sweeps: 4,

    propagation_sweeps: 60,
    propagation_work: 100_000_000,
    propagation_tolerance: 1e-5,
    trust: 0.8,

    strength_sweeps: 5,
    least_spread: 0.002,
    tempered_weights: 20_000,
    weight_cap: 0.99,
    evenness: [0.4, 0.9],
    wanted_degree: 14.0,
    most_trials: 4096.0,
    negligible_gaps: 0.1,

    layer_rate: 0.5,
    overlap_edges: 512,
    explained_share: 0.98,
    least_contrast: 1.0 / 16.0,
    pooling_loss: [0.04, 0.15],
    uneven_layers: 0.5,
    joint_vectors: 8,
    joint_products: [10, 5],
    most_joint_products: 16,
    joint_sweeps: [4, 1],
    polished_k: 5,
    refit_gain: 0.05,
};
