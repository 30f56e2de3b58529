//! The platformer generators in Godot: scenes in, TileMapLayers and spawns out.

mod api;
mod build;
mod collision;
mod extender;
mod grower;
mod jump_model;
mod level;
mod markers;
mod names;
mod reader;
mod roots;
mod scene_kit;
mod spawn;
mod stage;
mod tile_set;

use godot::prelude::*;
use undercroft::side_view::{Point, Rect};

fn to_point(cell: Vector2i) -> Point {
    Point::new(cell.x, cell.y)
}

fn to_vector(point: Point) -> Vector2i {
    Vector2i::new(point.x, point.y)
}

fn to_rect2i(rect: Rect) -> Rect2i {
    Rect2i::new(to_vector(rect.cell), to_vector(rect.size))
}
