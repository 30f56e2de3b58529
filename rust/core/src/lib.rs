//! Undercroft's level generation. This crate does not depend on Godot.
//!
//! | module | job |
//! | --- | --- |
//! | [`mission`] | Stage 1: a grammar makes a graph of what the player must do. |
//! | [`room`] | Reads and checks the rooms that a designer made. |
//! | [`layout`] | Stage 2: places rooms and corridors for a mission. |
//! | [`encounter`] | Stage 3: decides what stands in each room. |
//! | [`level`] | Holds the result, for queries, saving and navigation. |
//! | [`survey`] | Runs the stages for many seeds. |
//! | [`side_view`] | Two separate generators for platformers. |
//!
//! [`space`] and [`evolve`] are older names for `layout` and `encounter`.
//!
//! # From a grammar to a level
//!
//! ```
//! use std::sync::Arc;
//!
//! use undercroft::encounter::Evolver;
//! use undercroft::layout::{Kit, Settings};
//! use undercroft::level::Level;
//! use undercroft::mission::Grammar;
//! use undercroft::room::{Item, ItemRole, MarkerSpec, RoomSpec, Template, Tile};
//! use undercroft::{Cell, Side};
//!
//! // One room of 7 x 7 cells, with blocks around its edge and a doorway on each side.
//! let mut room = RoomSpec::new("hall");
//! room.symbols = vec!["entrance".into(), "goal".into()];
//! room.layers = vec!["Floor".into(), "Walls".into()];
//! for role in [ItemRole::Floor, ItemRole::Block] {
//!     room.items.push(Item { name: role.name().into(), role, side: Side::North });
//! }
//! for cell in (-3..=3).flat_map(|x| (-3..=3).map(move |z| Cell::new(x, 0, z))) {
//!     let floor = Tile { layer: 0, item: 0, cell, orientation: Default::default() };
//!     room.tiles.push(floor);
//!     if cell.x.abs() == 3 || cell.z.abs() == 3 {
//!         room.tiles.push(Tile { layer: 1, item: 1, ..floor });
//!     }
//! }
//! for side in Side::ALL {
//!     room.markers.push(MarkerSpec {
//!         name: format!("{side:?}"),
//!         cell: side.step() * 3,
//!         side,
//!         is_entrance: false,
//!         kind: String::new(),
//!         size: [1, 1, 1],
//!         seal_item: String::new(),
//!     });
//! }
//! let kit = Arc::new(Kit::new(vec![Arc::new(Template::new(room)?)])?);
//!
//! let grammar = Grammar::parse(r#"{
//!     "start": "Start",
//!     "symbols": {"Start": {"terminal": false}, "entrance": {}, "goal": {}},
//!     "rules": [{"left": "1:Start", "right": "1:entrance => 2:goal"}]
//! }"#)?;
//!
//! let seed = 7;
//! let mission = grammar.derive(seed)?;
//! let layout = kit.lay_out(&mission, &Settings::default(), seed)?;
//! let evolved = Evolver::default().evolve(&kit, &layout, seed)?;
//! let mut level = Level::new(kit, layout, seed);
//! level.set_spawns(evolved.spawns);
//!
//! assert_eq!(level.solution_route().len(), 2);
//! assert!(level.spawns().iter().any(|spawn| spawn.kind == "goal"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cell_map;
pub mod encounter;
pub mod evolve;
mod grid;
mod json;
pub mod layout;
pub mod level;
pub mod mission;
#[doc(hidden)]
pub mod names;
mod random;
mod region;
mod registers;
pub mod room;
mod saved_scenes;
mod saved_text;
pub mod side_view;
pub mod space;
#[doc(hidden)]
pub mod style;
pub mod survey;
mod text;

pub use grid::{Cell, Side, Turns};
pub use registers::{RegisterError, Registers};
pub use saved_text::Unreadable;
pub use text::{TextError, decode_text};
