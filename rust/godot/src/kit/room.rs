//! A checked room, with all that is needed to build it without its scene.

use std::sync::Arc;

use godot::prelude::*;
use undercroft::Cell;
use undercroft::encounter::{Intent, Reservation, Spawn};
use undercroft::level::{Hull, Solids};
use undercroft::room::geometry::{Collider, Part, Placement};
use undercroft::room::{Template, Tile};

use crate::common::convert::to_vector;
use crate::read::{Grid, RoomGridMaps, RoomScan, WallStyle};

pub struct KitRoom {
    pub scan: Arc<RoomScan>,
    pub template: Arc<Template>,
    /// The cells by which it is laid out, in the space of its root.
    pub grid: Grid,
    /// Its layers' offsets are from that grid.
    pub grid_maps: RoomGridMaps,
    /// Whether that grid is the one that it was painted on.
    is_as_painted: bool,
}

impl KitRoom {
    /// `heights` are the `bottom` and `ground` of the level's grid.
    pub(super) fn new(
        scan: Arc<RoomScan>,
        template: Template,
        mut grid_maps: RoomGridMaps,
        [bottom, ground]: [f32; 2],
    ) -> Self {
        let size = Vector3::from_array(template.spec().cell_size);
        let origin = template
            .geometry()
            .map(|geometry| Vector3::from_array(geometry.origin()));
        let measured = origin.map(|origin| Grid {
            size,
            pivot: origin - Vector3::UP * ground,
            bottom,
            ground,
        });
        let unread = Grid {
            size,
            pivot: Vector3::ZERO,
            bottom,
            ground,
        };
        let grid = measured.or(grid_maps.grid).unwrap_or(unread);
        let shift = grid_maps.grid.map(|painted| painted.pivot - grid.pivot);
        if let Some(mut shift) = shift {
            let is_on_corners =
                shift.x.min(shift.z) < 0.0 && shift.x.max(shift.z) < -0.25 * size.x.min(size.z);
            shift += grid.to_corner() * f32::from(is_on_corners);
            for layer in &mut grid_maps.layers {
                (layer.offset, layer.is_on_corners) = (layer.offset + shift, is_on_corners);
            }
        }
        Self {
            is_as_painted: shift.is_some_and(|shift| shift.x.abs().max(shift.z.abs()) < 1e-2),
            template: Arc::new(template),
            scan,
            grid,
            grid_maps,
        }
    }

