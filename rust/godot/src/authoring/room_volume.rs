//! The root node of a room scene.

use godot::prelude::*;
use undercroft::space::{RoomRole, RoomSpec};

use super::encounter_profile::EncounterProfile;
use crate::common::convert::to_strings;
use crate::common::objects::uid_of;

/// The root of a room scene.
///
/// Under it, build the room from [GridMap] layers, static bodies or CSG, and put a
/// [ConnectionMarker] at each doorway. The room is read from its collision. Any other node, such
/// as a light, is carried into the level with the room. Then add the scene to [member SpaceBuilder.rooms].
#[derive(GodotClass)]
#[class(tool, init, base = Node3D)]
pub struct RoomVolume {
    /// The grammar's symbols that this room can stand for, such as `boss` or `shop`.
    #[export]
    symbols: PackedStringArray,
    /// What else the room may be used as, besides standing for its [member symbols].
    #[export(enum = (Room, Corridor, Filler, Cap))]
    role: i32,
    /// How often the room is drawn, against the others that would do.
    #[export(range = (0.0, 10.0, 0.01, or_greater))]
    #[init(val = 1.0)]
    weight: f64,
    /// The most times that one level uses the room, or 0 for any number.
    #[export(range = (0.0, 10.0, or_greater))]
    max_count: i64,
    /// The fewest times that one level uses the room. A mission with too few nodes for it is refused.
    #[export(range = (0.0, 10.0, or_greater))]
    min_count: i64,
    /// Turn this off for a room that must always face the same way, as with a fixed camera or baked
    /// light.
    #[export]
    #[init(val = true)]
    can_turn: bool,
    /// The room stands only where the grammar names one of these as the `theme`. If this is empty,
    /// the room stands in every theme.
    #[export]
    themes: PackedStringArray,
    /// Each of [member SpaceBuilder.registers] that is named here multiplies [member weight].
    #[export]
    tags: PackedStringArray,
    /// What the room's encounter should feel like. Without one, the room gets no enemies,
    /// treasures or traps.
    #[export]
    profile: Option<Gd<EncounterProfile>>,
    /// The grid of a room that has no [GridMap]. Rooms meet on its lines, and each cell holds at
    /// most one spawn. Zero means that of the builder's other rooms, or else 1 m.
    #[export]
    cell_size: Vector3,
    base: Base<Node3D>,
}

#[godot_api]
impl RoomVolume {
    /// The room is used only for its [member symbols].
    #[constant]
    const ROLE_ROOM: i32 = 0;
    /// The room also joins other rooms.
    #[constant]
    const ROLE_CORRIDOR: i32 = 1;
    /// The room also grows optional side branches from spare doorways.
    #[constant]
    const ROLE_FILLER: i32 = 2;
    /// The room also closes spare doorways.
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
                "its cell_size is {size}. Make each of the three 0.1 to 1000, or all of them 0"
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
        spec.themes = to_strings(&self.themes);
        Ok(spec)
    }
}
