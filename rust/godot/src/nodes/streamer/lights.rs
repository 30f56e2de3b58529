//! Hiding and showing nodes through the RenderingServer, without changing the nodes.
//!
//! The `visible` property belongs to the game. If the game hides a key while it is culled, the key
//! must stay hidden afterwards.

use godot::classes::light_3d::Param;
use godot::classes::{Light3D, RenderingServer, VisualInstance3D};
use godot::prelude::*;

use crate::common::handle::Handle;
use crate::common::objects::all_under;

/// Leaves lights as they are, since one may light a room that is seen.
pub fn set_drawn(root: &Gd<Node>, is_drawn: bool) {
    let all = all_under::<VisualInstance3D>(root).into_iter();
    for node in all.filter(|node| !node.is_class("Light3D")) {
        let is_drawn = is_drawn && node.is_visible_in_tree();
        RenderingServer::singleton().instance_set_visible(node.get_instance(), is_drawn);
    }
}

#[derive(Clone, Copy)]
pub struct Lamp {
    light: Handle<Light3D>,
    pub is_sun: bool,
}

/// Where a light shines, in global space.
pub struct Reach {
    pub transform: Transform3D,
    pub range: f32,
    pub has_shadow: bool,
}

impl Lamp {
    pub fn new(light: &Gd<Light3D>) -> Self {
        Self {
            light: Handle::new(light),
            is_sun: light.is_class("DirectionalLight3D"),
        }
    }

    /// `None` if Godot would not show it. `holder` is its room's node, whose visibility is ignored
    /// because the streamer sets it.
    pub fn reach(self, holder: Option<&Gd<Node3D>>) -> Option<Reach> {
        let light = self
            .light
            .get()
            .filter(|it| it.is_inside_tree() && !it.is_editor_only())?;
        let first = Some(light.clone().upcast::<Node3D>());
        // A node that is `top_level` is hidden with its parent too.
        let mut chain = std::iter::successors(first, |node| node.get_parent()?.try_cast().ok());
        chain
            .all(|node| node.is_visible() || Some(&node) == holder)
            .then(|| Reach {
                transform: light.get_global_transform(),
                range: light.get_param(Param::RANGE),
                has_shadow: light.has_shadow(),
            })
    }

    /// Turns the light on or off. A light that Godot would not show stays off.
    pub fn switch(self, is_on: bool, holder: Option<&Gd<Node3D>>) {
        let Some(light) = self.light.get() else {
            return;
        };
        let reach = is_on.then(|| self.reach(holder)).flatten();
        let mut server = RenderingServer::singleton();
        server.instance_set_visible(light.get_instance(), reach.is_some());
        // A node that is hidden does not tell the renderer where it is.
        if let Some(reach) = reach.filter(|_| !light.is_visible_in_tree()) {
            server.instance_set_transform(light.get_instance(), reach.transform);
        }
    }
}
