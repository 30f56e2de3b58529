//! Removing generated nodes at any moment.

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
        let name = format!("Discarded{}", node.instance_id());
        node.set_name(&name);
    } else if let Some(mut parent) = node.get_parent() {
        parent.remove_child(&node);
    }
    if node.is_instance_valid() {
        node.queue_free();
    }
}
