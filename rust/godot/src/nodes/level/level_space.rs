//! The space that a level stands in.

use godot::prelude::*;

use crate::common::handle::Handle;
use crate::common::objects::world_transform;

/// The node that a level was put in, and where that stood then. The default is global space.
#[derive(Clone, Copy, Default)]
pub struct LevelSpace(Handle<Node3D>, Transform3D);

impl LevelSpace {
    pub fn of(node: &Gd<Node3D>) -> Self {
        Self(Handle::new(node), world_transform(node))
    }

    pub fn node(self) -> Option<Gd<Node3D>> {
        self.0.get()
    }

    pub fn to_global(self) -> Transform3D {
        self.node().map_or(self.1, |node| world_transform(&node))
    }
}
