//! Adding and removing generated nodes at any moment.
//!
//! Godot lets no child come or go while another child of the same parent enters or leaves the tree.
//! A game may call us just then, as from a goal's `tree_exiting`. The work then waits until the end
//! of the frame.

use godot::classes::Engine;
use godot::prelude::*;

use super::handle::Handle;

/// Takes a node out of the level, even from inside one of its own signals: a goal's
/// `body_entered` is just where a game starts the next level.
pub fn discard(node: Gd<Node>) {
    discard_all([node]);
}

pub fn discard_all(nodes: impl IntoIterator<Item = Gd<Node>>) {
    // Physics forbids removing a body during its callback.
    let is_in_physics = Engine::singleton().is_in_physics_frame();
    let mut known: Option<Parent> = None;
    for mut node in nodes.into_iter().filter(Gd::is_instance_valid) {
        if let Some(mut parent) = node.get_parent() {
            known = known.filter(|it| it.node.get().as_ref() == Some(&parent));
            let mut is_busy = || known.get_or_insert_with(|| Parent::of(&parent)).is_busy;
            match is_in_physics || is_busy() || holds_one_that_leaves(&node) {
                // Its name is free at once, though.
                true => give_up_name(&mut node),
                false => parent.remove_child(&node),
            }
        }
        if node.is_instance_valid() {
            node.queue_free();
        }
    }
}

/// Whether a node under `root` is in the middle of leaving the tree. To leave it again would crash.
fn holds_one_that_leaves(root: &Gd<Node>) -> bool {
    let (signal, method) = (
        StringName::from("tree_exiting"),
        StringName::from("_exit_tree"),
    );
    let all = root.find_children_ex("*").owned(false).done();
    // Children leave first. Of a node that has none, only its parent can tell, which takes longer.
    let may_leave = |node: &Gd<Node>| {
        node.is_queued_for_deletion() || node.has_connections(&signal) || node.has_method(&method)
    };
    let is_leaving = |node: Gd<Node>| {
        let parent = may_leave(&node).then(|| node.get_parent()).flatten();
        !node.is_inside_tree() || parent.is_some_and(|it| Parent::of(&it).is_busy)
    };
    root.is_inside_tree() && all.iter_shared().any(is_leaving)
}

/// A node that generated nodes are added to, during one call.
#[derive(Clone, Copy)]
pub struct Parent {
    node: Handle<Node>,
    pub is_busy: bool,
}

impl Parent {
    /// Godot does not say whether a node is busy. So this tries to add a child, unseen.
    pub fn of(node: &Gd<Node>) -> Self {
        let mut made = Self::idle(node);
        let Some(tree) = node.get_tree_or_null() else {
            return made;
        };
        let (mut engine, probe) = (Engine::singleton(), Node::new_alloc());
        let mut senders = [node.clone().upcast::<Object>(), tree.upcast()];
        let were_blocked = senders.each_ref().map(|it| it.is_blocking_signals());
        let was_printing = engine.is_printing_error_messages();
        senders.iter_mut().for_each(|it| it.set_block_signals(true));
        engine.set_print_error_messages(false);
        node.clone().add_child(&probe);
        engine.set_print_error_messages(was_printing);
        made.is_busy = probe.get_parent().is_none();
        probe.free();
        for (sender, was_blocked) in senders.iter_mut().zip(were_blocked) {
            sender.set_block_signals(was_blocked);
        }
        made
    }

    /// For a node that is known not to be busy, such as one that was just made.
    pub fn idle(node: &Gd<Node>) -> Self {
        Self {
            node: Handle::new(node),
            is_busy: false,
        }
    }

    /// Adds a node under the name that it has, so that its path is the same on every peer. If a
    /// node that is about to be freed has that name, it is renamed first.
    pub fn add(self, child: &Gd<Node>) {
        let Some(mut parent) = self.node.get() else {
            return child.clone().free();
        };
        if self.is_busy {
            return self.add_later(child);
        }
        let namesake = parent.get_node_or_null(&NodePath::from(&child.get_name()));
        if let Some(mut old) = namesake.filter(|old| old.is_queued_for_deletion()) {
            give_up_name(&mut old);
        }
        parent.add_child_ex(child).force_readable_name(true).done();
    }

    /// Adds a node at the end of the frame, unless it has been discarded by then.
    pub fn add_later(self, child: &Gd<Node>) {
        let (parent, child) = (
            Self {
                is_busy: false,
                ..self
            },
            Handle::new(child),
        );
        let add = move |_: &[&Variant]| {
            let child = child.get().filter(|it| !it.is_queued_for_deletion());
            child.iter().for_each(|child| parent.add(child));
        };
        Callable::from_fn("add_child", add).call_deferred(&[]);
    }
}

fn give_up_name(node: &mut Gd<Node>) {
    let name = format!("Discarded{}", node.instance_id());
    node.set_name(&name);
}
