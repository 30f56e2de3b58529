//! Finding the stages among a generator's children.

use godot::prelude::*;

/// Marks a stage that the generator made for itself. It is unowned, so it is never saved.
pub const STAND_IN: &str = "_undercroft_stand_in";

/// The children of one class. The designer's own come first, and any stand-in last.
pub fn children<T: Inherits<Node>>(generator: &Gd<Node>) -> Vec<Gd<T>> {
    let all = generator.get_children();
    let mut found: Vec<Gd<T>> = all
        .iter_shared()
        .filter(|child| !child.is_queued_for_deletion())
        .filter_map(|child| child.try_cast().ok())
        .collect();
    found.sort_by_key(is_stand_in);
    found
}

pub fn is_stand_in<T: Inherits<Node>>(stage: &Gd<T>) -> bool {
    stage.upcast_ref().has_meta(STAND_IN)
}

/// The first node of one class that has the same parent as `stage`.
pub fn sibling<T: Inherits<Node>>(stage: &Node) -> Option<Gd<T>> {
    let siblings = stage.get_parent()?.get_children();
    siblings.iter_shared().find_map(|node| node.try_cast().ok())
}
