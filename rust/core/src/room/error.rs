//! What can be wrong with a room or a kit.

use std::fmt;

use crate::Cell;

pub(crate) const MAX_TILES: usize = 1_000_000;
#[doc(hidden)]
pub const MAX_TRIANGLES: usize = 2_000_000;
pub(crate) const MAX_EXTENT: i32 = 256;
/// A set of doorways is the bits of a `u64`.
pub(crate) const MAX_MARKERS: usize = 64;
pub(crate) const MAX_CLASSES: usize = 64;
pub(crate) const MAX_DOORWAY: i32 = 32;
pub(crate) const MAX_WEIGHT: f64 = 1e6;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum RoomError {
    #[error("it has no cells. Paint a floor in a GridMap under its root")]
    NoCells,
    #[error("it has {0} cells, and the limit is {MAX_TILES}. Split it into several rooms")]
    TooManyCells(usize),
    #[error(
        "its cells run from {0} to {1}, and the limit is {MAX_EXTENT} cells on each axis and \
         32000 from the origin. The farthest is cell {2} of GridMap \"{3}\". Erase stray cells, or \
         split it into several rooms"
    )]
    TooWide(Cell, Cell, Cell, String),
    #[error("its cell at {0} names a layer or an item that does not exist. Repaint that cell")]
    UnknownItem(Cell),
    #[error("its weight is {0}. Set it to a number from 0 to {MAX_WEIGHT}")]
    Weight(f64),
    #[error("its min_count of {0} is above its max_count of {1}. Lower the one or raise the other")]
    Counts(u32, u32),
    #[error("it has no marker. Add a ConnectionMarker at each doorway")]
    NoMarker,
    #[error("it has {0} markers, and the limit is {MAX_MARKERS}. Remove some")]
    TooManyMarkers(usize),
    #[error("markers \"{0}\" and \"{1}\" are both entrances. Turn is_entrance off on one")]
    TwoEntrances(String, String),
    #[error("marker \"{0}\" has size {1}. Make each of the three 1 to {MAX_DOORWAY}")]
    MarkerSize(String, Cell),
    #[error(
        "marker \"{0}\" is off the floor, at cell {1}. Move it into the doorway's last walkable \
         cell, or give the item there the role \"floor\" in item_roles"
    )]
    OffTheFloor(String, Cell),
    #[error(
        "marker \"{0}\" faces inward: cell {1}, in front of it, is part of the room. Move it to \
         the room's edge and turn it so that its -Z points out"
    )]
    FacesInward(String, Cell),
    #[error(
        "marker \"{0}\" is {1} cells wide, but the floor along that edge is narrower. Widen the \
         doorway or reduce the marker's size"
    )]
    TooNarrow(String, i32),
    #[error("marker \"{0}\" stands on stairs. Add a landing of floor, and move it there")]
    OnStairs(String),
    #[error("markers \"{0}\" and \"{1}\" share a doorway. Remove or move one")]
    SharedDoorway(String, String),
    #[error(
        "no walk leads from marker \"{0}\" to marker \"{1}\". Join them with floor or stairs, or \
         remove the wall between"
    )]
    Unreachable(String, String),
    #[error(
        "sealing marker \"{0}\" would cut off marker \"{1}\". Give each doorway a cell of its own, \
         or seal it with a thin wall"
    )]
    SealCutsOff(String, String),
    #[error(
        "marker \"{0}\" has seal_item \"{1}\", which is not a wall or block of its MeshLibrary. \
         Name an item that can close the doorway, or clear seal_item"
    )]
    UnknownSeal(String, String),
    #[error(
        "the {1} of marker \"{0}\" sticks {2:.2} m out of the room, into the place of the next \
         one, and the limit is {3} m. Move the seal's collision toward its +Z, or turn it round"
    )]
    SealSticksOut(String, &'static str, f32, f32),
    #[error(
        "marker \"{0}\" cannot be sealed, since the MeshLibrary has no wall or block. Add one, or \
         give an item such a role in item_roles"
    )]
    NoSeal(String),
    #[error(
        "no other marker has the type \"{1}\" and size {2} of marker \"{0}\", so nothing can join \
         it. Change them, or add a room or cap with such a marker"
    )]
    NoPartner(String, String, Cell),
    #[error(
        "every room that could join marker \"{0}\" would overlap this one or lie open to it. \
         Put the doorway in the room's outermost wall, and close the gaps that its overlay shows"
    )]
    NoRoomToJoin(String),
    #[error(
        "{0}, at {1}, reaches {2:.1} m past the doorway of marker \"{3}\", so every room that \
         could join there would overlap it. Move it into the room, or put the doorway in the \
         room's outermost wall"
    )]
    InFront(String, Position, f32, String),
    #[error(
        "the agent can get out of it {0}, and so into any room that joins it by no door. Take away \
         that way out, or close it with a wall or a ceiling"
    )]
    LeaksIntoNext(String),
    #[error("{0} is in the way, so {1}")]
    InTheWay(String, Box<RoomError>),
    #[error(
        "marker \"{0}\" takes the kit past its limit of {MAX_CLASSES} different types and sizes of \
         marker. Give it the type and size of another"
    )]
    TooManyClasses(String),
    #[error(
        "its cell size is {0:?}, but that of \"{1}\" is {2:?}, so the two cannot share a grid. \
         Give every GridMap, and every RoomVolume that sets a cell_size, the same"
    )]
    CellSize([f32; 3], String, [f32; 3]),
    #[error(
        "it has no cells and no collision. Under its root, paint a floor in a GridMap, or add \
         static bodies or CSG with use_collision"
    )]
    NoGeometry,
    #[error(
        "it has more than {MAX_TRIANGLES} collision triangles, which is the limit, and the most \
         are in {0}. Use simpler collision shapes, or split it into several rooms"
    )]
    TooManyTriangles(String),
    #[error(
        "its collision runs from {0} to {1}, and the limit is {MAX_EXTENT} cells on each axis and \
         32000 from the origin. The farthest part is {2}. Remove it if it is a stray, raise \
         cell_size, or split the room into several"
    )]
    TooLarge(Position, Position, String),
    #[error(
        "marker \"{0}\" is off the floor: there is nothing to stand on under {1}. Move it into a \
         doorway, and check that the floor there has collision"
    )]
    NoFloor(String, Position),
    #[error(
        "marker \"{0}\" faces inward, or is far from any opening: the floor goes on for more than \
         {2:.1} m in front of {1}. Move it into a doorway and turn it so that its -Z points out"
    )]
    FarFromEdge(String, Position, f32),
    #[error(
        "marker \"{0}\" is at no opening: {2} closes the way at {1}. Move the marker to an \
         opening, or cut one there, or list that node in the marker's when_sealed"
    )]
    Blocked(String, Position, String),
    #[error(
        "no walk leads from marker \"{0}\" to marker \"{1}\": the way ends near {2}. Join them \
         with floor, stairs or a NavigationLink3D, or remove what is between"
    )]
    CutOff(String, String, Position),
    #[error(
        "a one-way link separates its doorways, so as a corridor, filler or cap it could trap the \
         player. Set its role to Room, or make the link bidirectional"
    )]
    OneWayRole,
    #[error(
        "the agent cannot get through the doorway of marker \"{0}\", at {1}. Make the doorway \
         larger or clear it, or lower agent_radius or agent_height"
    )]
    Impassable(String, Position),
    #[error(
        "it cannot share a grid with the other rooms: the doorway of marker \"{0}\", at {1}, is \
         {2:.2} m {3} the grid of {4:?} m. Move the doorway, or give the rooms a cell_size that \
         divides the distances between their doorways"
    )]
    OffTheGrid(String, Position, f32, &'static str, [f32; 3]),
}

