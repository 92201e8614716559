//! The constants of the score, and the dependence that they are charged for.

/// They were fitted to labelled networks. `?select_k` states the score that they enter.
#[derive(Debug, Clone, Copy)]
pub struct Prices {
    /// A community pays this many times the log of its edges, beside its rate. Otherwise every chance
    /// clump of a few nodes would be one.
    pub community: f64,
    /// A further block pays this many times what it costs to name it and give its rate. Lower values
    /// split communities by whom they touch outside, which known groups seldom follow.
    pub block: f64,
    /// The most that closure makes an edge pay for a nat of entropy. A cut through a continuum gains
    /// about this much, and one at a gap nearly 1.
    pub continuum: f64,
    /// Half of that is paid where the closure is about one over this. Social networks lie below it,
    /// and neighbour graphs above.
    pub closure: f64,
    /// What excess dispersion makes an edge pay for a nat of tapered entropy, where closure does not.
    /// It finds the dependence of sparse networks, which have few triangles.
    pub loose: f64,
    /// For that price, communities with more than about this share of the edges pay by their number.
    /// So the first cuts are cheap, and a few large communities are found however dependent.
    pub taper: f64,
    /// What excess dispersion makes each community pay, which matters in small networks only.
    pub clump: f64,
}

impl Default for Prices {
    fn default() -> Self {
        Prices {
            community: 1.6,
            block: 8.0,
            continuum: 0.58,
            closure: 16.0,
            loose: 0.75,
            taper: 0.2,
            clump: 7.0,
        }
    }
}

impl Prices {
    /// What an edge pays for a nat of entropy, and for one of tapered entropy.
    pub(super) fn of_entropy(&self, dependence: &Dependence) -> [f64; 2] {
        let open = (1.0 - dependence.density).max(0.0);
        let closed = (self.closure * dependence.closure.max(0.0) * open.sqrt()).powi(3);
        let loose = dependence.excess() * open.powi(2);
        [self.continuum * closed, self.loose * loose].map(|price| price / (1.0 + closed))
    }

    /// What each community pays.
    pub(super) fn of_count(&self, dependence: &Dependence) -> f64 {
        self.clump * dependence.excess()
    }
}

/// How far edges are from independent, given the communities.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Dependence {
    /// How far nodes' edge counts into each community stray from the model's, over what
    /// independent edges would give. It is the paper's jackknife, centred on the degrees.
    pub dispersion: f64,
    /// The share of their neighbours that the ends of an edge between communities have in common,
    /// less what the model expects.
    pub closure: f64,
    /// How nearly the communities are cliques, from 0 to 1. Then the rest matters little.
    pub density: f64,
}

impl Dependence {
    pub const NONE: Dependence = Dependence { dispersion: 1.0, closure: 0.0, density: 0.0 };

    /// The share of the dispersion that independent edges would not give.
    pub fn excess(&self) -> f64 {
        1.0 - self.dispersion.max(1.0).recip()
    }
}
