//! Makes the navigation mesh of a whole level.
//!
//! 1. Each room is sampled in the same way as when it was read. Each sample is the middle of a
//!    square. A room that was read from item roles first gets its collision from `solids`.
//! 2. `room_mesh` keeps the squares on which the agent fits, and `rects` merges them into
//!    rectangles. The result is cached for each room and set of open doorways.
//! 3. `stitch` gives each rectangle a vertex wherever the corner of another touches it.
//!
//! All vertices lie on one lattice. So edges meet exactly, and Godot does not have to guess which
//! belong together.

mod rects;
mod room_mesh;
mod solids;
mod stitch;

use std::fmt;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::Cell;
use crate::layout::{Kit, Layout, Room, RoomId, SpaceError, SpaceErrorKind, TemplateId};
use crate::region::Region;
use crate::room::{Body, Field, Lattice, Purpose, Solid, Template};
use rects::HEIGHT_PARTS;
use room_mesh::RoomMesh;
use stitch::Corners;

pub use solids::{Hull, Solids};

/// Godot merges vertices that are nearer to each other than this.
const LEAST_SQUARE: f32 = 0.25;
/// An agent may be this many cells wide or tall.
const MOST_CELLS: f32 = 16.0;
/// Past this many, the kept room meshes are forgotten.
const MOST_KEPT: usize = 4096;

/// The body that must fit, in the units of the cell size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Agent {
    pub radius: f32,
    pub height: f32,
}

/// Convex polygons, clockwise from above. The origin is the middle of the floor of cell (0, 0, 0).
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct NavigationMesh {
    pub vertices: Vec<[f32; 3]>,
    pub polygons: Vec<Vec<u32>>,
    /// Each door that the agent cannot get through, with the remedy.
    pub warnings: Vec<String>,
    /// For each of the layout's doors, the positions of the polygons without which it is shut.
    pub doors: Vec<Vec<usize>>,
}

type RoomMeshes = FxHashMap<(TemplateId, u64), Arc<RoomMesh>>;

/// Makes the navigation meshes of one kit's levels.
pub struct Navigator {
    kit: Arc<Kit>,
    solids: Vec<Solids>,
    agent: Agent,
    lattice: Lattice,
    /// For each of the kit's rooms, once it has been met.
    fields: Vec<OnceLock<Field>>,
    room_meshes: Mutex<RoomMeshes>,
}

impl fmt::Debug for Navigator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Navigator")
            .field("agent", &self.agent)
            .finish_non_exhaustive()
    }
}

impl Navigator {
    /// `solids` are those of each of the kit's rooms. A room without keeps clear of walls alone. A
    /// room that was read from its collision needs none.
    pub fn new(kit: Arc<Kit>, mut solids: Vec<Solids>, agent: Agent) -> Result<Self, SpaceError> {
        let cell = kit.templates()[0].spec().cell_size;
        let sizes = [
            ("agent_radius", agent.radius, cell[0].min(cell[2]) / 2.0),
            ("agent_height", agent.height, cell[1]),
        ];
        for (name, value, unit) in sizes {
            let most = unit * MOST_CELLS;
            if !(value > 0.0 && value <= most) {
                let message =
                    format!("{name} is {value}. Set it to a number above 0 and at most {most}.");
                return Err(SpaceError::new(
                    SpaceErrorKind::InvalidSetting,
                    format!("bad {name}"),
                    message,
                ));
            }
        }
        solids.resize_with(kit.templates().len(), Solids::default);
        let area = |room: &Arc<Template>| {
            let regions = room.regions().iter().copied();
            let size = regions
                .reduce(Region::merged)
                .map(|all| all.size())
                .unwrap_or_default();
            size.x as f32 * cell[0] * size.z as f32 * cell[2]
        };
        let largest = kit.templates().iter().map(area).fold(0.0, f32::max);
        Ok(Self {
            lattice: Lattice::new(cell, LEAST_SQUARE.max(agent.radius / 4.0), largest),
            fields: solids.iter().map(|_| OnceLock::new()).collect(),
            room_meshes: Mutex::default(),
            kit,
            solids,
            agent,
        })
    }

    pub fn agent(&self) -> Agent {
        self.agent
    }

