//! A room that has been checked, with all that the layout needs to know of it.

use std::sync::Arc;

use super::doorway::{Doorway, Portal};
use super::error::RoomError;
use super::floor::Floor;
use super::geometry::RoomGeometry;
use super::gridmap::Sealing;
use super::one_way_drop::OneWayDrop;
use super::spec::{RoomRole, RoomSpec, Tile};
use crate::region::Region;
use crate::{Cell, Side};

/// The metres in front of a doorway that are kept clear, if its cell is that deep.
const DOORSTEP: f32 = 2.9;

/// What a room was read from.
#[derive(Clone, Debug)]
pub(super) enum Source {
    Roles(Sealing),
    Geometry(Arc<RoomGeometry>),
    /// A floor plan, which has no pieces yet.
    Plan,
}

/// A room that has been checked: its markers stand in doorways that can all reach each other.
#[derive(Clone, Debug)]
pub struct Template {
    pub(super) spec: RoomSpec,
    pub(super) doorways: Vec<Doorway>,
    pub(super) portals: Vec<Portal>,
    pub(super) floor: Floor,
    pub(super) regions: Vec<Region>,
    /// Places besides doorways where no wall keeps the player in: the cell outside, and the way.
    pub(super) open_edges: Vec<(Cell, Side)>,
    /// Cells from which the player falls out of the room: past its edge, or through a hole.
    pub(super) drops: Vec<Cell>,
    /// For each doorway, the numbers of the floor's cells that its seal fills.
    pub(super) fills: Vec<Vec<usize>>,
    pub(super) source: Source,
    pub(super) is_passable: bool,
    pub(super) collision_digest: u64,
}

impl Template {
    /// Every doorway must reach every other, also while a third is sealed.
    pub(super) fn check_walks(&self) -> Result<(), RoomError> {
        let name = |doorway: usize| self.spec.markers[doorway].name.clone();
        if let Some(other) = self.cut_off(u64::MAX) {
            return Err(RoomError::Unreachable(name(0), name(other)));
        }
        let count = self.doorways.len();
        let may_be_spare = self.spec.may_have_spare_doorway();
        for sealed in (0..count).filter(|&d| may_be_spare && !self.fills[d].is_empty()) {
            if let Some(other) = self.cut_off(!(1 << sealed)) {
                return Err(RoomError::SealCutsOff(name(sealed), name(other)));
            }
        }
        Ok(())
    }

    pub fn spec(&self) -> &RoomSpec {
        &self.spec
    }

    /// Why a level with this room is not guaranteed, in sentences that name the room. There are
    /// none only if the room's real solids were checked for exactly the agent that was given.
    pub fn doubts(&self) -> &[String] {
        &self.spec.doubts
    }

    /// Whether the agent gets from each doorway to the others. If not, [`Self::doubts`] says why.
    pub fn is_passable(&self) -> bool {
        self.is_passable
    }

    /// A hash of the room's collision, but not of its looks. It is the same on every platform.
    pub fn collision_digest(&self) -> u64 {
        self.collision_digest
    }

    /// Whether nothing may be placed above the room.
    pub fn open_sky(&self) -> bool {
        self.spec.open_sky
    }

    /// This room in place of one whose collision could not be used. `digest` is of that collision,
    /// and `is_passable` is what it showed.
    #[doc(hidden)]
    pub fn standing_in(mut self, digest: u64, is_passable: bool, doubts: &[String]) -> Self {
        self.collision_digest = digest;
        self.is_passable &= is_passable;
        if !doubts.is_empty() {
            self.spec.doubts = doubts.to_vec();
        }
        self
    }

    pub fn doorways(&self) -> &[Doorway] {
        &self.doorways
    }

    /// The doorway that the room must be entered by. With none, any may serve.
    pub fn entrance(&self) -> Option<usize> {
        let marked = self.spec.markers.iter().position(|it| it.is_entrance);
        let inner = marked.filter(|&doorway| !self.leads_outside(doorway));
        inner.or_else(|| Some(self.one_way_drop()?.top))
    }

    fn leads_outside(&self, doorway: usize) -> bool {
        self.spec.leads_outside >> doorway & 1 == 1
    }

