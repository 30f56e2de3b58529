//! Items, rooms and pinned rooms as dictionaries, for the editor's tools to show.

use godot::classes::MeshLibrary;
use godot::prelude::*;
use undercroft::room::RoleSource;

use crate::nodes::builder::{PinnedRoom, SpaceBuilder};
use crate::read::{Library, read_roles};

#[godot_api(secondary)]
impl SpaceBuilder {
    #[func(rename = _describe_items)]
    fn describe_items(
        library: Gd<MeshLibrary>,
        item_roles: AnyDictionary,
        cell_size: Vector3,
    ) -> Array<VarDictionary> {
        // An invalid entry is shown among the builder's warnings.
        let roles = read_roles(&item_roles).unwrap_or_default();
        let library = Library::read(&library, cell_size, &roles);
        let described = library
            .entries
            .iter()
            .zip(library.meshes())
            .map(|(entry, look)| {
                let source = match look.source {
                    RoleSource::Assigned => "item_roles",
                    RoleSource::Name => "name",
                    _ => "shape",
                };
                let (name, role) = (look.item.name.as_str(), look.item.role.name());
                vdict! { "id" => entry.id, "name" => name, "role" => role, "source" => source }
            });
        described.collect()
    }

    /// For tests. Returns the rooms as read from their items' roles, in JSON, so that the core
    /// crate's tests can use real kits.
    #[func(rename = _describe_rooms)]
    fn describe_rooms(&self) -> GString {
        let Some(rooms) = self.room_set_by_roles() else {
            return GString::new();
        };
        let templates = rooms.kit.templates().iter();
        let specs: Vec<_> = templates.map(|template| template.spec()).collect();
        GString::from(&serde_json::to_string(&specs).unwrap_or_default())
    }
}

#[godot_api(secondary)]
impl PinnedRoom {
    /// For the editor. Returns the nearest `transform` on the grid, the `cell_size`, and the room's
    /// `floor` and `doorways` in this node's space. The result is empty if the room cannot be read.
    #[func(rename = _describe)]
    fn describe(&self) -> VarDictionary {
        let described = SpaceBuilder::above(&self.base()).and_then(|builder| {
            let (set, scenes) = (builder.bind().room_set().ok()?, builder.bind().scenes());
            let room = self.nearest(&set, &scenes)?;
            let to_own = set.placement(&room).affine_inverse();
            let template = set.kit.template(room.template);
            let cells = template.floor().cells().iter();
            let floor = cells.map(|&cell| to_own * set.stand(&room, room.to_level(cell)));
            let doorways =
                (0..template.doorways().len()).map(|it| to_own * set.doorway(&room, it).0);
            Some(vdict! {
                "transform" => set.placement(&room),
                "floor" => &floor.collect::<PackedVector3Array>(),
                "doorways" => &doorways.collect::<Array<Transform3D>>(),
                "cell_size" => set.grid.size,
            })
        });
        described.unwrap_or_default()
    }
}
