//! The rooms and doors that are placed so far, the space that they take, and undo.

use rustc_hash::FxHashMap;

use super::leaks::LeakIndex;
use crate::Cell;
use crate::layout::kit::{Kit, Pose, ThemeId};
use crate::layout::parts::{Door, DoorNode, Reserved, Room, RoomId};
use crate::layout::plan::{ChainPassage, PlanNodeId};
use crate::layout::settings::Settings;
use crate::mission::NodeId;
use crate::region::Region;

/// Occupied space is indexed by columns of 16 x 16 cells.
const COLUMN_BITS: i32 = 4;

/// What the search remembers of a placed room.
#[derive(Clone, Copy)]
pub(super) struct RoomInfo {
    /// Its place in the plan, if it lies on a cycle.
    pub plan_node: Option<PlanNodeId>,
    /// The number of the move that placed it.
    pub origin: usize,
    pub theme: ThemeId,
}

/// Why a room cannot stand at a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Refusal {
    Rooms,
    Bounds,
    Storeys,
    Turn,
}

/// A state of the board to go back to.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    rooms: usize,
    doors: usize,
    door_nodes: usize,
    reserved: usize,
    taken: usize,
    storeys: usize,
    sum: [i64; 2],
}

pub(super) struct Board<'k> {
    kit: &'k Kit,
    pub limits: Region,
    max_storeys: usize,
    pub rooms: Vec<Room>,
    pub room_info: Vec<RoomInfo>,
    /// For each room, a bit for each doorway that has a door.
    pub open: Vec<u64>,
    /// The number of the current move.
    pub move_number: usize,
    pub doors: Vec<Door>,
    pub door_nodes: Vec<DoorNode>,
    pub reserved: Vec<Reserved>,
    /// How often each template is placed.
    pub uses: Vec<u32>,
    taken: Vec<Region>,
    /// A box around all space that was ever occupied. A query does not need to look outside it.
    extent: Option<Region>,
    columns: FxHashMap<(i32, i32), Vec<Region>>,
    leaks: LeakIndex,
    storeys: Vec<i32>,
    /// The sums of the rooms' X and Z.
    sum: [i64; 2],
}

fn columns(Region { min, max }: Region) -> impl Iterator<Item = (i32, i32)> {
    (min.z >> COLUMN_BITS..=max.z >> COLUMN_BITS)
        .flat_map(move |z| (min.x >> COLUMN_BITS..=max.x >> COLUMN_BITS).map(move |x| (x, z)))
}

impl<'k> Board<'k> {
    pub fn new(kit: &'k Kit, settings: &Settings) -> Self {
        Self {
            kit,
            limits: settings.limits(),
            max_storeys: settings.max_storeys as usize,
            rooms: Vec::new(),
            room_info: Vec::new(),
            open: Vec::new(),
            move_number: 0,
            door_nodes: Vec::new(),
            doors: Vec::new(),
            reserved: Vec::new(),
            uses: vec![0; kit.templates().len()],
            taken: Vec::new(),
            extent: None,
            columns: FxHashMap::default(),
            leaks: LeakIndex::new(kit),
            storeys: Vec::new(),
            sum: [0; 2],
        }
    }

