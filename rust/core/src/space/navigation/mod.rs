//! A navigation mesh for a whole level.
//!
//! Each cell is cut into squares. The `clearing` of a room is the squares on which an agent fits,
//! merged into rectangles, and it is kept for each room and set of open doorways. To `stitch` them,
//! every rectangle gets a vertex wherever another's corner touches it. All vertices lie on one
//! lattice, so edges meet exactly and no engine has to guess which belong together.

mod clearing;
mod lattice;
mod solids;
mod stitch;

use std::sync::{Arc, Mutex, PoisonError};

use lattice::{Lattice, Patch};
use rustc_hash::FxHashMap;
pub use solids::{Hull, Solids};

use super::{Kit, Layout, RoomId, SpaceError, TemplateId};

/// An agent may be this many cells wide or tall.
const MOST_CELLS: f32 = 16.0;
/// Past this many, the kept clearings are forgotten.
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
}

type Clearings = FxHashMap<(TemplateId, u64), Arc<[Patch]>>;

/// Makes the navigation meshes of one kit's levels.
#[derive(Debug)]
pub struct Navigator {
    kit: Arc<Kit>,
    solids: Vec<Solids>,
    agent: Agent,
    lattice: Lattice,
    clearings: Mutex<Clearings>,
}

impl Navigator {
    /// `solids` are those of each of the kit's rooms. A room without keeps clear of walls alone.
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
                return Err(SpaceError::new(format!("bad {name}"), message));
            }
        }
        solids.resize_with(kit.templates().len(), Solids::default);
        Ok(Self {
            lattice: Lattice::new(cell),
            clearings: Mutex::default(),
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
        let mut patches = Vec::new();
        for (id, room) in (0..).map(RoomId).zip(layout.rooms()) {
            let clearing = self.clearing(room.template, layout.open_doorways(id));
            let placed = |&patch: &Patch| (id, self.lattice.place(patch, room));
            patches.extend(clearing.iter().map(placed));
        }
        let stitched = stitch::stitch(&patches, layout.rooms().len());
        let points = stitched.vertices.iter();
        NavigationMesh {
            vertices: points.map(|&point| self.lattice.position(point)).collect(),
            warnings: self.warnings(layout, &stitched.part_of_room),
            polygons: stitched.polygons,
        }
    }

    fn clearing(&self, template: TemplateId, open: u64) -> Arc<[Patch]> {
        let mut kept = (self.clearings.lock()).unwrap_or_else(PoisonError::into_inner);
        if kept.len() > MOST_KEPT {
            kept.clear();
        }
        let clear = || {
            let (room, solids) = (self.kit.template(template), &self.solids[template.0]);
            clearing::of(room, open, solids, self.agent, self.lattice).into()
        };
        Arc::clone(kept.entry((template, open)).or_insert_with(clear))
    }

    fn warnings(&self, layout: &Layout, part_of_room: &[Option<usize>]) -> Vec<String> {
        let name = |room: RoomId| &self.kit.template(layout.room(room).template).spec().name;
        let Agent { radius, height } = self.agent;
        let mut cut = (layout.doors().iter().map(|door| door.rooms))
            .filter(|[a, b]| part_of_room[a.0].is_none() || part_of_room[a.0] != part_of_room[b.0]);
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
