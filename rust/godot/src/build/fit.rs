//! Stretching a lock, a door or a seal to the opening that it stands in.

use godot::classes::{BoxShape3D, CollisionShape3D};
use godot::prelude::*;

/// The metadata with which a node asks for this: an `AABB` around the part that must fill the
/// opening, in the node's own space.
const OPENING: &str = "opening";
/// A box shape reaches this far into the wall on each side.
const OVERLAP: f32 = 0.05;

/// Moves and scales the children of a scene's root, or of a scene just under it, so that it fills
/// an opening of `size` that lies `depth` along its Z. Bodies themselves are never scaled.
pub fn fit_to_opening(root: &Gd<Node>, size: Vector2, depth: f32) {
    let children = root.get_children();
    for node in [root.clone()].into_iter().chain(children.iter_shared()) {
        let made_for = node
            .has_meta(OPENING)
            .then(|| node.get_meta(OPENING).try_to::<Aabb>().ok());
        let Some(own) = made_for
            .flatten()
            .filter(|own| own.size.x > 0.0 && own.size.y > 0.0)
        else {
            continue;
        };
        let scale = Vector3::new(size.x / own.size.x, size.y / own.size.y, 1.0);
        let foot = Vector3::new(own.center().x, own.position.y, own.center().z);
        let fit = Transform3D::new(
            Basis::from_scale(scale),
            Vector3::BACK * depth - foot * scale,
        );
        if scale.distance_to(Vector3::ONE) < 0.05 && fit.origin.length() < 0.05 {
            continue;
        }
        for mut child in node
            .get_children()
            .iter_shared()
            .filter_map(|it| it.try_cast::<Node3D>().ok())
        {
            let transform = child.get_transform();
            child.set_transform(fit * transform);
            if let Ok(mut shape) = child.try_cast::<CollisionShape3D>()
                && let Some(Ok(old)) = shape.get_shape().map(Gd::try_cast::<BoxShape3D>)
            {
                let mut new = BoxShape3D::new_gd();
                new.set_size(Vector3::new(
                    size.x + 2.0 * OVERLAP,
                    size.y,
                    old.get_size().z,
                ));
                shape.set_shape(&new);
                let middle = Vector3::new(0.0, size.y / 2.0, (fit * transform.origin).z);
                shape.set_transform(Transform3D::IDENTITY.translated(middle));
            }
        }
    }
}
