//! Hiding and showing nodes through the RenderingServer, without changing the nodes.
//!
//! The `visible` property belongs to the game. If the game hides a key while it is culled, the key
//! must stay hidden afterwards.

use godot::classes::light_3d::Param;
use godot::classes::{DirectionalLight3D, Light3D, RenderingServer, VisualInstance3D};
use godot::prelude::*;

use crate::common::handle::Handle;

/// Every node of one class at or under `root`.
pub fn all_under<T: Inherits<Node>>(root: &Gd<Node>) -> Vec<Gd<T>> {
    let class = T::class_id().to_gstring();
    let found = root.find_children_ex("*").type_(&class).owned(false).done();
    let all = found.iter_shared().chain([root.clone()]);
    all.filter_map(|node| node.try_cast().ok()).collect()
}

/// Leaves lights as they are, since one may light a room that is seen.
pub fn set_drawn(root: &Gd<Node>, is_drawn: bool) {
    let all = all_under::<VisualInstance3D>(root).into_iter();
    for node in all.filter(|node| !node.is_class("Light3D")) {
        let is_drawn = is_drawn && node.is_visible_in_tree();
        RenderingServer::singleton().instance_set_visible(node.get_instance(), is_drawn);
    }
}

/// A light with a range.
#[derive(Clone, Copy)]
pub struct Lamp(Handle<Light3D>);

impl Lamp {
    pub fn all_under(root: &Gd<Node>) -> Vec<Self> {
        let all = all_under::<Light3D>(root).into_iter();
        let local = all.filter(|it| it.clone().try_cast::<DirectionalLight3D>().is_err());
        local.map(|light| Self(Handle::new(&light))).collect()
    }

    /// Its global position, its range, and whether it casts shadows.
    pub fn reach(self) -> Option<(Vector3, f32, bool)> {
        let light = self.0.get().filter(|light| light.is_inside_tree())?;
        let range = light.get_param(Param::RANGE);
        Some((light.get_global_position(), range, light.has_shadow()))
    }

    /// Turns the light on or off. A light that the game has hidden stays off. `holder` is its
    /// room's node, whose visibility is ignored because the streamer sets it.
    pub fn switch(self, is_on: bool, holder: Option<&Gd<Node3D>>) {
        let Some(light) = self.0.get() else { return };
        let first = Some(light.clone().upcast::<Node3D>());
        let mut chain = std::iter::successors(first, |node| node.get_parent_node_3d());
        let is_on = is_on && chain.all(|node| node.is_visible() || Some(&node) == holder);
        let mut server = RenderingServer::singleton();
        server.instance_set_visible(light.get_instance(), is_on);
        // A node that is hidden does not tell the renderer where it is.
        if is_on && light.is_inside_tree() && !light.is_visible_in_tree() {
            server.instance_set_transform(light.get_instance(), light.get_global_transform());
        }
    }
}
