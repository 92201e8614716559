//! How far one boundary is from being a gap.
//!
//! It is one if the edges across it join strangers, as in a blockmodel; if they are few beside those
//! that a cut through either side would meet; or if they are far sparser than in two well-mixed sides.

use super::smoothness::Lean;

/// A boundary is wide if pairs across it are linked at this share of the rate inside. The paper's
/// correlated blocks have a seventh, and cuts through a diffuse cloud a third or more.
const WIDE: f64 = 0.2;
/// How fast groups count as well mixed as their width grows. Even in a clique of uneven degrees a
/// sweep finds a light cut, so it is above 1.
const MIXING: f64 = 2.5;
/// From this lean on, a drop in density is a slope and no gap. Tiles of neighbour graphs and of small
/// worlds have twice as much, and school classes a third.
const SLOPE: f64 = 0.02;

/// Communities that have been joined so far.
#[derive(Clone, Copy)]
pub(super) struct Group {
    /// The weight that a cut through it meets.
    pub width: f64,
    pub inner: f64,
    pub lean: Lean,
    pub nodes: usize,
}

/// For a boundary of this weight, between groups that hold so much.
pub(super) fn is_wide(weight: f64, inner: [f64; 2]) -> bool {
    weight * weight > (2.0 * WIDE).powi(2) * inner[0] * inner[1]
}

impl Group {
    /// How far a boundary of this weight is from being a gap, from 0 to 1.
    pub fn blur(&self, other: &Group, weight: f64) -> f64 {
        let lean = self.lean + other.lean;
        let smoothness = lean.smoothness(is_wide(weight, [self.inner, other.inner]));
        if smoothness == 0.0 {
            return 0.0;
        }
        let neck = weight / self.width.min(other.width);
        let drop = (neck / self.seamless(other)).max(super::GAP * lean.size() / SLOPE);
        (neck.min(1.0) * smoothness).min(drop)
    }

    /// The neck that would be no drop in density. It is 1 for thin tiles, whose edges are all short,
    /// and grows to the ratio of the two cuts' pairs as the groups become well mixed.
    fn seamless(&self, other: &Group) -> f64 {
        let mixed = |group: &Group| (2.0 * group.width / group.inner).min(1.0);
        let pairs = 4.0 * (self.inner.max(other.inner) / self.inner.min(other.inner)).sqrt();
        1.0 + MIXING * mixed(self) * mixed(other) * (pairs - 1.0)
    }

    pub fn joined(&self, other: &Group, weight: f64) -> Group {
        Group {
            width: self.width.max(other.width).max(weight),
            inner: self.inner + other.inner + weight,
            lean: self.lean + other.lean,
            nodes: self.nodes + other.nodes,
        }
    }
}