    pub fn pose(&self, id: RoomId) -> Pose<'k> {
        let room = &self.rooms[id.0];
        self.kit.joins.pose(room.template, room.cell, room.turns)
    }

    /// The mean position of the rooms, at the height of the first.
    pub fn middle(&self) -> Cell {
        let [x, z] = self
            .sum
            .map(|sum| (sum / (self.rooms.len() as i64).max(1)) as i32);
        Cell::new(x, self.rooms.first().map_or(0, |room| room.cell.y), z)
    }

    /// All taken space that meets `region`, some of it more than once.
    pub fn taken_in(&self, region: Region) -> impl Iterator<Item = Region> {
        let within = self.extent.filter(|extent| extent.meets(region));
        within
            .into_iter()
            .flat_map(move |extent| columns(region.clipped(extent)))
            .filter_map(|column| self.columns.get(&column))
            .flatten()
            .copied()
            .filter(move |taken| taken.meets(region))
    }

    pub fn admits(&self, pose: Pose) -> Result<(), Refusal> {
        if !self.limits.holds(pose.bounds()) {
            return Err(Refusal::Bounds);
        }
        if !pose.shape.is_allowed {
            return Err(Refusal::Turn);
        }
        let mut outside_spaces = pose.outside_spaces(self.kit.joins.span);
        if outside_spaces.any(|space| self.taken_in(space).next().is_some()) {
            return Err(Refusal::Rooms);
        }
        if self.taken_in(pose.extent()).any(|taken| pose.meets(taken)) || !self.leaks.admits(pose) {
            return Err(Refusal::Rooms);
        }
        Ok(())
    }

    /// Whether doors at all these heights keep within the storey limit.
    pub fn admits_heights(&self, heights: impl IntoIterator<Item = i32>) -> bool {
        if self.max_storeys == 0 {
            return true;
        }
        let mut new = Vec::new();
        for height in heights {
            if !self.storeys.contains(&height) && !new.contains(&height) {
                new.push(height);
            }
        }
        new.is_empty() || self.storeys.len() + new.len() <= self.max_storeys
    }

    /// Counts a door at this height, present or to come.
    pub fn add_height(&mut self, height: i32) {
        if self.max_storeys > 0 && !self.storeys.contains(&height) {
            self.storeys.push(height);
        }
    }

    pub fn take(&mut self, region: Region) {
        self.taken.push(region);
        self.extent = Some(self.extent.map_or(region, |extent| extent.merged(region)));
        for column in columns(region) {
            self.columns.entry(column).or_default().push(region);
        }
    }

    pub fn add_room(
        &mut self,
        pose: Pose,
        (node, theme): (Option<NodeId>, ThemeId),
        entrance: Option<usize>,
    ) -> RoomId {
        let outside_spaces = pose.outside_spaces(self.kit.joins.span);
        pose.regions()
            .chain(outside_spaces)
            .for_each(|region| self.take(region));
        self.leaks.add(pose);
        self.uses[pose.shape.template.0] += 1;
        let middle = pose.bounds().middle();
        self.sum = [
            self.sum[0] + i64::from(middle.x),
            self.sum[1] + i64::from(middle.z),
        ];
        self.open.push(0);
        self.room_info.push(RoomInfo {
            plan_node: None,
            origin: self.move_number,
            theme,
        });
        self.rooms.push(Room {
            node,
            template: pose.shape.template,
            cell: pose.cell,
            turns: pose.shape.turns,
            entrance,
        });
        RoomId(self.rooms.len() - 1)
    }

    pub fn add_door(&mut self, from: (RoomId, usize), to: (RoomId, usize)) {
        self.add_height(self.pose(from.0).socket(from.1).cell.y);
        for (room, doorway) in [from, to] {
            self.open[room.0] |= 1 << doorway;
        }
        self.doors.push(Door {
            rooms: [from.0, to.0],
            doorways: [from.1, to.1],
        });
    }

    /// Finishes the passage between `ends`, whose doors start at position `first`. It sorts and
    /// turns those doors to follow the passage, sets the entrance of each room on the way, and puts
    /// the passage's door node in the first door.
    pub fn finish_passage(&mut self, first: usize, ends: [RoomId; 2], passage: ChainPassage) {
        let mut at = ends[passage.from];
        for index in first..self.doors.len() {
            let later = &mut self.doors[index..];
            let next = later.iter().position(|door| door.rooms.contains(&at));
            later.swap(0, next.unwrap_or(0));
            let door = &mut later[0];
            if door.rooms[0] != at {
                door.rooms.reverse();
                door.doorways.reverse();
            }
            at = door.rooms[1];
            for (side, end) in [passage.from, 1 - passage.from].into_iter().enumerate() {
                let room = door.rooms[side];
                let is_corridor = side == 1 && room != ends[end];
                if is_corridor || (room == ends[end] && passage.is_entrance[end]) {
                    self.rooms[room.0].entrance = Some(door.doorways[side]);
                }
            }
        }
        let door_node = passage.door.map(|node| DoorNode { node, door: first });
        self.door_nodes.extend(door_node);
    }

    /// The room of a plan node on a cycle, which must be placed.
    pub fn room_of(&self, plan_node: PlanNodeId) -> RoomId {
        RoomId(
            self.room_info
                .iter()
                .rposition(|it| it.plan_node == Some(plan_node))
                .unwrap_or(0),
        )
    }

    /// A room's doorways that have no door.
    pub fn spare(&self, room: RoomId) -> impl Iterator<Item = usize> + Clone + use<> {
        self.pose(room).spare(self.open[room.0])
    }

    pub fn is_within_storeys(&self) -> bool {
        self.storeys.len() <= self.max_storeys
    }

    /// The box around the space that was taken since `checkpoint`.
    pub fn bounds_since(&self, checkpoint: Checkpoint) -> Option<Region> {
        self.taken[checkpoint.taken..]
            .iter()
            .copied()
            .reduce(Region::merged)
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            rooms: self.rooms.len(),
            doors: self.doors.len(),
            door_nodes: self.door_nodes.len(),
            reserved: self.reserved.len(),
            taken: self.taken.len(),
            storeys: self.storeys.len(),
            sum: self.sum,
        }
    }

    pub fn go_back(&mut self, checkpoint: Checkpoint) {
        for id in (checkpoint.rooms..self.rooms.len()).map(RoomId) {
            let pose = self.pose(id);
            self.uses[pose.shape.template.0] -= 1;
            self.leaks.remove(pose);
        }
        for column in self.taken.drain(checkpoint.taken..).flat_map(columns) {
            self.columns.entry(column).or_default().pop();
        }
        self.rooms.truncate(checkpoint.rooms);
        self.room_info.truncate(checkpoint.rooms);
        for door in self.doors.drain(checkpoint.doors..) {
            for (room, doorway) in door.rooms.into_iter().zip(door.doorways) {
                self.open[room.0] &= !(1 << doorway);
            }
        }
        self.open.truncate(checkpoint.rooms);
        self.door_nodes.truncate(checkpoint.door_nodes);
        self.reserved.truncate(checkpoint.reserved);
        self.storeys.truncate(checkpoint.storeys);
        self.sum = checkpoint.sum;
    }
}
