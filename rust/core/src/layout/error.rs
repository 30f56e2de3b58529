//! Why a mission could not be laid out.

use super::parts::{Room, RoomId, TemplateId};
use crate::mission::NodeId;

/// The furthest state that a failed search reached. The editor shows it.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    pub rooms: Vec<Room>,
    /// The rooms at which it stopped, each with the doorway that nothing could join, if one is
    /// known.
    pub stuck: Vec<(RoomId, Option<usize>)>,
    pub message: String,
}

/// What kind of problem a [`SpaceError`] reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SpaceErrorKind {
    /// A setting is outside its range.
    InvalidSetting,
    /// A pinned room overlaps another, cannot stand as it was given, or matches no mission node.
    InvalidPin,
    /// The kit has no room for a symbol, or none in the theme that is needed.
    MissingRoom,
    /// No room has enough doorways for the edges of a mission node.
    TooFewDoorways,
    /// The markers of two rooms that must be joined differ in type or size.
    MarkerMismatch,
    /// A room cannot be used as often as its `min_count` asks.
    MinCount,
    /// All the rooms that would fit have reached their `max_count`.
    MaxCount,
    /// No arrangement of rooms keeps the order of the mission's gates.
    GateOrder,
    /// The mission that was given to [`Kit::extend`](super::Kit::extend) is not the layout's own.
    OtherMission,
    /// The level does not fit in its bounds.
    Bounds,
    /// The level needs more storeys than `max_storeys` allows.
    Storeys,
    /// The rooms that would fit are not allowed to turn.
    CannotTurn,
    /// Other rooms were in the way of a room.
    NoSpace,
    /// The search could not close a cycle.
    CycleNotClosed,
    /// The search used all its steps.
    OutOfSteps,
    /// The verifier rejected the layout.
    InvalidLayout,
    /// The settings are strict, and the level would not be guaranteed.
    NotGuaranteed,
}

/// Why a mission could not be laid out, or why a layout is not valid.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct SpaceError {
    kind: SpaceErrorKind,
    node: Option<NodeId>,
    room: Option<RoomId>,
    template: Option<TemplateId>,
    cause: String,
    message: String,
    progress: Option<Box<Progress>>,
}

impl SpaceError {
    pub(crate) fn new(kind: SpaceErrorKind, cause: impl Into<String>, message: String) -> Self {
        Self {
            kind,
            node: None,
            room: None,
            template: None,
            cause: cause.into(),
            message,
            progress: None,
        }
    }

    pub(super) fn with_node(self, node: NodeId) -> Self {
        let node = Some(node);
        Self { node, ..self }
    }

    pub(super) fn with_room(self, room: RoomId) -> Self {
        let room = Some(room);
        Self { room, ..self }
    }

    pub(super) fn with_template(self, template: TemplateId) -> Self {
        let template = Some(template);
        Self { template, ..self }
    }

    pub(super) fn with_progress(self, progress: Option<Progress>) -> Self {
        let progress = progress.map(Box::new);
        Self { progress, ..self }
    }

    pub(super) fn with_advice(mut self, advice: &str) -> Self {
        self.message = format!("{} {advice}", self.message);
        self
    }

    /// What kind of problem this is.
    pub fn kind(&self) -> SpaceErrorKind {
        self.kind
    }

    /// The mission node that could not be built, if the error is about one.
    pub fn node(&self) -> Option<NodeId> {
        self.node
    }

    /// The placed room in which the verifier found the problem, if it is in one room.
    pub fn room(&self) -> Option<RoomId> {
        self.room
    }

    /// The room of the kit to change, if the error is about one.
    pub fn template(&self) -> Option<TemplateId> {
        self.template
    }

    #[doc(hidden)]
    pub fn progress(&self) -> Option<&Progress> {
        self.progress.as_deref()
    }

    /// A short name for the cause, such as "bounds too small". It is the same for all seeds that
    /// fail in the same way, so it can be used to count them.
    pub fn cause(&self) -> &str {
        &self.cause
    }
}
