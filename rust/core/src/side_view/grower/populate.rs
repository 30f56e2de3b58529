//! Places a room's enemies and traps in its areas.

use rand::Rng as _;

use crate::random::{Rng, roulette};
use crate::side_view::geometry::{Grid, Point, Rect};
use crate::side_view::piece::Area;
use crate::side_view::spawn::Spawn;
use crate::side_view::tiles::Matter;

/// The space in a room that is still free.
pub(super) struct FreeSpace<'a> {
    pub terrain: &'a Grid<Matter>,
    pub taken: Vec<Rect>,
}

impl FreeSpace<'_> {
    /// Up to `count` spawns of one kind: fewer only if all its areas are full.
    pub fn place(
        &mut self,
        rng: &mut Rng,
        areas: &[Area],
        (kind, size): (&str, Point),
        count: i32,
    ) -> Vec<Spawn> {
        let weight = |area: &Area| f64::from(area.kind == kind) * area.probability;
        let mut weights: Vec<_> = areas.iter().map(weight).collect();
        let mut spawns = Vec::new();
        while spawns.len() < count as usize
            && let Some(index) = roulette(rng, weights.iter().copied())
        {
            let Some(cell) = self.spot(rng, areas[index].rect, size) else {
                weights[index] = 0.0;
                continue;
            };
            let mut spawn = Spawn::new(kind, cell).sized(size);
            spawn.variant.clone_from(&areas[index].variant);
            self.taken.push(spawn.rect());
            spawns.push(spawn);
        }
        spawns
    }

    /// A random point of the area, shifted sideways by whole widths until it is free.
    fn spot(&self, rng: &mut Rng, area: Rect, size: Point) -> Option<Point> {
        let feet = Rect {
            size: area.size.moved(1 - size.x, 0),
            ..area
        };
        if feet.area() == 0 {
            return None;
        }
        let drawn = Point::new(
            rng.random_range(feet.columns()),
            rng.random_range(feet.rows()),
        );
        let shift = if rng.random() { size.x } else { -size.x };
        let shifted = (0..=feet.size.x / size.x)
            .flat_map(|widths| [widths, -widths].map(|by| drawn.moved(by * shift, 0)))
            .filter(|&cell| feet.contains(cell));
        // Whole widths can miss a space, and the area is not full while there is one.
        shifted.chain(feet.cells()).find(|&cell| {
            let body = Rect::standing(cell, size);
            let is_open = |cell| self.terrain.get(cell).is_some_and(Matter::is_passable);
            self.taken
                .iter()
                .all(|other| other.overlap(body).area() == 0)
                && body.cells().all(is_open)
        })
    }
}
