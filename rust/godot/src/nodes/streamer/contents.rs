//! What a room, a door or a spawn holds that culling must look after.

use godot::classes::{GeometryInstance3D, VisualInstance3D};
use godot::prelude::*;
use undercroft::room::geometry::Bounds;

use super::lights::Lamp;
use super::opacity::shows_through_walls;
use crate::common::convert::to_bounds;
use crate::common::handle::Handle;
use crate::common::objects::{all_under, moves_itself};

#[derive(Default)]
pub struct Contents {
    pub lamps: Vec<Lamp>,
    pub shows_through_walls: bool,
    /// What is drawn, and may be seen even if its room is not.
    watched: Vec<Handle<VisualInstance3D>>,
    /// For a room, the box that it takes up in the level's space.
    home: Option<Bounds>,
}

impl Contents {
    /// Of a room, only what may move or already reaches out of its `home` is watched.
    pub fn of(root: &Gd<Node>, home: Option<Bounds>, to_level: Transform3D) -> Self {
        let is_animated = !all_under::<godot::classes::AnimationMixer>(root).is_empty();
        let may_move = |node: &Gd<VisualInstance3D>| {
            let above =
                std::iter::successors(Some(node.clone().upcast::<Node>()), |it| it.get_parent());
            above.take_while(|it| it != root).any(|it| {
                it.get_script().is_some() || it.try_cast().is_ok_and(|it| moves_itself(&it))
            })
        };
        let mut made = Self {
            home,
            ..Self::default()
        };
        for node in all_under::<VisualInstance3D>(root) {
            if let Ok(light) = node.clone().try_cast() {
                made.lamps.push(Lamp::new(&light));
                continue;
            }
            let drawn = node.clone().try_cast::<GeometryInstance3D>();
            made.shows_through_walls |= drawn.is_ok_and(|it| shows_through_walls(&it));
            if is_animated
                || home.is_none()
                || may_move(&node)
                || made.away(&node, to_level).is_some()
            {
                made.watched.push(Handle::new(&node));
            }
        }
        made
    }

    /// The box around each thing that is drawn outside its room, in the level's space.
    pub fn boxes(&self, to_level: Transform3D) -> impl Iterator<Item = Bounds> {
        let nodes = self.watched.iter().filter_map(|node| node.get());
        nodes.filter_map(move |node| self.away(&node, to_level))
    }

    fn away(&self, node: &Gd<VisualInstance3D>, to_level: Transform3D) -> Option<Bounds> {
        let at = node
            .is_inside_tree()
            .then(|| to_level * node.get_global_transform())?;
        let own = to_bounds(at * drawn_box(node));
        self.home
            .is_none_or(|home| home.merged(own) != home)
            .then_some(own)
    }
}

/// The box in which a node may draw, in its own space.
pub fn drawn_box(node: &Gd<VisualInstance3D>) -> Aabb {
    let own = node.get_aabb();
    let Ok(drawn) = node.clone().try_cast::<GeometryInstance3D>() else {
        return own;
    };
    let custom = Some(drawn.get_custom_aabb()).filter(|it| it.size != Vector3::ZERO);
    let of_particles = node.get("visibility_aabb").try_to::<Aabb>().ok();
    let all = custom
        .into_iter()
        .chain(of_particles)
        .fold(own.abs(), |all, it| all.merge(it.abs()));
    all.grow(drawn.get_extra_cull_margin())
}
