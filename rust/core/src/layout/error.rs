//! Why a mission could not be built.

use super::parts::{Room, RoomId};

/// How far a search that failed got, for the editor to show.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    pub rooms: Vec<Room>,
    /// The rooms at which it stopped, each with the doorway that nothing could join, if one is known.
    pub stuck: Vec<(RoomId, Option<usize>)>,
    pub message: String,
}

/// A mission that could not be laid out, or a layout that is not sound.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct SpaceError {
    cause: String,
    message: String,
    progress: Option<Box<Progress>>,
}

impl SpaceError {
    pub(crate) fn new(cause: impl Into<String>, message: String) -> Self {
        Self {
            cause: cause.into(),
            message,
            progress: None,
        }
    }

    pub(super) fn with_progress(self, progress: Option<Progress>) -> Self {
        let progress = progress.map(Box::new);
        Self { progress, ..self }
    }

    pub(super) fn with_advice(mut self, advice: &str) -> Self {
        self.message = format!("{} {advice}", self.message);
        self
    }

    #[doc(hidden)]
    pub fn progress(&self) -> Option<&Progress> {
        self.progress.as_deref()
    }

    /// A few words that failures of one kind share, for counting them over many seeds.
    pub fn cause(&self) -> &str {
        &self.cause
    }
}
