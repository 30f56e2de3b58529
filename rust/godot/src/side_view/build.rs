//! Making the nodes of a level. They are all outside the tree until the level is complete.

use godot::classes::TileMapLayer;
use godot::prelude::*;
use undercroft::side_view::Level;

use super::convert::to_vector;
use crate::build::SpawnScenes;
use crate::common::handle::Handle;
use crate::side_view::level::SideLevel;
use crate::side_view::read::SceneKit;

/// One TileMapLayer for each layer name in the scenes.
pub fn layers(kit: &SceneKit, level: &Level) -> Vec<Gd<Node>> {
    // The bytes that a scene file would hold, which saves a call into the engine for each cell.
    let mut data = vec![vec![0_u8; 2]; kit.layers.len()];
    level.paint(|painted| {
        let [source, x, y, alternative] =
            kit.layers[painted.layer].layer.tiles[painted.tile as usize].id;
        let words = [
            painted.cell.x as u16,
            painted.cell.y as u16,
            source,
            x,
            y,
            alternative,
        ];
        data[painted.layer].extend_from_slice(words.map(u16::to_le_bytes).as_flattened());
    });
    let layers = kit.layers.iter().zip(data).map(|(layer_tiles, data)| {
        let mut layer = TileMapLayer::new_alloc();
        layer.set_name(&layer_tiles.layer.name);
        for (name, value) in &layer_tiles.settings {
            layer.set(name, value);
        }
        for group in &layer_tiles.flags.groups {
            layer.add_to_group_ex(group).persistent(true).done();
        }
        layer.set_tile_map_data_from_array(&PackedByteArray::from(&data[..]));
        layer.upcast()
    });
    layers.collect()
}

fn folder(name: &str, nodes: impl Iterator<Item = Gd<Node>>) -> Option<Gd<Node>> {
    let mut nodes = nodes.peekable();
    nodes.peek()?;
    let mut folder = Node2D::new_alloc();
    folder.set_name(name);
    for (index, mut node) in nodes.enumerate() {
        // Godot's own search for a free name takes longer with every sibling.
        let unique = format!("{}_{index}", node.get_name());
        node.set_name(&unique);
        folder.add_child(&node);
    }
    Some(folder.upcast())
}

/// A copy of each placed scene that has nodes besides its layers and markers.
pub fn scenery(kit: &SceneKit, level: &Level) -> Option<Gd<Node>> {
    let copies = level.plan().pieces.iter().filter_map(|placement| {
        let (scene, used_up) = &kit.scenes[placement.scene];
        let used_up = used_up.as_ref()?;
        let mut root = scene.try_instantiate_as::<Node2D>()?;
        for path in used_up.iter().rev() {
            if let Some(node) = root.get_node_or_null(path) {
                strip(node);
            }
        }
        // It is no longer what its file holds, so whoever saves it must not save a reference.
        root.set_scene_file_path("");
        root.set_position(to_vector(placement.cell).to_vector2() * kit.tile_size.to_vector2());
        Some(root.upcast())
    });
    folder("Scenery", copies)
}

/// Removes a layer or a marker, and keeps whatever hangs from it in its place.
fn strip(mut node: Gd<Node>) {
    if node.get_child_count() > 0 {
        let mut holder = Node2D::new_alloc();
        holder.set_name(&node.get_name().to_string());
        if let Ok(item) = node.clone().try_cast::<godot::classes::CanvasItem>() {
            holder.set_transform(item.get_transform());
        }
        node.replace_by(&holder);
    }
    node.free();
}

/// A node for each spawn whose kind has a scene.
pub fn spawns(level: &Gd<SideLevel>, scenes: &SpawnScenes) -> Option<Gd<Node>> {
    let spawns = level.bind().get_spawns();
    let nodes = spawns.iter_shared().filter_map(|mut spawn| {
        let (kind, variant, position) = {
            let own = spawn.bind();
            let kind = (!own.consumed).then(|| own.kind.to_string())?;
            (kind, own.variant.to_string(), own.position)
        };
        let node = scenes.instantiate(&kind, [&variant[..]], &spawn.to_variant())?;
        if let Ok(mut body) = node.clone().try_cast::<Node2D>() {
            // The scene's root keeps its own offset.
            let offset = body.get_position();
            body.set_position(position + offset);
        }
        spawn.bind_mut().node = Handle::new(&node);
        Some(node)
    });
    folder("Spawns", nodes)
}
