//! Checks the pinned rooms, which are the rooms that the designer placed by hand.

use super::error::{Progress, SpaceError, SpaceErrorKind};
use super::kit::{Kit, Pose, keeps_its_meshes};
use super::parts::{Room, RoomId};
use super::settings::{Pin, Settings};

impl Pin {
    pub(super) fn pose<'k>(&self, kit: &'k Kit) -> Pose<'k> {
        kit.joins.pose(self.template, self.cell, self.turns)
    }
}

impl Kit {
    /// Refuses pins that no mission could make use of: those that overlap or are out of bounds.
    #[doc(hidden)]
    pub fn check_pins(&self, settings: &Settings) -> Result<(), SpaceError> {
        let pins = &settings.pins;
        let refuse = |kind, cause: &str, culprits: &[&Pin], message: String| {
            let room = |pin: &&Pin| Room {
                node: None,
                template: pin.template,
                cell: pin.cell,
                turns: pin.turns,
                entrance: None,
            };
            let progress = Progress {
                rooms: culprits.iter().map(room).collect(),
                stuck: (0..culprits.len()).map(|it| (RoomId(it), None)).collect(),
                message: String::new(),
            };
            Err(SpaceError::new(kind, cause, message).with_progress(Some(progress)))
        };
        for (index, pin) in pins.iter().enumerate() {
            let name = &pin.name;
            let is_near = <[i32; 3]>::from(pin.cell)
                .iter()
                .all(|it| it.unsigned_abs() < 1 << 20);
            if pin.template.0 >= self.templates().len() {
                let message = format!(
                    "Pinned room \"{name}\" is not a room of the kit. Choose a room from the kit."
                );
                return refuse(SpaceErrorKind::InvalidPin, "bad pin", &[], message);
            } else if !is_near || !settings.limits().holds(pin.pose(self).bounds()) {
                let message = format!(
                    "Pinned room \"{name}\" lies outside the bounds. Move it, or enlarge them."
                );
                return refuse(
                    SpaceErrorKind::Bounds,
                    "bounds too small",
                    &[pin][..usize::from(is_near)],
                    message,
                );
            } else if !keeps_its_meshes(self.template(pin.template), pin.turns) {
                let message = format!(
                    "Pinned room \"{name}\" is turned by a quarter, but its cells are not square. \
                     Turn it by 0 or 180 degrees."
                );
                return refuse(SpaceErrorKind::InvalidPin, "bad pin", &[pin], message);
            }
            if let Some(other) = pins[..index]
                .iter()
                .find(|it| it.pose(self).clashes(pin.pose(self)))
            {
                let message = format!(
                    "Pinned rooms \"{}\" and \"{name}\" overlap, or lie open to each other. Move \
                     them apart, and put none above a room with open_sky.",
                    other.name
                );
                return refuse(
                    SpaceErrorKind::InvalidPin,
                    "pins overlap",
                    &[other, pin],
                    message,
                );
            }
        }
        Ok(())
    }
}
