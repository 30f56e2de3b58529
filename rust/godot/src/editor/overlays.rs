//! What the gizmos draw. A room is often half made, so none of this logs an error.

use godot::classes::GeometryInstance3D;
use godot::prelude::*;
use undercroft::Cell;
use undercroft::room::geometry::{Bounds, Proposal};
use undercroft::room::{Doorway, Portal};

use crate::authoring::RoomVolume;
use crate::common::convert::{side_basis, to_bounds, to_packed, to_vector};
use crate::common::objects::world_transform;
use crate::kit::{ReadSettings, find_openings, inspect, painted_grid, settings_of};
use crate::nodes::builder::SpaceBuilder;
use crate::nodes::level::GeneratedLevel;

/// The box around each of a room's meshes and CSG shapes. A ceiling often has no collision, and is
/// often hidden while the room is edited.
fn looks(room: &Gd<RoomVolume>) -> Vec<Bounds> {
    let to_world = world_transform(&room.clone().upcast());
    let drawn = room
        .find_children_ex("*")
        .type_("GeometryInstance3D")
        .owned(false)
        .done();
    let is_solid = |node: &Gd<Node>| {
        ["MeshInstance3D", "MultiMeshInstance3D", "CSGShape3D"]
            .iter()
            .any(|it| node.is_class(*it))
    };
    let look = |node: Gd<Node>| {
        let node = node.try_cast::<GeometryInstance3D>().ok()?;
        let from_world = to_world
            .basis
            .determinant()
            .is_normal()
            .then(|| to_world.affine_inverse())?;
        Some(to_bounds(
            from_world * world_transform(&node.clone().upcast()) * node.get_aabb(),
        ))
    };
    drawn
        .iter_shared()
        .filter(is_solid)
        .filter_map(look)
        .collect()
}

#[godot_api(secondary)]
impl RoomVolume {
    // Everything that the gizmo draws over a room, in the room's space. If the room has errors, the
    // result has only its `messages`.
    #[func(gd_self, rename = _inspect)]
    fn inspect(this: Gd<Self>) -> VarDictionary {
        let read_settings = settings_of(&this);
        Self::overlay(this, read_settings)
    }

    // As `_inspect`, for the agent and the other settings of a builder.
    #[func(gd_self, rename = _inspect_for)]
    fn inspect_for(this: Gd<Self>, builder: Gd<SpaceBuilder>) -> VarDictionary {
        let read_settings = builder.bind().read_settings();
        match read_settings {
            Ok(read_settings) => Self::overlay(this, read_settings),
            Err(error) => vdict! { "messages" => &to_packed([error]) },
        }
    }

    fn overlay(this: Gd<Self>, read_settings: ReadSettings) -> VarDictionary {
        let (room, messages) = inspect(&this, read_settings);
        let mut found = vdict! { "messages" => &to_packed(messages) };
        let Some(room) = room else {
            return found;
        };
        let (template, origin) = (&room.template, room.grid.origin());
        let own = |points: &[[f32; 3]]| -> PackedVector3Array {
            points
                .iter()
                .map(|&point| origin + Vector3::from_array(point))
                .collect()
        };
        let (mut jump_places, mut jump_arcs) = (own(&[]), own(&[]));
        let (places, step, leaks) = match template.geometry() {
            Some(geometry) => {
                let ([places, jumped], step) = geometry.standing_places(template);
                (jump_places, jump_arcs) = (own(&jumped), own(geometry.jump_arcs()));
                (
                    own(&places),
                    Vector2::from_array(step),
                    own(geometry.leaks()),
                )
            }
            None => {
                let places = template
                    .floor()
                    .cells()
                    .iter()
                    .map(|&cell| room.stand(cell));
                let step = Vector2::new(room.grid.size.x, room.grid.size.z);
                (places.collect(), step, PackedVector3Array::new())
            }
        };
        let opening = |(doorway, portal): (&Doorway, &Portal)| {
            let transform = Transform3D::new(
                side_basis(doorway.side),
                origin + Vector3::from_array(portal.middle),
            );
            vdict! { "transform" => transform, "size" => Vector2::from_array(portal.size) }
        };
        let openings: Array<VarDictionary> = template
            .doorways()
            .iter()
            .zip(template.portals())
            .map(opening)
            .collect();
        let entry = |&cell: &Cell| (to_vector(cell).to_variant(), room.stand(cell).to_variant());
        let floor: VarDictionary = template.floor().cells().iter().map(entry).collect();
        found.set("places", &places);
        found.set("step", step);
        found.set("leaks", &leaks);
        found.set("jump_places", &jump_places);
        found.set("jump_arcs", &jump_arcs);
        found.set("openings", &openings);
        found.set("floor", &floor);
        found.set("cell_size", room.grid.size);
        let is_roofless = template
            .geometry()
            .is_some_and(|it| it.is_roofless(template, &looks(&this)));
        found.set(
            "suggests_open_sky",
            is_roofless && !template.spec().open_sky,
        );
        found
    }

    // The `transform` and `size` of a marker for each opening that has none.
    #[func(gd_self, rename = _find_openings)]
    fn find_openings(this: Gd<Self>) -> Array<VarDictionary> {
        let describe = |found: Proposal| {
            let transform =
                Transform3D::new(side_basis(found.side), Vector3::from_array(found.point));
            vdict! { "transform" => transform, "size" => Vector3i::new(found.width, 1, 1) }
        };
        find_openings(&this).into_iter().map(describe).collect()
    }

    // The cell of a marker at `point` that faces `forward`. Empty while nothing is painted.
    #[func(gd_self, rename = _get_cell_box)]
    fn cell_box(this: Gd<Self>, point: Vector3, forward: Vector3) -> Aabb {
        painted_grid(&this).map_or_else(Aabb::default, |grid| {
            Aabb::new(grid.corner_of(grid.marker_cell(point, forward)), grid.size)
        })
    }
}

#[godot_api(secondary)]
impl GeneratedLevel {
    // The two ends of each step that can be taken in a room, one pair after another.
    #[func(rename = _get_steps)]
    fn steps(&self, room: i64) -> Array<Vector3i> {
        let Ok(id) = self.room_id(room) else {
            return Array::new();
        };
        let placed = self.core().layout().room(id);
        let floor = self.room_set().room(placed.template).template.floor();
        let steps = (0..floor.cells().len()).flat_map(|from| {
            let ends = floor.neighbours(from).into_iter().flatten();
            ends.flat_map(move |to| [from, to])
        });
        steps
            .map(|number| to_vector(placed.to_level(floor.cells()[number])))
            .collect()
    }
}
