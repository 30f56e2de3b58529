//! The words that the verifier's errors share.

use crate::layout::error::{SpaceError, SpaceErrorKind};
use crate::layout::kit::Kit;
use crate::layout::parts::RoomId;
use crate::layout::placed::Layout;

pub(super) fn invalid(cause: &str, message: String) -> SpaceError {
    let message = format!("The level is not valid: {message}.");
    SpaceError::new(SpaceErrorKind::InvalidLayout, cause, message)
}

pub(super) fn room_name(kit: &Kit, layout: &Layout, id: RoomId) -> String {
    format!(
        "room {} (\"{}\")",
        id.0,
        kit.template(layout.room(id).template).spec().name
    )
}
