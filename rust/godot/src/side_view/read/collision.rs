//! Which cells a tile or a body fills, for the player.

use std::collections::BTreeMap;

use godot::classes::{
    CanvasItem, CollisionPolygon2D, CollisionShape2D, Geometry2D, RectangleShape2D, StaticBody2D,
};
use godot::prelude::*;
use undercroft::side_view::{Matter, Point};

/// A shape that reaches less than this share of a cell into another does not fill that one.
const SLACK: f32 = 0.125;
/// The furthest that a shape is followed, in cells.
const FAR: f32 = 1024.0;

/// The physics layers that stop the player.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct PhysicsMask {
    pub solid: u32,
    pub one_way: u32,
    /// The layers that may or may not stop the player. The player neither stands on them nor passes
    /// through them.
    pub unsure: u32,
}

impl PhysicsMask {
    /// The mask for a `JumpModel.collision_mask`. For 0, layer 1 stops the player, and the other
    /// layers are unsure.
    pub fn of(mask: u32) -> Self {
        let (sure, unsure) = if mask == 0 { (1, !1) } else { (mask, 0) };
        Self {
            solid: sure,
            one_way: sure,
            unsure,
        }
    }
}

/// The cells that some shapes fill. Cell (0, 0) spans the points from (0, 0) to (1, 1).
pub struct FilledCells {
    mask: PhysicsMask,
    sure: BTreeMap<Point, Matter>,
    unsure: Vec<Point>,
    /// The physics layers of the shapes that may or may not stop the player.
    pub unsure_layers: u32,
}

impl FilledCells {
    pub fn new(mask: PhysicsMask) -> Self {
        Self {
            mask,
            sure: BTreeMap::new(),
            unsure: Vec::new(),
            unsure_layers: 0,
        }
    }

    pub fn cells(mut self) -> BTreeMap<Point, Matter> {
        for cell in self.unsure {
            let matter = self.sure.entry(cell).or_default();
            if *matter != Matter::Solid {
                *matter = Matter::Hazard;
            }
        }
        self.sure
    }

    pub fn add_polygon(&mut self, points: &[Vector2], layers: u32, is_one_way: bool) {
        let sure = if is_one_way {
            self.mask.one_way
        } else {
            self.mask.solid
        };
        let mut cells = covered(points);
        if layers & self.mask.solid == 0 && !cells.is_empty() {
            self.unsure_layers |= layers & self.mask.unsure;
        }
        if layers & sure == 0 {
            let may_block = layers & self.mask.unsure != 0 && !is_one_way;
            return self.unsure.extend(cells.into_iter().filter(|_| may_block));
        }
        if is_one_way {
            let all = cells.clone();
            cells.retain(|it| all.binary_search(&Point::new(it.x, it.y - 1)).is_err());
        }
        let matter = if is_one_way {
            Matter::OneWay
        } else {
            Matter::Solid
        };
        for cell in cells {
            let own = self.sure.entry(cell).or_default();
            *own = matter.max(*own);
        }
    }

    /// Adds the static bodies at and under `node`, whose own space `to_cells` leads from. A body
    /// with a script may open or break, so it is left out.
    pub fn add_bodies(&mut self, node: &Gd<Node>, to_cells: Transform2D) {
        let is_static = node.get_class() == "StaticBody2D" && node.get_script().is_none();
        let body = node
            .clone()
            .try_cast::<StaticBody2D>()
            .ok()
            .filter(|_| is_static);
        for child in node.get_children().iter_shared() {
            let item = child.clone().try_cast::<CanvasItem>();
            let own = item.map_or(to_cells, |item| to_cells * item.get_transform());
            if let Some(body) = &body {
                self.add_shape(&child, own, body.get_collision_layer());
            }
            self.add_bodies(&child, own);
        }
    }

    fn add_shape(&mut self, node: &Gd<Node>, to_cells: Transform2D, layers: u32) {
        let placed = |points: &[Vector2]| Vec::from_iter(points.iter().map(|&it| to_cells * it));
        if let Ok(own) = node.clone().try_cast::<CollisionPolygon2D>()
            && !own.is_disabled()
        {
            let points = placed(own.get_polygon().as_slice());
            self.add_polygon(&points, layers, own.is_one_way_collision_enabled());
        } else if let Ok(own) = node.clone().try_cast::<CollisionShape2D>()
            && let Some(shape) = own.get_shape().filter(|_| !own.is_disabled())
        {
            let (points, is_one_way) = (
                placed(&corners(shape.get_rect())),
                own.is_one_way_collision_enabled(),
            );
            if shape.try_cast::<RectangleShape2D>().is_ok() {
                self.add_polygon(&points, layers, is_one_way);
            } else if !is_one_way && layers & (self.mask.solid | self.mask.unsure) != 0 {
                // The box around a round shape is in the way, but nothing to stand on.
                self.unsure.extend(covered(&points));
            }
        }
    }
}

pub fn corners(rect: Rect2) -> [Vector2; 4] {
    let (near, far) = (rect.position, rect.end());
    [
        near,
        Vector2::new(far.x, near.y),
        far,
        Vector2::new(near.x, far.y),
    ]
}

/// The cells that a polygon reaches into, in order.
pub fn covered(points: &[Vector2]) -> Vec<Point> {
    if points.len() < 3 || !points.iter().all(|it| it.is_finite()) {
        return Vec::new();
    }
    let low = points
        .iter()
        .fold(Vector2::INF, |low, &it| low.coord_min(it));
    let high = points
        .iter()
        .fold(-Vector2::INF, |high, &it| high.coord_max(it));
    let span = |low: f32, high: f32| {
        let cell = |at: f32| at.clamp(-FAR, FAR).floor() as i32;
        let slack = SLACK.min((high - low) / 2.0);
        cell(low + slack)..=cell(high - slack)
    };
    let rows = span(low.y, high.y);
    let cells = span(low.x, high.x).flat_map(|x| rows.clone().map(move |y| Point::new(x, y)));
    let mut cells: Vec<Point> = cells.collect();
    if cells.len() > 1 {
        let polygon = PackedVector2Array::from(points);
        cells.retain(|cell| {
            let rect = Rect2::new(Vector2::new(cell.x as f32, cell.y as f32), Vector2::ONE);
            let square = PackedVector2Array::from(corners(rect.grow(-0.01)));
            !Geometry2D::singleton()
                .intersect_polygons(&polygon, &square)
                .is_empty()
        });
    }
    cells
}