    /// The doorways that other rooms may join: all but those that lead outside.
    pub(crate) fn inner_doorways(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.doorways.len()).filter(|&doorway| !self.leads_outside(doorway))
    }

    pub(crate) fn inner_count(&self) -> usize {
        self.doorways.len() - self.spec.leads_outside.count_ones() as usize
    }

    /// Which doorways lead to which, if a drop with no way back parts them.
    pub(crate) fn one_way_drop(&self) -> Option<&OneWayDrop> {
        self.geometry()?.one_way_drop.as_ref()
    }

    /// The numbers of the floor's cells that the seal of a doorway fills.
    pub(crate) fn filled_by(&self, doorway: usize) -> &[usize] {
        &self.fills[doorway]
    }

    /// For each cell of the floor, whether a seal fills it while the doorways in `open` are in use.
    pub(crate) fn filled(&self, open: u64) -> Vec<bool> {
        let mut filled = vec![false; self.floor.cells().len()];
        let sealed = (0..self.fills.len()).filter(|doorway| open >> doorway & 1 == 0);
        for &number in sealed.flat_map(|doorway| &self.fills[doorway]) {
            filled[number] = true;
        }
        filled
    }

    /// The first doorway in `open` that the first of them cannot reach, with the others sealed.
    pub(crate) fn cut_off(&self, open: u64) -> Option<usize> {
        let mut doorways = (0..self.doorways.len()).filter(|doorway| open >> doorway & 1 == 1);
        let threshold = |doorway: usize| {
            let cells = self.doorways[doorway].threshold();
            cells.map(|cell| self.floor.number(cell))
        };
        let is_spare = |doorway: usize| open >> doorway & 1 == 0;
        let is_whole = (0..self.fills.len()).all(|n| !is_spare(n) || self.fills[n].is_empty());
        if is_whole {
            // The floor is all in one piece.
            return doorways.find(|&doorway| threshold(doorway).any(|number| number.is_none()));
        }
        let filled = self.filled(open);
        let mut is_reached = vec![false; filled.len()];
        let mut pending: Vec<usize> = threshold(doorways.clone().next()?).flatten().collect();
        while let Some(from) = pending.pop() {
            if !filled[from] && !std::mem::replace(&mut is_reached[from], true) {
                pending.extend(self.floor.neighbours(from).into_iter().flatten());
            }
        }
        let is_lost = |number: Option<usize>| number.is_none_or(|number| !is_reached[number]);
        doorways.find(|&doorway| match self.source {
            Source::Roles(_) | Source::Plan => threshold(doorway).any(is_lost),
            // Its threshold may be wider than its real opening.
            Source::Geometry(_) => threshold(doorway).all(is_lost),
        })
    }

    /// The numbers of the floor's cells in which an object would stand in a doorway. The middle of
    /// a very large cell is far enough from it.
    pub(crate) fn in_doorway(&self, doorway: usize) -> impl Iterator<Item = usize> {
        let (own, middle) = (&self.doorways[doorway], self.portals[doorway].middle);
        let axis = if own.side.step().x == 0 { 2 } else { 0 };
        let is_near = move |&number: &usize| {
            own.thickness > 1 || (self.floor.point(number)[axis] - middle[axis]).abs() < DOORSTEP
        };
        let cells = own
            .region()
            .cells()
            .filter_map(|cell| self.floor.number(cell));
        cells.filter(move |number| self.geometry().is_none() || is_near(number))
    }

    /// Whether a saved spawn may be in this cell. A prop may have come to stand there since.
    pub(crate) fn may_hold_spawn(&self, cell: Cell) -> bool {
        let is_inside = || self.regions.iter().any(|region| region.contains(cell));
        self.floor.number(cell).is_some() || (self.geometry().is_some() && is_inside())
    }

    /// Each doorway's real opening.
    #[doc(hidden)]
    pub fn portals(&self) -> &[Portal] {
        &self.portals
    }

    /// What was found in the room's collision, unless it was read from the roles of its items.
    #[doc(hidden)]
    pub fn geometry(&self) -> Option<&RoomGeometry> {
        match &self.source {
            Source::Roles(_) | Source::Plan => None,
            Source::Geometry(geometry) => Some(geometry),
        }
    }

    /// The doorways that the room may be entered by.
    pub(crate) fn ways_in(&self) -> impl Iterator<Item = usize> + Clone {
        let only = self.entrance();
        self.inner_doorways()
            .filter(move |&doorway| only.is_none_or(|only| only == doorway))
    }

    /// Whether the search may choose the room in this role.
    pub(crate) fn serves_as(&self, role: RoomRole) -> bool {
        self.spec.role == role && self.spec.weight > 0.0
    }

    pub fn floor(&self) -> &Floor {
        &self.floor
    }

    /// The cells that the room takes up, its inner air included, as boxes that do not overlap.
    pub fn regions(&self) -> &[Region] {
        &self.regions
    }

    pub(crate) fn open_edges(&self) -> &[(Cell, Side)] {
        &self.open_edges
    }

    pub(crate) fn lowest_floor(&self) -> i32 {
        self.floor
            .cells()
            .iter()
            .map(|cell| cell.y)
            .min()
            .unwrap_or(0)
    }

    pub(crate) fn drops(&self) -> &[Cell] {
        &self.drops
    }

    /// The room's tiles in its own coordinates, with doorway `n` open if bit `n` of `open` is set
    /// and sealed if not. A seal for which no layer has space is in a layer past the room's own.
    pub fn tiles(&self, open: u64) -> impl Iterator<Item = Tile> + '_ {
        let tiles = match &self.source {
            Source::Roles(sealing) => sealing.tiles(&self.spec, &self.doorways, open),
            Source::Geometry(geometry) => geometry.tiles(open, &[]).collect(),
            Source::Plan => Vec::new(),
        };
        tiles.into_iter()
    }
}
