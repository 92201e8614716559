//! What a partition is worth.
//!
//! A network of any kind is an [`Aggregate`]: a list of views, which give each block a count and an
//! exposure. [`Score`] values a partition of it, and [`LocalScore`] is that score as an
//! [`Objective`], whose changes are local. [`blockmodel`] has the paper's criteria.

mod aggregate;
pub mod blockmodel;
pub mod covariates;
pub mod layers;
mod local;
mod mass;
mod modularity;
mod objective;
mod pairs;
mod pattern;
mod prices;
mod prior;
mod score;
mod view;

pub use aggregate::{Aggregate, Clustering};
pub use local::LocalScore;
pub use mass::Mass;
pub use modularity::{Ends, Modularity};
pub use objective::Objective;
pub use pairs::{all_pairs, Pairs};
pub use prices::{Dependence, Prices};
pub use prior::Prior;
pub use score::{Blocks, Score, Terms, MOST_OF_ANY};
pub use view::{Lists, View};
