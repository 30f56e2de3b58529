//! An authored room template or chunk, as plain data.

use super::error::{SideError, WEIGHTS, is_weight};
use super::geometry::{Point, Rect};
use super::openings::Openings;
use super::spawn::Spawn;
use super::tiles::Matter;

/// The longest side of a template or a chunk.
const MAX_SIDE: i32 = 512;

/// A template or a chunk, in its own cells.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Piece {
    /// What messages and saved levels call it: its scene's path.
    pub name: String,
    /// Its scene's UID, if it has one. A saved level finds a scene that has moved by it.
    pub uid: String,
    pub role: Role,
    /// A template's weight among those of its type, or a chunk's frequency.
    pub weight: f64,
    pub tiles: Vec<Painted>,
    /// The cells that bodies fill, besides its tiles.
    pub bodies: Vec<(Point, Matter)>,
    /// What always stands in it. A template's start and exit are used only where they are needed.
    pub spawns: Vec<Spawn>,
    pub anchors: Vec<Point>,
    pub routes: Vec<Route>,
    pub areas: Vec<Area>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// Covers the cells from (0, 0) over `size`.
    Room { openings: Openings, size: Point },
    /// With `extend_down`, the solid tiles of the lowest row continue to the level's bottom.
    Chunk { precise: bool, extend_down: bool },
}

/// A tile in a cell. The indices are into the kit's layers and that layer's tiles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Painted {
    pub layer: usize,
    pub tile: u32,
    pub cell: Point,
}

/// Two places to stand, to be joined by generated platforms.
#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    pub name: String,
    pub ends: [Point; 2],
    /// The chance that each platform carries a collectible.
    pub collectible_chance: f64,
}

/// Where the feet of enemies or traps may go. One row makes a segment, and more make a box.
#[derive(Clone, Debug, PartialEq)]
pub struct Area {
    pub name: String,
    /// [`Spawn::ENEMY`] or [`Spawn::TRAP`].
    pub kind: &'static str,
    pub variant: String,
    pub rect: Rect,
    pub probability: f64,
}

impl Piece {
    /// An empty piece of weight 1.
    pub fn new(name: String, role: Role) -> Self {
        Self {
            name,
            uid: String::new(),
            role,
            bodies: Vec::new(),
            weight: 1.0,
            tiles: Vec::new(),
            spawns: Vec::new(),
            anchors: Vec::new(),
            routes: Vec::new(),
            areas: Vec::new(),
        }
    }

    pub(super) fn error(&self, problem: impl ToString) -> SideError {
        SideError::Piece {
            piece: self.name.clone(),
            problem: problem.to_string(),
        }
    }

    /// The cells that it covers, once its numbers are known to be valid.
    pub(super) fn checked_rect(&self) -> Result<Rect, SideError> {
        self.check_numbers()?;
        let allowed = match self.role {
            Role::Room { size, .. } => Rect::new(0, 0, size.x, size.y),
            Role::Chunk { .. } => Rect::default().grown(Point::REACH),
        };
        if allowed.area() == 0 {
            return Err(self.error("its size must be at least 1 x 1"));
        }
        if let Some((what, cell)) = self.marks().find(|&(_, cell)| !allowed.contains(cell)) {
            let (first, last) = (allowed.cell, allowed.last());
            return Err(self.error(format!(
                "{what} at {cell} lies outside its cells, {first} to {last}. Move it inside"
            )));
        }
        let rect = match self.role {
            Role::Room { .. } => allowed,
            Role::Chunk { .. } => Rect::around(self.marks().map(|(_, cell)| cell)),
        };
        let Point { x, y } = rect.size;
        if x.max(y) > MAX_SIDE {
            return Err(self.error(format!(
                "it spans {x} x {y} tiles, past the limit of {MAX_SIDE} on a side. Make it \
                 smaller, or remove its stray tiles and markers"
            )));
        }
        Ok(rect)
    }

    fn check_numbers(&self) -> Result<(), SideError> {
        let own = match self.role {
            Role::Room { .. } => "its weight",
            Role::Chunk { .. } => "its frequency",
        };
        let areas = self.areas.iter().map(|area| {
            let what = format!("the probability of \"{}\"", area.name);
            (what, area.probability)
        });
        let mut weights = areas.chain([(own.to_owned(), self.weight)]);
        if let Some((what, weight)) = weights.find(|&(_, weight)| !is_weight(weight)) {
            return Err(self.error(format!("{what} is {weight}, but it must be {WEIGHTS}")));
        }
        let odd = |route: &&Route| !(0.0..=1.0).contains(&route.collectible_chance);
        if let Some(Route { name, .. }) = self.routes.iter().find(odd) {
            let problem = format!("the collectible chance of \"{name}\" must be from 0 to 1");
            return Err(self.error(problem));
        }
        let sizes = Rect::new(1, 1, MAX_SIDE, MAX_SIDE);
        match self.spawns.iter().find(|spawn| !sizes.contains(spawn.size)) {
            Some(Spawn { kind, cell, .. }) => Err(self.error(format!(
                "the size of the {kind} at {cell} must be from 1 to {MAX_SIDE}"
            ))),
            None => Ok(()),
        }
    }

    /// The outermost cells of everything in it, each with what to call it.
    fn marks(&self) -> impl Iterator<Item = (&str, Point)> {
        fn corners(name: &str, rect: Rect) -> [(&str, Point); 2] {
            [(name, rect.cell), (name, rect.last())]
        }
        let tiles = self.tiles.iter().map(|tile| ("a tile", tile.cell));
        let anchors = self.anchors.iter().map(|&cell| ("an anchor", cell));
        let spawns = self.spawns.iter();
        let areas = self.areas.iter();
        let routes = self.routes.iter();
        tiles
            .chain(anchors)
            .chain(spawns.flat_map(|spawn| corners(&spawn.kind, spawn.range())))
            .chain(areas.flat_map(|area| corners(&area.name, area.rect)))
            .chain(routes.flat_map(|route| route.ends.map(|end| (route.name.as_str(), end))))
    }
}
