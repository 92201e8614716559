//! What the search needs of anything that it minimises.

/// The value of one partition, which follows the moves that are made.
///
/// A merge is a move too: that of a node which stands for a whole community. `links` is always
/// the weight of a node's links to a community, in the graph of neighbours.
pub trait Objective: Sync {
    /// What is known of the node that is being visited.
    type Visit: Send + Sync;

    /// A node tries no more communities than this: those with most [`Objective::promise`].
    const MOST_RIVALS: usize = usize::MAX;

    /// Smaller is better.
    fn value(&self) -> f64;

    fn new_visit(&self) -> Self::Visit;

    /// Starts on `node`, which has `links` to the rest of its community.
    fn visit(&self, visit: &mut Self::Visit, node: usize, labels: &[u32], links: f64);

    /// How the value would change if that node moved; infinite if it may not.
    fn move_delta(&self, visit: &Self::Visit, to: u32, links: f64) -> f64;

    fn apply(&mut self, visit: &Self::Visit, to: u32, links: f64);

    /// A community is worth trying if `node` has more links to it than this. It has `kept` at home.
    fn fewest_links(&self, node: usize, own: u32, kept: f64) -> f64;

    /// A quick guess at how well a community suits a node that has these `links` to it.
    fn promise(&self, _community: u32, links: f64) -> f64 {
        links
    }

    /// About what one more link to a community is worth there.
    fn link_worth(&self) -> f64;

    /// For each community, those in which a link to it is more at home than in itself. It is empty
    /// if no community has any.
    fn partners(&self) -> &[Vec<u32>] {
        &[]
    }
}
