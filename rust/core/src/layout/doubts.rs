//! Why a layout is not guaranteed, and the errors with which strict settings refuse it.

use std::collections::BTreeSet;

use super::error::{SpaceError, SpaceErrorKind};
use super::kit::Kit;
use super::placed::Layout;
use super::verify::check_sky;

/// A reason why a level is not guaranteed.
pub(crate) struct Doubt {
    /// The same for all seeds that have this reason, so that they can be counted.
    pub cause: String,
    pub message: String,
}

impl Doubt {
    fn new(cause: &str, message: &str) -> Self {
        Self {
            cause: cause.to_owned(),
            message: message.to_owned(),
        }
    }
}

impl Layout {
    /// Each reason once: those of the rooms in use, in the kit's order, and then the layout's own.
    pub(crate) fn doubts(&self, kit: &Kit) -> Vec<Doubt> {
        let used = BTreeSet::from_iter(self.rooms.iter().map(|room| room.template));
        let mut seen = BTreeSet::new();
        let of_rooms = used.into_iter().flat_map(|id| kit.template(id).doubts());
        let of_rooms = of_rooms.filter(|&it| seen.insert(it));
        let mut doubts = Vec::from_iter(of_rooms.map(|it| Doubt::new(it, it)));
        doubts.extend(self.softlock.iter().map(|it| Doubt::new("softlock", it)));
        let covered = check_sky(kit, self, 0).err();
        doubts.extend(covered.map(|it| Doubt::new(it.cause(), &it.to_string())));
        doubts
    }

    /// Fails with every reason why this layout is not guaranteed, if it has any.
    pub(crate) fn check_strictly(&self, kit: &Kit) -> Result<(), SpaceError> {
        let doubts = Vec::from_iter(self.doubts(kit).into_iter().map(|it| it.message));
        if doubts.is_empty() {
            return Ok(());
        }
        let message = format!(
            "The level would not be guaranteed, and strict is on. Mend the cause, or turn strict \
             off. {}",
            doubts.join(" ")
        );
        Err(SpaceError::new(
            SpaceErrorKind::NotGuaranteed,
            "not guaranteed",
            message,
        ))
    }
}
