//! Why a mission could not be built.

/// A mission that could not be laid out, or a layout that is not sound.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct SpaceError {
    cause: String,
    message: String,
}

impl SpaceError {
    pub(super) fn new(cause: impl Into<String>, message: String) -> Self {
        Self {
            cause: cause.into(),
            message,
        }
    }

    /// A few words that failures of one kind share, for counting them over many seeds.
    pub fn cause(&self) -> &str {
        &self.cause
    }
}