    /// The room's profile and reserved cells, as they are now.
    pub fn intent(&self) -> Intent {
        let profile = self
            .scan
            .profile
            .as_ref()
            .map(|profile| profile.bind().to_core());
        let mut reserved = Vec::new();
        for own in &self.scan.reserved_boxes {
            let cell = self.reserved_cell(own.point, own.facing);
            reserved.push(Reservation::new(
                cell,
                own.facing,
                own.size,
                &own.spawn_kind,
            ));
            // On the line between two cells, it keeps both clear.
            let corners = [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]];
            let around = corners.map(|[x, z]| {
                self.grid
                    .cell_at(own.point + Vector3::new(x, 0.0, z) * self.grid.size * 0.2)
            });
            let others = around
                .into_iter()
                .filter(|&other| other != cell && !self.is_as_painted);
            reserved.extend(others.map(|other| Reservation::new(other, own.facing, own.size, "")));
        }
        Intent::new(profile, reserved)
    }

    fn reserved_cell(&self, point: Vector3, facing: undercroft::Side) -> Cell {
        self.grid
            .marker_cell(point, to_vector(facing.step()).to_vector3())
    }

    /// Where someone stands in one of the room's own cells, in the space of its root.
    pub fn stand(&self, cell: Cell) -> Vector3 {
        match self
            .template
            .floor()
            .number(cell)
            .filter(|_| self.template.geometry().is_some())
        {
            Some(number) => {
                self.grid.origin() + Vector3::from_array(self.template.floor().point(number))
            }
            None => {
                let height = self
                    .grid_maps
                    .heights
                    .get(&cell)
                    .unwrap_or(&self.grid.ground);
                self.grid.pivot_of(cell) + Vector3::UP * *height
            }
        }
    }

    /// Where a spawn stands whose cell is `cell`, in the space of the room's root.
    pub fn place(&self, spawn: &Spawn, cell: Cell) -> Vector3 {
        let point = self.stand(cell);
        // In a room with no painted grid, the designer means the exact position, not the cell.
        let chosen = self
            .scan
            .reserved_boxes
            .iter()
            .filter(|_| !self.is_as_painted)
            .find(|own| {
                own.spawn_kind.trim() == spawn.kind
                    && self.reserved_cell(own.point, own.facing) == cell
            });
        chosen.map_or(point, |own| Vector3::new(own.point.x, point.y, own.point.z))
    }

    /// Every tile that the room may have, whichever of its doorways are in use.
    pub fn all_tiles(&self) -> Vec<Tile> {
        let Some(geometry) = self.template.geometry() else {
            let one_sealed = (0..self.template.doorways().len()).map(|doorway| !(1 << doorway));
            return one_sealed
                .chain([0, u64::MAX])
                .flat_map(|open| self.template.tiles(open))
                .collect();
        };
        let tile = |part| {
            if let Part::Tile(tile) = part {
                Some(tile)
            } else {
                None
            }
        };
        geometry.all_parts().filter_map(tile).collect()
    }

    /// Whether a tile of the room may lie in a cell that another room paints too.
    pub fn paints_outside(&self) -> bool {
        let is_own = |tile: &Tile| {
            self.template
                .regions()
                .iter()
                .any(|region| region.contains(tile.cell))
        };
        self.grid_maps
            .layers
            .iter()
            .any(|layer| layer.is_on_corners)
            || !self.all_tiles().iter().all(is_own)
    }

    /// Whether a level may have any node for the room.
    pub fn has_nodes(&self) -> bool {
        let mut parts = self
            .template
            .geometry()
            .into_iter()
            .flat_map(|geometry| geometry.all_parts());
        self.scan.props.is_some() || parts.any(|part| !matches!(part, Part::Tile(_)))
    }

    /// The style of the solid node `like`, or else of the room's floor.
    pub fn style(&self, like: Option<usize>) -> WallStyle {
        let floor = self.grid_maps.layers.get(self.grid_maps.main_layer);
        let of_floor = floor.filter(|layer| layer.is_solid).map(|layer| WallStyle {
            material: None,
            collision_layer: layer.collision_layer,
        });
        let of_node = |node: usize| Some(self.scan.nodes.get(node)?.style.clone());
        like.and_then(of_node)
            .or(of_floor)
            .or_else(|| of_node(0))
            .unwrap_or_default()
    }

    /// What navigation must keep clear of in a room that was read from roles.
    pub(super) fn solids(&self) -> Solids {
        if self.template.geometry().is_some() {
            return Solids::default();
        }
        let hulls = |collider: &Collider| -> Vec<Hull> {
            collider.triangles.iter().map(|it| it.to_vec()).collect()
        };
        let entries = self
            .grid_maps
            .libraries
            .iter()
            .flat_map(|library| &library.entries);
        let from_root = Placement::shifted((-self.grid.origin()).to_array());
        let fixed = self
            .scan
            .solids
            .iter()
            .filter(|it| !it.is_loose && it.presence.holds(u64::MAX));
        let floor = Vector3::UP * self.grid.ground;
        let layers = self.grid_maps.layers.iter();
        Solids {
            items: entries
                .map(|entry| hulls(&entry.solid.collider).into())
                .collect(),
            layers: layers
                .map(|layer| ((layer.offset - floor).to_array(), layer.cell_scale))
                .collect(),
            others: fixed
                .flat_map(|solid| hulls(&solid.collider.placed(&from_root)))
                .collect(),
        }
    }
}
