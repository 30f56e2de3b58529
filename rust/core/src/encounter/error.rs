//! Why rooms could not be filled.

use crate::room::Template;

/// What kind of problem an [`EvolveError`] reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EvolveErrorKind {
    /// The population, the difficulty curve or the number of runs is outside its range.
    InvalidSetting,
    /// A room's profile is missing, has a value outside its range, or has limits that conflict.
    InvalidProfile,
    /// A room has too many walkable cells for the method.
    RoomTooLarge,
    /// An entry or a curve of the spawn table is not valid.
    InvalidTable,
    /// The objects or examples that were passed in cannot be used.
    InvalidObjects,
    /// The level has no room with the id that was passed in.
    UnknownRoom,
    /// The results of an experiment could not be written.
    Output,
}

/// Why no spawns were made. Its message has one line for each problem.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", messages.join("\n"))]
pub struct EvolveError {
    kind: EvolveErrorKind,
    room: Option<String>,
    messages: Vec<String>,
}

impl EvolveError {
    pub(super) fn new(kind: EvolveErrorKind, message: String) -> Self {
        Self {
            kind,
            room: None,
            messages: vec![message],
        }
    }

    pub(super) fn in_room(kind: EvolveErrorKind, template: &Template, text: &str) -> Self {
        let room = Some(template.spec().name.clone());
        Self {
            room,
            ..Self::new(kind, about(template, text))
        }
    }

    /// Fails with the messages of all `errors`, if there are any.
    pub(super) fn unless_empty(errors: impl IntoIterator<Item = Self>) -> Result<(), Self> {
        let all = errors.into_iter().reduce(|mut first, next| {
            first.messages.extend(next.messages);
            first
        });
        all.map_or(Ok(()), Err)
    }

    pub(super) fn with_prefix(mut self, prefix: &str) -> Self {
        for message in &mut self.messages {
            message.insert_str(0, prefix);
        }
        self
    }

    /// The kind of the first problem.
    pub fn kind(&self) -> EvolveErrorKind {
        self.kind
    }

    /// The [name](crate::room::RoomSpec::name) of the room that has the first problem, if that
    /// problem is in a room.
    pub fn room(&self) -> Option<&str> {
        self.room.as_deref()
    }

    /// One message for each problem.
    pub fn faults(&self) -> &[String] {
        &self.messages
    }
}

/// An error or a warning about a room, as a whole sentence.
pub(super) fn about(template: &Template, text: &str) -> String {
    format!("Room \"{}\": {text}.", template.spec().name)
}
