//! From a plan to pieces.
//!
//! `module` chooses the cell. Then the pieces are cut and bent, once, into items that each fit one
//! place in a cell: see `walls`, `doorways`, `floors` and `posts`. `paint` fills a plan with them.
//!
//! Every item stays within its room. A room builds only its own half of a thick wall, so two rooms
//! that meet show one whole wall, and have no piece in common.

mod doorways;
mod floors;
mod item;
mod module;
mod paint;
mod posts;
mod walls;

use rustc_hash::FxHashMap;

pub use doorways::DoorLooks;
pub use item::{Item, Solid};
pub use paint::{Painting, PlacedAnchor};

use super::mesh::{Anchor, Mesh, X};
use super::pieces::{Piece, Role, middle};
use crate::room::geometry::{Placement, Point};
use item::Key;
use module::Module;

/// What a style's rooms can have, and on which grid.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Abilities {
    /// Its height is one step of a plan's heights, which is what one flight of stairs climbs.
    pub cell_size: [f32; 3],
    /// A wall is this many cells tall.
    pub wall_steps: u32,
    pub has_stairs: bool,
    /// Without pieces for them, pillars are made of wall.
    pub has_pillars: bool,
    pub has_railings: bool,
    pub has_ceilings: bool,
}

/// The items of one style.
pub struct Tileset {
    pub abilities: Abilities,
    pub items: Vec<Item>,
    pub doors: DoorLooks,
    /// Each with its remedy.
    pub warnings: Vec<String>,
    /// The items that can stand in a place, the plain one first.
    by_key: FxHashMap<Key, Vec<usize>>,
    /// The name of the plain doorway, if it is a piece.
    doorway: Option<String>,
    /// The width of a corridor between its walls.
    passage: f32,
}

/// The pieces and their grid, while items are made of them.
struct Workshop<'a> {
    pieces: &'a [Piece],
    module: Module,
}

impl Workshop<'_> {
    fn of(&self, role: Role) -> impl Iterator<Item = &Piece> {
        self.pieces.iter().filter(move |it| it.role == role)
    }

    fn half(&self) -> f32 {
        self.module.cell / 2.0
    }

    fn across(&self) -> [f32; 2] {
        [-self.half(), self.half()]
    }
}

/// What goes into an item for a piece: its mesh, the place of its nodes, or both.
fn look(piece: &Piece) -> Mesh {
    let anchor = piece.anchor.map(|piece| Anchor {
        piece,
        placement: Placement::shifted([0.0; 3]),
        middle: [0.0; 3],
    });
    let mut nodes = piece.turned(Mesh {
        anchors: anchor.into_iter().collect(),
        ..Mesh::default()
    });
    for anchor in &mut nodes.anchors {
        anchor.middle = piece.measure.body.map(middle);
    }
    match piece.is_scripted {
        true => nodes,
        false => nodes.with(&piece.mesh(false)),
    }
}

/// How many pieces of a length fill a span best.
fn count(span: f32, piece: f32) -> u32 {
    (span / piece).round().max(1.0) as u32
}

impl Tileset {
    /// With no `cell_size`, it is measured from the pieces.
    pub fn new(pieces: &[Piece], cell_size: Option<Point>) -> Result<Self, String> {
        let mut warnings = Vec::new();
        let module = Module::new(pieces, cell_size, &mut warnings)?;
        let shop = Workshop { pieces, module };
        let has = |role| shop.of(role).next().is_some();
        if module.step > module.cell && has(Role::Stairs) {
            warnings.push(
                "its stairs are not used, since its cells are taller than they are wide. Lower \
                 the y of cell_size"
                    .to_owned(),
            );
        }
        let (doorways, doors) = shop.doorways(&mut warnings);
        let groups = [
            shop.floors(),
            shop.walls(),
            doorways,
            shop.stairs(),
            shop.railings(),
            shop.pillars(),
            shop.corners(doors.opening[X]),
            shop.ceilings(),
        ];
        let items: Vec<Item> = groups.into_iter().flatten().collect();
        let mut by_key = FxHashMap::<Key, Vec<usize>>::default();
        for (number, item) in items.iter().enumerate() {
            by_key.entry(item.key).or_default().push(number);
        }
        Ok(Self {
            abilities: Abilities {
                cell_size: [module.cell, module.step, module.cell],
                wall_steps: module.wall_steps,
                has_stairs: module.step <= module.cell,
                has_pillars: has(Role::Pillar),
                has_railings: has(Role::Railing),
                has_ceilings: has(Role::Ceiling),
            },
            doorway: shop.of(Role::Doorway).next().map(|it| it.name.clone()),
            passage: module.cell - 2.0 * module.thickness,
            items,
            doors,
            warnings,
            by_key,
        })
    }

    /// Refuses an agent that cannot pass the doorways or the corridors.
    pub fn check_agent(&self, radius: f32, height: f32) -> Result<(), String> {
        let [width, headroom] = self.doors.opening;
        let width = width.min(self.passage);
        if width >= 2.0 * radius + 0.05 && headroom >= height + 0.02 {
            return Ok(());
        }
        let (doorway, remedy) = match &self.doorway {
            Some(name) => (format!("the doorway \"{name}\""), "piece_scale"),
            None => ("a doorway".to_owned(), "cell_size"),
        };
        Err(format!(
            "the way through {doorway} is {width:.2} m wide and {headroom:.2} m high, which is too \
             small for the agent. Lower SpaceBuilder.agent_radius ({radius} m) and agent_height \
             ({height} m), or raise the style's {remedy}"
        ))
    }
}
