//! A first look at a network: the finest communities that local moves find, and the eigenvectors
//! that stand out. Each of the two can show that the other is not needed.

use super::outliers::Outliers;
use super::Input;
use crate::graph::Links;
use crate::model::{all_pairs, Blocks, Clustering, Mass, Pairs};
use crate::search::gather;
use crate::{Partition, Result, Seed};

/// So many communities would fill the spectrum, which is then not computed.
const CROWDED: usize = 24;
/// A piece is solid if it gains this many times what its labels cost; pieces of noise gain about
/// that cost. The pieces are noise if solid ones hold under this share of the nodes, and their graph
/// keeps this share of the links. That of a lattice keeps about half.
const SOLID: f64 = 1.25;
const SOLID_SHARE: f64 = 0.02;
const UNSHRUNK: f64 = 0.75;

pub(super) struct Survey {
    pub finest: Clustering,
    pub spectrum: Option<Outliers>,
}

impl Survey {
    pub fn new(input: &Input, pieces: Option<Clustering>, seed: Seed) -> Result<Self> {
        let (base, score, monitor) =
            (&input.pooled, input.scorer.independent.under(Blocks::Diagonal), input.monitor);
        let (search, two_mode) = (input.search(&score), input.scorer.base.two_mode);
        // Without work to spare, a spectrum that holds every large community ends the search.
        let (spectral, hasty) = (input.params.steps.spectrum, !input.is_ample() && !two_mode);
        let look = || Outliers::new(input, seed.child(1));
        monitor.begin("Searching", 0);
        let gathered = || search.clustering(base, gather(base, seed.child(0), monitor)?);
        let (mut pieces, mut spectrum) = (pieces.map_or_else(gathered, Ok)?, None);
        if let Some(solid) =
            (spectral && hasty).then(|| without_noise(&pieces, base.graph.arcs())).flatten()
        {
            // The graph of such pieces is nearly as large as the network, and seldom needed again.
            let Clustering { partition, communities } = pieces;
            drop(communities);
            let complete = spectrum.insert(look()?).complete;
            pieces = search.clustering(base, if complete { solid } else { partition })?;
        }
        let first = search.assembled(pieces, seed.child(2))?;
        let wanted = spectral && spectrum.is_none() && (first.k() < CROWDED || two_mode);
        if wanted && hasty {
            spectrum = Some(look()?);
        }
        monitor.begin("Searching", 0);
        if spectrum.as_ref().is_some_and(|spectrum| spectrum.complete) {
            let finest = match search.value(&first) < 0.0 {
                true => search.softened(base, &first.partition, seed.child(3))?,
                false => search.clustering(base, Partition::single(base.nodes()))?,
            };
            return Ok(Survey { finest, spectrum });
        }
        let improve = || search.improved(base, first, seed.child(3));
        let (finest, late) = rayon::join(improve, || (wanted && !hasty).then(look));
        Ok(Survey { finest: finest?, spectrum: spectrum.or(late.transpose()?) })
    }
}

/// The pieces that pay for their labels, and all other nodes as one; but only if those others are
/// nearly all, and the pieces' graph has nearly all the network's `arcs`. Local moves have then
/// found next to nothing.
fn without_noise(pieces: &Clustering, arcs: usize) -> Option<Partition> {
    if (pieces.communities.graph.arcs() as f64) < UNSHRUNK * arcs as f64 {
        return None;
    }
    let (masses, nodes) = (&pieces.communities.masses, pieces.partition.nodes() as f64);
    let rate = all_pairs(masses).rate();
    let pays = |mass: &Mass| {
        let (inside, labels) =
            (Pairs::inside(mass), mass.nodes * ((nodes / mass.nodes).ln() + 1.0));
        inside.rate() > rate && inside.gain_over(rate) > SOLID * labels
    };
    let solid: f64 = masses.iter().filter(|mass| pays(mass)).map(|mass| mass.nodes).sum();
    let label = |(at, mass): (usize, &Mass)| if pays(mass) { at + 1 } else { 0 };
    (solid < SOLID_SHARE * nodes)
        .then(|| pieces.partition.joined(&Partition::new(masses.iter().enumerate().map(label))))
}
