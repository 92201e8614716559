//! Delimited text, in one pass. R decides the dialect from a few rows and passes it in.

mod fields;
mod names;
mod number;
mod order;
mod table;

pub(crate) use fields::{composed, is_blank, lines};
pub use fields::{Dialect, Row};
pub use names::{Names, Texts};
pub use number::Numbers;
pub use order::order_ids;
pub use table::{read_table, Cells, Layout, Table};

/// A user's text as it appears in a message: quoted, and cut if long.
pub(crate) fn quoted(text: &str) -> String {
    format!("{:?}", text.chars().take(60).collect::<String>())
}
