//! Moving platforms: a floor at each stop, and a ride between the two.

use super::board::Board;
use crate::side_view::geometry::{Grid, Point, Rect};
use crate::side_view::spawn::Spawn;
use crate::side_view::tiles::Matter;

impl Board<'_> {
    pub(super) fn add_stop(&mut self, number: usize, stop: Rect, terrain: &Grid<Matter>) {
        let width = self.arcs.model.body.x;
        for cell in stop.cells() {
            let (word, bit) = self.place(cell.moved(0, -1));
            self.floor[word] |= bit;
            for x in cell.x - width + 1..=cell.x {
                let mut under = Rect::new(x, cell.y, width, 1).cells();
                if !under.any(|own| terrain.get(own).is_some_and(Matter::is_floor)) {
                    self.stops.push((Point::new(x, cell.y - 1), number));
                }
            }
        }
    }

    /// The stop of a moving platform that a stand depends on.
    pub(super) fn stop_under(&self, stand: Point) -> Option<usize> {
        let first = self.stops.partition_point(|&(own, _)| own < stand);
        let (own, number) = *self.stops.get(first)?;
        (own == stand).then_some(number)
    }

    /// A rider needs a way that is free of obstacles, and of floors that would scrape them off.
    pub(super) fn add_rides(&mut self, mover: &Spawn, terrain: &Grid<Matter>) {
        let Point { x: across, y: down } = mover.travel;
        let steps = across.abs().max(down.abs());
        for x in mover.rect().columns() {
            let from = Point::new(x, mover.rect().cell.y - 1);
            let to = from + mover.travel;
            let is_open = |step: i32| {
                let ends =
                    |span: i32| [0, steps - 1].map(|up| (span * step + up).div_euclid(steps));
                let ([left, right], [top, bottom]) = (ends(across), ends(down));
                let near = Rect::around([from.moved(left, top), from.moved(right, bottom)]);
                near.cells().all(|feet| {
                    let under = Rect::new(feet.x, feet.y + 1, self.arcs.model.body.x, 1);
                    let scrapes = |cell| terrain.get(cell).is_some_and(Matter::is_floor);
                    self.is_clear(feet) && (down == 0 || !under.cells().any(scrapes))
                })
            };
            if steps > 0
                && self.stand(from).and(self.stand(to)).is_some()
                && (1..steps).all(is_open)
            {
                self.rides.extend([(from, to), (to, from)]);
            }
        }
    }
}
