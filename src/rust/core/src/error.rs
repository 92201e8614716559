//! Failures, as values.

/// Why a computation gave no result. The text names the cause and the remedy.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Error {
    Invalid(String),
    TooLarge(String),
    NotConverged(String),
    Interrupted,
}

impl Error {
    pub(crate) fn too_many_edges() -> Self {
        Error::TooLarge("The network has over a billion edges; use a smaller one.".into())
    }
}

impl From<String> for Error {
    fn from(message: String) -> Self {
        Error::Invalid(message)
    }
}

impl From<&str> for Error {
    fn from(message: &str) -> Self {
        Error::Invalid(message.to_owned())
    }
}

pub type Result<T> = std::result::Result<T, Error>;

/// Fails with [`Error::Invalid`] unless `condition` holds.
pub fn require(condition: bool, message: &str) -> Result<()> {
    if condition {
        Ok(())
    } else {
        Err(Error::Invalid(message.to_owned()))
    }
}
