//! The template of a room that is only a floor plan. The search places it, and only the rooms that
//! it keeps get pieces and are read.

use super::cover::Cover;
use super::doorway::{Doorway, Portal};
use super::floor::{Floor, Spot};
use super::footprint;
use super::spec::{MarkerSpec, RoomSpec};
use super::template::{Source, Template};
use crate::style::plan::{Ground, Plan};
use crate::{Cell, Side};

impl Template {
    /// `plan` has a doorway, and its walls are `wall_steps` cells tall.
    pub(crate) fn of_plan(mut spec: RoomSpec, plan: &Plan, wall_steps: i32) -> Self {
        let size = spec.cell_size;
        let metres = |cell: Cell| [cell.x, cell.y, cell.z].map(|it| it as f32);
        let scaled = |cells: [f32; 3]| [0, 1, 2].map(|axis| cells[axis] * size[axis]);
        let marker = |&(cell, side): &(Cell, Side)| MarkerSpec {
            name: format!("{side:?}"),
            cell,
            side,
            is_entrance: false,
            kind: String::new(),
            size: [1; 3],
            seal_item: String::new(),
        };
        spec.markers = plan.doorways().iter().map(marker).collect();
        let portal = |&(cell, side): &(Cell, Side)| Portal {
            middle: scaled(metres(cell * 2 + side.step()).map(|it| it / 2.0)),
            size: [size[0], size[1]],
            lock_depth: 0.0,
        };

        let (mut cover, mut taken) = (Cover::default(), Vec::new());
        for square in plan.squares() {
            let depth = i32::from(square.ground == Ground::Pit);
            let bottom = Cell {
                y: (square.cell.y - depth).min(0),
                ..square.cell
            };
            taken.push(bottom);
            let is_wall = |side: &Side| plan.square(square.cell + side.step()).is_none();
            for side in Side::ALL.into_iter().filter(is_wall) {
                cover.bar(square.cell, side.step());
            }
        }
        let first = plan.doorways()[0].0;
        taken.push(Cell {
            y: plan.top() + wall_steps - 1,
            ..first
        });
        let floor = Floor::flood(first, cover, |cell| {
            let stairs = match plan.square(cell).map(|it| it.ground) {
                Some(Ground::Stairs(climbs)) => Some(climbs),
                _ => None,
            };
            let spot = Spot {
                point: scaled(metres(cell)),
                clearance: size[0] / 2.0,
                stairs,
                is_central: true,
                is_roomy: true,
            };
            let step = |side| {
                plan.step(cell, side)
                    .filter(|it| it.ground != Ground::Pillar)
            };
            (spot, Side::ALL.map(|side| Some(step(side)?.cell)))
        });
        let doorways = spec.markers.iter().map(|it| Doorway::shifted(it, 0));
        Self {
            doorways: doorways.collect(),
            portals: plan.doorways().iter().map(portal).collect(),
            regions: footprint::regions(&taken),
            open_edges: Vec::new(),
            drops: Vec::new(),
            fills: vec![Vec::new(); spec.markers.len()],
            source: Source::Plan,
            is_passable: true,
            collision_digest: 0,
            floor,
            spec,
        }
    }
}
