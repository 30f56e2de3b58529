//! Bringing each measured doorway to the line between two cells, where the next room begins.

use super::body::Body;
use super::bounds::{Y, subtract};
use super::fit::{GridFit, remainder};
use super::measure::MeasuredRoom;
use super::opening::{MOST_OVERHANG, Opening, TOUCHING};
use super::piece::Piece;
use super::probe::{ACROSS, OUT, length};
use super::scene::Presence;
use crate::Cell;
use crate::room::doorway::{Doorway, Portal};
use crate::room::error::RoomError;

/// A gap in the floor or between two walls that is narrower than this is left as it is.
const CRACK: f32 = 0.12;
/// The thickness of a tunnel's floor, walls and roof.
const SLAB: f32 = 0.2;

pub(super) struct Dock {
    pub doorway: Doorway,
    pub portal: Portal,
    /// How far the room reaches past the line.
    pub overhang: f32,
}

impl MeasuredRoom {
    /// Adds a tunnel to the room's pieces, if the wall of doorway `number` stands short of the
    /// line.
    pub(super) fn dock(
        &mut self,
        number: usize,
        fit: &GridFit,
        body: Body,
    ) -> Result<Dock, RoomError> {
        let (opening, marker) = (&self.openings[number], &self.spec.markers[number]);
        let (frame, width) = (opening.frame, fit.widths[number]);
        let (origin, size) = (
            frame.local(fit.origin),
            frame.local(self.spec.cell_size).map(f32::abs),
        );
        let line = opening.grid_line(origin[OUT], size[OUT]);
        let aside = opening.off_centre(origin[ACROSS], size[ACROSS], width);
        let above = remainder(opening.floor - origin[Y], size[Y]);
        let off_the_grid = |by: f32, how| {
            RoomError::OffTheGrid(
                marker.name.clone(),
                opening.place(),
                by.abs(),
                how,
                self.spec.cell_size,
            )
        };
        if above.abs() > body.climb().max(0.1) {
            return Err(off_the_grid(
                above,
                if above > 0.0 { "above" } else { "below" },
            ));
        }
        // Two such doorways may be off to opposite sides.
        if aside.abs() > TOUCHING
            && length(opening.mouth) - 2.0 * aside.abs() < 2.0 * body.radius + 0.2
        {
            return Err(off_the_grid(aside, "beside"));
        } else if aside.abs() > 2.0 * TOUCHING {
            self.warnings.push(format!(
                "the doorway of marker \"{}\", at {}, is {:.2} m beside the grid, so it will not \
                 line up with the next room's. Move it, or give the rooms a smaller cell_size",
                marker.name,
                opening.place(),
                aside.abs()
            ));
        }
        let leftmost = opening.middle - aside - (width - 1) as f32 * size[ACROSS] / 2.0;
        let last = subtract(
            frame.to_room([leftmost, opening.floor, line - size[OUT] / 2.0]),
            fit.origin,
        );
        let middle = [
            opening.mouth[0].midpoint(opening.mouth[1]),
            opening.floor,
            line,
        ];
        // The wall that closes a doorway may be the only one that shows how walls lie on the line.
        let seals = self
            .pieces
            .iter()
            .filter(|piece| piece.presence.sealed >> number & 1 == 1);
        let reach = seals.map(|piece| frame.local_bounds(piece.bounds).max[OUT] - line);
        let seal_overhang = reach.fold(0.0, f32::max).min(MOST_OVERHANG);
        let dock = Dock {
            doorway: Doorway {
                cell: Cell::from(
                    [0, 1, 2].map(|n| (last[n] / self.spec.cell_size[n]).round() as i32),
                ),
                side: marker.side,
                width,
                height: marker.size[1],
                thickness: marker.size[2],
            },
            portal: Portal {
                middle: subtract(frame.to_room(middle), fit.origin),
                size: [length(opening.mouth), opening.height],
                lock_depth: opening.last_cell.map_or(0.0, |last| (line - last).max(0.0)),
            },
            overhang: (opening.wall.plane + opening.overhang() - line).max(seal_overhang),
        };
        self.pieces
            .extend(tunnel(opening, line, Presence::when_open(number)));
        Ok(dock)
    }
}

/// Boxes that lead from a doorway's wall to `line`, so that no alley lies between two rooms.
fn tunnel(opening: &Opening, line: f32, presence: Presence) -> Vec<Piece> {
    let Opening {
        mouth: [left, right],
        floor,
        floor_end,
        ..
    } = *opening;
    let (top, whole) = (floor + opening.height, [left - SLAB, right + SLAB]);
    let mut boxes = Vec::new();
    if line - floor_end > CRACK {
        boxes.push([whole, [floor - SLAB, floor], [floor_end, line]]);
    }
    if let Some(face) = opening.wall.face.filter(|face| line - face > CRACK) {
        boxes.push([[whole[0], left], [floor, top], [face, line]]);
        boxes.push([[right, whole[1]], [floor, top], [face, line]]);
        boxes.extend(
            opening
                .has_lintel
                .then_some([whole, [top, top + SLAB], [face, line]]),
        );
    }
    let plug = |spans| {
        Piece::plug(
            opening.frame.room_bounds(spans),
            opening.wall_node,
            presence,
        )
    };
    boxes.into_iter().map(plug).collect()
}
