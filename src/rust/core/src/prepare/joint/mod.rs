//! One embedding of all layers, beyond their covariates, and what each layer shows of it.

mod operator;
mod product;
mod shown;
mod solve;

use super::Layer;
use crate::graph::network::Kind;
use crate::spectral::eigen::Eigenpairs;
use crate::spectral::embedding::{Embedding, Method};
use crate::{Monitor, Result, Seed};
use operator::{Operator, Panel, Residuals};
use product::LANES;
use shown::Shown;

/// The products of a look, on a small network and on a large one; and the most, while nothing stands out.
const PRODUCTS: [usize; 2] = [10, 5];
const MOST_PRODUCTS: usize = 16;
/// If the pooled network loses more of what the layers show, it is not enough to find starts in.
const LOSSY: f64 = 0.15;

/// The leading pairs for all nodes, or for one side.
struct Side {
    values: Vec<f64>,
    block: Vec<Panel>,
    scales: Vec<f32>,
    /// How many values stand clear of the noise.
    outliers: usize,
    /// Whether the last of them is far from it.
    clear: bool,
}

pub struct Spectrum {
    kind: Kind,
    sides: Vec<Side>,
    /// For each layer, how strongly nodes that are alike favour each other in it, up to 1.
    pub contrasts: Vec<f64>,
    /// The share of what the layers show that the pooled network loses. Covariates count as all.
    pub loss: f64,
}

impl Spectrum {
    /// If it is lossy, it has at least `size` vectors. A first look finds how much each layer
    /// shows, and a second weighs them by that.
    pub fn new(
        layers: &[Layer],
        kind: Kind,
        size: usize,
        seed: Seed,
        monitor: &Monitor,
    ) -> Result<Self> {
        let mut residuals: Vec<_> = layers.iter().map(Residuals::new).collect();
        let (nodes, panels) = (layers[0].masses.len(), size.div_ceil(LANES).max(1));
        crate::graph::load::tables(nodes * (4 + 3 * panels), 2 * LANES * panels)?;
        monitor.begin("Eigenvectors", 0);
        let products = PRODUCTS[usize::from(nodes >= super::SMALL_NODES)];
        let look = |layers: &[Residuals], panels: usize, start: Option<&Spectrum>, most: usize| {
            let side = |(at, ends): (usize, &&[usize])| {
                let operator = Operator::new(layers, ends);
                let mut block = solve::random(&operator, panels, seed);
                if let Some(start) = start {
                    block[0].clone_from(&start.sides[at].block[0]);
                }
                let (values, block) = solve::leading(&operator, block, products..=most, monitor)?;
                let outliers = values.iter().filter(|&&value| value > operator.edge).count();
                let clear =
                    values[..outliers].last().is_some_and(|&last| last > operator.clear_edge());
                Ok(Side { values, block, scales: operator.scales, outliers, clear })
            };
            let sides = operator::ends(kind).iter().enumerate().map(side).collect::<Result<_>>()?;
            Ok(Spectrum { kind, sides, contrasts: vec![1.0], loss: 1.0 })
        };
        if layers.len() == 1 {
            return look(&residuals, panels, None, MOST_PRODUCTS);
        }
        let mut first: Spectrum = look(&residuals, 1, None, MOST_PRODUCTS)?;
        let mut shown = Shown::new(&first, &residuals);
        // Layers of noise can drown one that stands out by itself.
        if first.outliers() == 0 || first.outliers() < LANES && shown.is_uneven() {
            for at in 0..layers.len() {
                let alone = look(&residuals[at..=at], 1, None, products)?;
                if alone.outliers() > first.outliers() {
                    (shown, first) = (Shown::new(&alone, &residuals), alone);
                }
            }
        }
        shown.weigh(&mut residuals);
        let second = look(&residuals, 1, Some(&first), products)?;
        let (contrasts, loss) = Shown::new(&second, &residuals).contrasts();
        let loss = if layers[0].baseline.is_some() { 1.0 } else { loss };
        let second = Spectrum { loss, ..second };
        let wider = second.is_lossy() && panels > 1;
        let last = if wider { look(&residuals, panels, Some(&second), products)? } else { second };
        Ok(Spectrum { contrasts, loss, ..last })
    }

    /// Whether the pooled network would hide communities.
    pub fn is_lossy(&self) -> bool {
        self.loss > LOSSY
    }

    pub fn size(&self) -> usize {
        self.sides[0].values.len()
    }

    /// How many vectors stand clear of the noise.
    pub fn outliers(&self) -> usize {
        self.sides.iter().map(|side| side.outliers).min().expect("a side")
    }

    /// Whether some vectors stand clear of the noise, and none of them narrowly.
    pub fn is_clear(&self) -> bool {
        self.sides.iter().all(|side| side.clear)
    }

    /// The first `size` columns: the root of the degrees, and then the vectors, each weighed by its
    /// value, since layers often have a lower rank than they have communities.
    pub fn embedding(&self, method: Method, size: usize) -> Embedding {
        let two_mode = self.sides.len() > 1;
        let columns = |Side { values, block, scales, .. }: &Side| {
            let roots = scales.iter().map(|&x| if x > 0.0 { f64::from(x).recip() } else { 0.0 });
            let length = roots.clone().map(|root| root * root).sum::<f64>().sqrt();
            let column = |at: usize| {
                let weight = (values[at].max(0.0) / values[0].max(f64::MIN_POSITIVE)).sqrt();
                block[at / LANES].iter().map(|row| weight * f64::from(row[at % LANES])).collect()
            };
            let first = roots.map(|root| root / length).collect();
            [first].into_iter().chain((0..size - 1).map(column)).collect::<Vec<Vec<f64>>>()
        };
        let right = self.sides.get(1).map_or(Vec::new(), columns);
        let pairs = Eigenpairs { values: vec![1.0; size], vectors: columns(&self.sides[0]), right };
        let method = if method == Method::Spectral { method } else { Method::Regularized };
        Embedding::of(pairs, method, if two_mode { self.kind } else { Kind::Undirected })
    }
}
