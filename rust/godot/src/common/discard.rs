//! Adding and removing generated nodes at any moment.

use godot::classes::Engine;
use godot::prelude::*;

/// Takes a node out of the level, even from inside one of its own signals: a goal's
/// `body_entered` is just where a game starts the next level.
pub fn discard(mut node: Gd<Node>) {
    if !node.is_instance_valid() {
        return;
    }
    if Engine::singleton().is_in_physics_frame() {
        // Physics forbids removing a body during its callback. Its name is free at once, though.
        give_up_name(&mut node);
    } else if let Some(mut parent) = node.get_parent() {
        parent.remove_child(&node);
    }
    if node.is_instance_valid() {
        node.queue_free();
    }
}

/// Adds a node under the name that it has, so that its path is the same on every peer. If a node
/// that is about to be freed has that name, it is renamed first.
pub fn add_by_name(parent: &Gd<Node>, node: &Gd<Node>) {
    let namesake = parent.get_node_or_null(&NodePath::from(&node.get_name()));
    if let Some(mut old) = namesake.filter(|old| old.is_queued_for_deletion()) {
        give_up_name(&mut old);
    }
    let mut parent = parent.clone();
    parent.add_child_ex(node).force_readable_name(true).done();
}

fn give_up_name(node: &mut Gd<Node>) {
    let name = format!("Discarded{}", node.instance_id());
    node.set_name(&name);
}