    /// The mesh of a layout of this kit. It leads through locks as through any door.
    pub fn mesh(&self, layout: &Layout) -> NavigationMesh {
        let room_meshes = self.room_meshes(layout);
        let mut rectangles = Vec::new();
        let mut last_rows = FxHashMap::<(RoomId, usize), Vec<usize>>::default();
        for (id, (room, room_mesh)) in layout.rooms().iter().zip(&room_meshes).enumerate() {
            for rect in &room_mesh.rects {
                if let Some(doorway) = rect.doorway {
                    last_rows
                        .entry((RoomId(id), doorway.into()))
                        .or_default()
                        .push(rectangles.len());
                }
                rectangles.push(rect.corners.map(|corner| self.place(corner, room)));
            }
        }
        let corners = Corners::new(
            &rectangles,
            (0.45 * self.agent.height * HEIGHT_PARTS) as i32,
        );
        let polygons: Vec<Vec<u32>> = rectangles.iter().map(|it| corners.polygon(it)).collect();

        let (mut doors, mut cut) = (Vec::new(), Vec::new());
        for door in layout.doors() {
            let ends = [0, 1].map(|end| (door.rooms[end], door.doorways[end]));
            let [near, far] = ends.map(|end| last_rows.remove(&end).unwrap_or_default());
            let meet = |a: usize, b: usize| {
                polygons[a]
                    .iter()
                    .filter(|it| polygons[b].contains(it))
                    .count()
                    > 1
            };
            let is_joined =
                |&(room, doorway): &(RoomId, usize)| room_meshes[room.0].joined >> doorway & 1 == 1;
            if !(ends.iter().all(is_joined)
                && near.iter().any(|&a| far.iter().any(|&b| meet(a, b))))
            {
                cut.push(door.rooms);
            }
            doors.push([near, far].concat());
        }
        let [across, down] = self.lattice.steps().map(|step| step / 2.0);
        let position = |at: &Cell| {
            [
                at.x as f32 * across,
                at.y as f32 / HEIGHT_PARTS,
                at.z as f32 * down,
            ]
        };
        NavigationMesh {
            vertices: corners.vertices.iter().map(position).collect(),
            warnings: self.warnings(layout, cut),
            polygons,
            doors,
        }
    }

    /// Where the corner of one of a room's rectangles lies in the level.
    fn place(&self, corner: Cell, room: &Room) -> Cell {
        let [x, z] = self.lattice.middle_of(room.cell);
        let height = room.cell.y as f32 * self.lattice.cell[1] * HEIGHT_PARTS;
        Cell::new(2 * x, height.round() as i32, 2 * z) + corner.turned(room.turns)
    }

    fn field(&self, id: TemplateId) -> &Field {
        let room = self.kit.template(id);
        let Agent { radius, height } = self.agent;
        let sample = |solid, body| {
            Field::new(
                solid,
                self.lattice,
                Body {
                    radius,
                    height,
                    ..body
                },
                Purpose::Navigation,
            )
        };
        self.fields[id.0].get_or_init(|| match room.geometry() {
            Some(geometry) => sample(geometry.solid(room), geometry.body()).avoiding(geometry),
            None => {
                let pieces = self.solids[id.0].pieces(room);
                let solid = Solid {
                    pieces: &pieces,
                    origin: [0.0; 3],
                    doorways: room.doorways(),
                    portals: room.portals(),
                    links: &[],
                };
                // Its roles have said what can be climbed.
                let body = Body {
                    radius,
                    height,
                    max_climb: height / 6.0,
                    max_slope: 85.0,
                    ..Body::default()
                };
                Field::new(solid, self.lattice, body, Purpose::Navigation)
            }
        })
    }

    /// The mesh of each room of a layout.
    fn room_meshes(&self, layout: &Layout) -> Vec<Arc<RoomMesh>> {
        let key = |(id, room): (usize, &Room)| (room.template, layout.open_doorways(RoomId(id)));
        let keys: Vec<(TemplateId, u64)> = layout.rooms().iter().enumerate().map(key).collect();
        let lock = || {
            self.room_meshes
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        // Not held while workers run, since one of them may take up another mesh meanwhile.
        let mut kept = std::mem::take(&mut *lock());
        if kept.len() > MOST_KEPT {
            kept.clear();
        }
        let mut missing: Vec<_> = keys
            .iter()
            .copied()
            .filter(|key| !kept.contains_key(key))
            .collect();
        missing.sort_unstable();
        missing.dedup();
        let clear = |&(id, open): &(TemplateId, u64)| {
            ((id, open), Arc::new(RoomMesh::new(self.field(id), open)))
        };
        let of_one_room = missing.par_chunk_by(|a, b| a.0 == b.0);
        kept.extend(
            of_one_room
                .flat_map_iter(|keys| keys.iter().map(clear))
                .collect::<Vec<_>>(),
        );
        let room_meshes = keys.iter().map(|key| Arc::clone(&kept[key])).collect();
        *lock() = kept;
        room_meshes
    }

    fn warnings(&self, layout: &Layout, cut: Vec<[RoomId; 2]>) -> Vec<String> {
        let name = |room: RoomId| &self.kit.template(layout.room(room).template).spec().name;
        let Agent { radius, height } = self.agent;
        let mut cut = cut.into_iter();
        let describe = |[a, b]: [RoomId; 2]| {
            format!(
                "The navigation mesh does not lead from room {} (\"{}\") to room {} (\"{}\"): an \
                 agent of radius {radius} and height {height} does not fit. Lower agent_radius or \
                 agent_height, or move what is in the way.",
                a.0,
                name(a),
                b.0,
                name(b)
            )
        };
        let mut warnings: Vec<String> = cut.by_ref().take(3).map(describe).collect();
        match cut.count() {
            0 => {}
            more => warnings.push(format!("The navigation mesh is cut at {more} more doors.")),
        }
        warnings
    }
}