impl RoomError {
    /// This error, with the solid that causes it if that is known.
    pub(crate) fn because_of(self, obstacle: Option<String>) -> Self {
        match obstacle {
            Some(obstacle) => Self::InTheWay(obstacle, Box::new(self)),
            None => self,
        }
    }

    /// Whether the agent cannot get from one doorway to another.
    fn stops_the_agent(&self) -> bool {
        use RoomError::*;
        matches!(
            self,
            Unreachable(..)
                | SealCutsOff(..)
                | NoFloor(..)
                | Blocked(..)
                | CutOff(..)
                | Impassable(..)
                | InTheWay(..)
        )
    }
}

/// Every error of a room or a kit, each with its remedy.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub struct KitError {
    messages: Vec<String>,
    stops_the_agent: bool,
}

impl KitError {
    pub(crate) fn empty_kit() -> Self {
        let message = "There are no rooms. Add room scenes to SpaceBuilder.rooms.";
        Self {
            messages: vec![message.to_owned()],
            stops_the_agent: false,
        }
    }

    pub(crate) fn of<'a>(errors: impl IntoIterator<Item = (&'a str, RoomError)>) -> Self {
        let errors = Vec::from_iter(errors);
        let describe = |(room, error): &(&str, RoomError)| format!("Room \"{room}\": {error}.");
        Self {
            messages: errors.iter().map(describe).collect(),
            stops_the_agent: errors.iter().any(|(_, error)| error.stops_the_agent()),
        }
    }

    /// Whether the agent cannot get through a room.
    #[doc(hidden)]
    pub fn stops_the_agent(&self) -> bool {
        self.stops_the_agent
    }

    pub(crate) fn in_room(room: &str, errors: Vec<RoomError>) -> Self {
        Self::of(errors.into_iter().map(|error| (room, error)))
    }

    /// One message for each error.
    pub fn messages(&self) -> &[String] {
        &self.messages
    }
}

impl fmt::Display for KitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.messages.join("\n"))
    }
}

/// A position in a room's own space, as messages give it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Position(pub [f32; 3]);

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Adding zero turns -0 into 0.
        let [x, y, z] = self.0.map(|value| (value * 10.0).round() / 10.0 + 0.0);
        write!(f, "({x}, {y}, {z})")
    }
}
