//! The root node of a room scene.

use godot::prelude::*;
use undercroft::room::{RoomRole, RoomSpec};

use super::encounter_profile::EncounterProfile;
use crate::common::convert::to_strings;
use crate::common::objects::uid_of;

/// The root node of a room scene.
///
/// Build the room under it from [GridMap] layers, static bodies or CSG, and put a
/// [ConnectionMarker] at each doorway. Then add the scene to [member SpaceBuilder.rooms].
///
/// The room's shape is read from its collision. Any other node, such as a light, is copied into the
/// level with the room.
#[derive(GodotClass)]
#[class(tool, init, base = Node3D)]
pub struct RoomVolume {
    /// The symbols of the grammar that this room can be used for, such as `boss` or `shop`.
    #[export]
    symbols: PackedStringArray,
    /// An extra use for the room, in addition to its [member symbols]. A corridor joins other
    /// rooms, a filler forms optional side branches, and a cap closes a spare doorway.
    #[export(enum = (Room, Corridor, Filler, Cap))]
    role: i32,
    /// How likely the room is to be chosen, compared with the other rooms that fit.
    #[export(range = (0.0, 10.0, 0.01, or_greater))]
    #[init(val = 1.0)]
    weight: f64,
    /// The maximum number of times that one level uses the room. 0 means no limit.
    #[export(range = (0.0, 10.0, or_greater))]
    max_count: i64,
    /// The minimum number of times that one level uses the room. Building fails if the mission has
    /// too few nodes that the room can be used for.
    #[export(range = (0.0, 10.0, or_greater))]
    min_count: i64,
    /// If `true`, the room may be rotated by quarter turns. Turn this off for a room that must
    /// always face the same way, for example because of a fixed camera or baked lighting.
    #[export]
    #[init(val = true)]
    can_turn: bool,
    /// If `true`, no room is placed above this one. Turn it on for a room that has no ceiling, such
    /// as a courtyard.
    #[export]
    open_sky: bool,
    /// The room is used only where the grammar's `theme` is one of these. If this is empty, the
    /// room is used in every theme.
    #[export]
    themes: PackedStringArray,
    /// Names of entries in [member SpaceBuilder.registers]. Each of those entries multiplies the
    /// room's [member weight].
    #[export]
    tags: PackedStringArray,
    /// Describes the encounter that the room should get. Without a profile, the room gets no
    /// enemies, treasures or traps.
    #[export]
    profile: Option<Gd<EncounterProfile>>,
    /// The cell size of a room that has no [GridMap]. Rooms meet on the lines of this grid, and
    /// each cell holds at most one spawn. If it is zero, the room uses the cell size of the
    /// builder's other rooms, or 1 m if they have none.
    #[export]
    cell_size: Vector3,
    base: Base<Node3D>,
}

#[godot_api]
impl RoomVolume {
    /// The room is used only for its [member symbols].
    #[constant]
    const ROLE_ROOM: i32 = 0;
    /// The room can also be used to join other rooms.
    #[constant]
    const ROLE_CORRIDOR: i32 = 1;
    /// The room can also be used in optional side branches that start at spare doorways.
    #[constant]
    const ROLE_FILLER: i32 = 2;
    /// The room can also be used to close a spare doorway.
    #[constant]
    const ROLE_CAP: i32 = 3;
}

impl RoomVolume {
    pub fn role_number(role: RoomRole) -> i32 {
        match role {
            RoomRole::Corridor => Self::ROLE_CORRIDOR,
            RoomRole::Filler => Self::ROLE_FILLER,
            RoomRole::Cap => Self::ROLE_CAP,
            _ => Self::ROLE_ROOM,
        }
    }

    pub fn profile(&self) -> Option<Gd<EncounterProfile>> {
        self.profile.clone()
    }

    pub fn own_cell_size(&self) -> Result<Option<Vector3>, String> {
        let size = self.cell_size;
        match size
            .to_array()
            .iter()
            .all(|side| (0.1..=1000.0).contains(side))
        {
            true => Ok(Some(size)),
            false if size == Vector3::ZERO => Ok(None),
            false => Err(format!(
                "its cell_size is {size}. Set x, y and z to values from 0.1 to 1000, or set all \
                 three to 0"
            )),
        }
    }

    /// The room's own properties, with no cells or markers yet.
    pub fn spec(&self, name: &str) -> Result<RoomSpec, String> {
        let mut spec = RoomSpec::new(name);
        spec.uid = uid_of(name);
        spec.symbols = to_strings(&self.symbols);
        spec.tags = to_strings(&self.tags);
        spec.weight = self.weight;
        spec.has_encounter = self.profile.is_some();
        spec.role = match self.role {
            Self::ROLE_ROOM => RoomRole::Room,
            Self::ROLE_CORRIDOR => RoomRole::Corridor,
            Self::ROLE_FILLER => RoomRole::Filler,
            Self::ROLE_CAP => RoomRole::Cap,
            role => {
                return Err(format!(
                    "its role is {role}. Use one of the ROLE_ constants"
                ));
            }
        };
        spec.max_count = u32::try_from(self.max_count.min(u32::MAX.into())).map_err(|_| {
            let count = self.max_count;
            format!("its max_count is {count}. Set it to 0 for any number, or to a limit")
        })?;
        spec.min_count = u32::try_from(self.min_count.min(u32::MAX.into()))
            .map_err(|_| format!("its min_count is {}. Set it to 0 or more", self.min_count))?;
        spec.is_fixed = !self.can_turn;
        spec.open_sky = self.open_sky;
        spec.themes = to_strings(&self.themes);
        Ok(spec)
    }
}
