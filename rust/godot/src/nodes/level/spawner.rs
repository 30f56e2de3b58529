//! Making the nodes of a level's spawns.

use godot::prelude::*;

use super::spawn::RoomSpawn;
use crate::build::{SPAWN, SpawnScenes};
use crate::common::discard::Parent;
use crate::common::handle::Handle;
use crate::common::objects::world_transform;

/// Makes the nodes of spawns, as children of a RoomEvolver.
#[derive(Clone)]
pub struct Spawner {
    pub parent: Handle<Node3D>,
    pub scenes: SpawnScenes,
}

impl Spawner {
    /// Makes the node of each spawn that has a scene and is not consumed. The evolver must not be
    /// bound, and may be freed afterwards, because a node's `_ready` can call anything.
    pub fn instantiate(&self, spawns: &[Gd<RoomSpawn>]) {
        if let Some(parent) = self.parent.get().filter(|_| !spawns.is_empty()) {
            let adder = Parent::of(&parent.upcast());
            let nodes = spawns.iter().filter_map(|spawn| self.make(spawn));
            nodes.for_each(|node| adder.add(&node));
        }
    }

    fn make(&self, spawn: &Gd<RoomSpawn>) -> Option<Gd<Node>> {
        let parent = self.parent.get()?;
        let (placement, name, kind, variants) = {
            let bound = spawn.bind();
            if bound.consumed {
                return None;
            }
            let core = bound.spawn();
            let pattern = core.pattern.map(|pattern| pattern.name().to_owned());
            let variants = [core.variant.clone(), pattern, core.item.clone()];
            let name = GString::from(&core.id);
            (bound.placement(), name, core.kind.clone(), variants)
        };
        let variants = variants.iter().flatten().map(String::as_str);
        let mut node = self
            .scenes
            .instantiate(&kind, variants, &spawn.to_variant())?;
        if !parent.is_instance_valid() {
            node.free();
            return None;
        }
        node.set_name(&name);
        if let Ok(mut body) = node.clone().try_cast::<Node3D>() {
            // The scene's root keeps its own scale, turn and offset.
            let global = placement * body.get_transform();
            let frame = world_transform(&parent);
            let is_global = body.is_set_as_top_level() || frame.basis.determinant() == 0.0;
            body.set_transform(if is_global {
                global
            } else {
                frame.affine_inverse() * global
            });
        }
        spawn.clone().bind_mut().set_instance(&node);
        Some(node)
    }

    /// The nodes made so far.
    pub fn nodes(&self) -> Vec<Gd<Node>> {
        self.parent
            .get()
            .map(|parent| spawned_nodes(&parent))
            .unwrap_or_default()
    }
}

/// The nodes that were made for spawns under `parent`. A node that the game has moved to another
/// parent, such as a key that the player carries, belongs to the game and is not listed.
pub fn spawned_nodes(parent: &Node) -> Vec<Gd<Node>> {
    // Found by their metadata, so that a duplicated evolver knows its copies of them too.
    let mark = StringName::from(SPAWN);
    let is_made = |node: &Gd<Node>| {
        node.has_meta(&mark)
            && node.get_meta(&mark).try_to::<Gd<RoomSpawn>>().is_ok()
            && !node.is_queued_for_deletion()
    };
    let children = parent.get_children();
    children
        .iter_shared()
        .filter(is_made)
        .filter(|node| node.get_owner().is_none())
        .collect()
}
