//! Converting between Godot's 2D values and those of the core crate.

use godot::prelude::*;
use undercroft::side_view::{Point, Rect};

pub fn to_point(cell: Vector2i) -> Point {
    Point::new(cell.x, cell.y)
}

pub fn to_vector(point: Point) -> Vector2i {
    Vector2i::new(point.x, point.y)
}

pub fn to_rect2i(rect: Rect) -> Rect2i {
    Rect2i::new(to_vector(rect.cell), to_vector(rect.size))
}
