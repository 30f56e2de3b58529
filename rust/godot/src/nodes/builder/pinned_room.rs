//! The node that fixes one room of the level in its place.

use godot::prelude::*;
use undercroft::Turns;
use undercroft::layout::{Pin, Room, TemplateId};

use crate::common::convert::{SceneList, to_cell, turns_basis};
use crate::kit::RoomSet;

/// How far from the grid a pin may stand, in metres.
const TOLERANCE: f32 = 0.02;

/// Fixes one room of every level at this node's transform. The rest of the level is joined to that
/// room.
///
/// Add it as a child of a [SpaceBuilder]. It must be on the level's grid, and may be rotated only
/// by quarter turns around the Y axis. The editor snaps it into place. To pin a room of the
/// preview, select the room and press [b]Pin Room[/b].
#[derive(GodotClass)]
#[class(tool, init, base = Node3D)]
pub struct PinnedRoom {
    /// The room scene to place. Its root must be a [RoomVolume]. If the scene is not in
    /// [member SpaceBuilder.rooms], it is used only here.
    #[export]
    scene: Option<Gd<PackedScene>>,
    /// The room of the mission to pin. Give the name of a room in a drawn map, or a symbol. A
    /// symbol selects the first mission node that has it and that no pin above this one has taken.
    #[export]
    room: GString,
    base: Base<Node3D>,
}

// The secondary block in `editor` needs a primary one.
#[godot_api]
impl PinnedRoom {}

impl PinnedRoom {
    pub(super) fn under(builder: &Node) -> Vec<Gd<Self>> {
        let children = builder.get_children();
        let standing = children
            .iter_shared()
            .filter(|it| !it.is_queued_for_deletion());
        standing.filter_map(|it| it.try_cast().ok()).collect()
    }

    pub(super) fn scene(&self) -> Option<Gd<PackedScene>> {
        self.scene.clone()
    }

    /// In the builder's space.
    fn transform(&self) -> Transform3D {
        let node = self.base();
        match node
            .get_parent()
            .and_then(|parent| parent.try_cast::<Node3D>().ok())
            .filter(|_| node.is_set_as_top_level() && node.is_inside_tree())
        {
            Some(builder) => builder.get_global_transform().affine_inverse() * node.get_transform(),
            None => node.get_transform(),
        }
    }

    /// The room at the place on the grid that is nearest to this node. `set` was read from
    /// `scenes`.
    pub fn nearest(&self, set: &RoomSet, scenes: &SceneList) -> Option<Room> {
        // A scene that is listed twice has one template.
        let slot = scenes.find(Some(self.scene.as_ref()?), None)?;
        let is_first = |&it: &usize| scenes.find(scenes.at(it).as_ref(), None) == Some(it);
        let template = TemplateId((0..slot).filter(is_first).count());
        let transform = self.transform();
        let likeness = |it: &Turns| turns_basis(*it).col_c().dot(transform.basis.col_c());
        let turns = Turns::ALL
            .into_iter()
            .max_by(|a, b| likeness(a).total_cmp(&likeness(b)))?;
        let pivot = transform.origin + turns_basis(turns) * set.room(template).grid.pivot;
        let cell = ((pivot - set.grid.pivot) / set.grid.size).round();
        Some(Room {
            node: None,
            template,
            cell: to_cell(cell.to_vector3i()),
            turns,
            entrance: None,
        })
    }

    pub(super) fn to_pin(&self, set: &RoomSet, scenes: &SceneList) -> Result<Pin, String> {
        let name = self.base().get_name().to_string();
        let error = |text: &str| format!("Pinned room \"{name}\" {text}.");
        let room = self.nearest(set, scenes);
        let room =
            room.ok_or_else(|| error("has no scene. Set its scene property to a room scene"))?;
        let wanted = self.room.to_string();
        if wanted.trim().is_empty() {
            return Err(error(
                "has no room name. Set its room property to the name of a drawn room, or to a \
                 symbol",
            ));
        }
        let (own, nearest) = (self.transform(), set.placement(&room));
        let mut rows = own.basis.rows.into_iter().zip(nearest.basis.rows);
        if !(own.origin.distance_to(nearest.origin) < TOLERANCE
            && rows.all(|(own, nearest)| own.distance_to(nearest) < 2e-3))
        {
            return Err(error(&format!(
                "is off the level's grid of {} m. Move it to {}, turn it by {} degrees about Y \
                 alone, and do not scale it",
                set.grid.size,
                nearest.origin,
                90 * u32::from(room.turns.count())
            )));
        }
        let mut pin = Pin::new(wanted.trim(), room.template, room.cell, room.turns);
        pin.name = name;
        Ok(pin)
    }
}
