//! The nodes of a level that stands in the scene: its GridMaps and its rooms' other nodes.

use godot::classes::{Engine, GridMap};
use godot::prelude::*;
use undercroft::level::Level;
use undercroft::space::{self, RoomId};

use super::{RoomSet, Stroke};
use crate::discard::discard;
use crate::handle::Handle;

/// Marks a level's root, so that a duplicated builder knows its copy from the designer's nodes.
const MARK: &str = "_undercroft_level";

#[derive(Clone, Default)]
pub struct Structure {
    root: Handle<Node3D>,
    maps: Vec<Handle<GridMap>>,
    folder: Handle<Node3D>,
    rooms: Vec<Handle<Node3D>>,
    navigation: Handle<Node3D>,
}

/// A level's nodes before they are in any scene. If they never get there, they are freed.
pub struct Draft(Structure);

impl Draft {
    pub fn empty(set: &RoomSet) -> Self {
        let mut root = Node3D::new_alloc();
        root.set_name("Level");
        root.set_meta(MARK, &true.to_variant());
        let mut folder = Node3D::new_alloc();
        folder.set_name("Rooms");
        let mut structure = Structure {
            root: Handle::new(&root),
            folder: Handle::new(&folder),
            ..Structure::default()
        };
        structure.add_maps(set, set.layer_count());
        root.add_child_ex(&folder).force_readable_name(true).done();
        Self(structure)
    }

    /// With all the level's cells.
    pub fn painted(mut self, set: &RoomSet, level: &Level) -> Self {
        let rooms = level.room_ids();
        let strokes: Vec<_> = rooms
            .flat_map(|id| set.palette.strokes(level, id))
            .collect();
        self.0.add_maps(set, layers_of(&strokes));
        self.0.paint(strokes);
        self
    }

    pub fn add_to(mut self, mut builder: Gd<Node3D>) -> Structure {
        let structure = std::mem::take(&mut self.0);
        if let Some(root) = structure.root.get() {
            builder.add_child_ex(&root).force_readable_name(true).done();
        }
        structure
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if let Some(root) = self.0.root.get() {
            root.free();
        }
    }
}

/// How many GridMaps these cells need.
pub fn layers_of(strokes: &[Stroke]) -> usize {
    strokes
        .iter()
        .fold(0, |count, stroke| count.max(stroke.layer + 1))
}

impl Structure {
    /// Makes sure of `count` GridMaps.
    pub fn add_maps(&mut self, set: &RoomSet, count: usize) {
        let Some(mut root) = self.root.get() else {
            return;
        };
        for index in self.maps.len()..count {
            let map = set.make_layer(index);
            self.maps.push(Handle::new(&map));
            root.add_child_ex(&map).force_readable_name(true).done();
        }
    }

    pub fn paint(&self, strokes: impl IntoIterator<Item = Stroke>) {
        let mut maps: Vec<_> = self.maps.iter().map(|map| map.get()).collect();
        for stroke in strokes {
            if let Some(Some(map)) = maps.get_mut(stroke.layer) {
                (map.set_cell_item_ex(stroke.cell, stroke.item))
                    .orientation(stroke.orientation.into())
                    .done();
            }
        }
    }

    pub fn erase(&self, strokes: impl IntoIterator<Item = Stroke>) {
        let item = GridMap::INVALID_CELL_ITEM;
        self.paint((strokes.into_iter()).map(|stroke| Stroke { item, ..stroke }));
    }

    /// A placed room's nodes, less its GridMaps, if it has any.
    pub fn make_room(set: &RoomSet, id: RoomId, room: &space::Room) -> Option<Gd<Node3D>> {
        let mut node = set.room(room.template).props.as_ref()?.instantiate()?;
        node.set_name(&format!("Room{}", id.0));
        node.set_meta("room_id", &(id.0 as i64).to_variant());
        node.set_transform(set.placement(room));
        Some(node)
    }

    /// Records a room's node, and returns the parent that it is to be added to.
    pub fn adopt(&mut self, id: RoomId, node: &Gd<Node3D>) -> Option<Gd<Node3D>> {
        if self.rooms.len() <= id.0 {
            self.rooms.resize(id.0 + 1, Handle::default());
        }
        self.rooms[id.0] = Handle::new(node);
        self.folder.get()
    }

    pub fn room(&self, id: RoomId) -> Option<Gd<Node3D>> {
        self.rooms.get(id.0)?.get()
    }

    pub fn rooms(&self) -> impl Iterator<Item = Gd<Node>> {
        self.folder
            .get()
            .into_iter()
            .flat_map(|folder| children(&folder.upcast()))
    }

    /// Records the level's navigation region. Returns the one before, and the parent for this one.
    pub fn adopt_navigation(&mut self, region: &Gd<Node3D>) -> [Option<Gd<Node3D>>; 2] {
        let old = std::mem::replace(&mut self.navigation, Handle::new(region));
        [old.get(), self.root.get()]
    }

    pub fn map_count(&self) -> usize {
        self.maps.len()
    }

    /// Removes every level from `builder`, and none of the designer's nodes.
    pub fn remove_all(builder: &Gd<Node>) {
        let is_level = |node: &Gd<Node>| {
            node.has_meta(MARK) && node.get_owner().is_none() && !node.is_queued_for_deletion()
        };
        let roots: Vec<_> = children(builder).into_iter().filter(is_level).collect();
        for root in roots {
            // Left to the frame's end, a GridMap would first build meshes that nobody will see.
            if !Engine::singleton().is_in_physics_frame() {
                let maps = children(&root).into_iter().map(Gd::try_cast::<GridMap>);
                (maps.flatten().filter(|map| map.get_child_count() == 0)).for_each(Gd::free);
            }
            discard(root);
        }
    }
}

fn children(node: &Gd<Node>) -> Vec<Gd<Node>> {
    node.get_children().iter_shared().collect()
}
