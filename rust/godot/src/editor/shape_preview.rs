//! Rooms of a style's shape grammar, for its inspector to draw.

use std::collections::BTreeSet;

use godot::prelude::*;
use undercroft::style::shapes::Pieces;

use crate::common::convert::{to_packed, to_vector};
use crate::style::{RoomStyle, ShapeFile};

#[godot_api(secondary)]
impl RoomStyle {
    /// For the editor. Returns the `rooms` that a symbol gets for `count` seeds, each with its
    /// `name`, `plan` and `doorways`, and the grammar's `symbols` and `warnings`. If the grammar is
    /// wrong, it returns only the `error`.
    #[func(rename = _preview_shapes)]
    fn preview_shapes(&self, symbol: GString, first_seed: i64, count: u8) -> VarDictionary {
        let file = match ShapeFile::read(self.shapes.as_ref()) {
            Ok(file) => file,
            Err(error) => return vdict! { "error" => error.as_str() },
        };
        // Shapes can be written before there are pieces.
        let all = Pieces {
            has_stairs: true,
            has_railings: true,
        };
        let pieces = self.pack(None).map_or(all, |pack| pack.pieces());
        let seeds = (0..count).map(|step| first_seed.wrapping_add(step.into()));
        let grown = seeds.filter_map(|seed| file.shapes.sample(&symbol.to_string(), pieces, seed));
        let rooms = grown.map(|room| {
            let doorways = room.plan.doorways().iter().map(|&(cell, side)| {
                let way = to_vector(cell * 2 + side.step()).to_vector3() / 2.0;
                Vector2::new(way.x, way.z)
            });
            vdict! {
                "name" => room.name.as_str(),
                "plan" => &to_packed(room.plan.rows()),
                "doorways" => &doorways.collect::<PackedVector2Array>(),
            }
        });
        vdict! {
            "rooms" => &rooms.collect::<Array<VarDictionary>>(),
            "symbols" => &to_packed(BTreeSet::from_iter(file.shapes.symbols())),
            "warnings" => &to_packed(&file.warnings),
        }
    }
}
