//! What keeps the reading of a room from being exact. Each function returns clauses for
//! [`RoomSpec::doubt`].

use super::body::Body;
use super::bounds::Y;
use super::collider::Collider;
use super::field::Solid;
use super::fit::LEVEL;
use super::jump;
use super::lattice::Lattice;
use super::leaks;
use super::piece::Piece;
use super::reach::AgentReach;
use super::scene::RoomScene;
use super::walk::WalkCheck;
use crate::region::Region;
use crate::room::spec::RoomSpec;
use crate::room::template::Template;

/// The steepest slope in degrees that the samples can follow.
const STEEPEST: f32 = 85.0;

/// The agent's settings that the samples cannot follow.
pub(super) fn of_settings(body: Body, lattice: Lattice) -> Vec<String> {
    let step = lattice.step();
    let climb = (body.climb() < body.max_climb).then(|| {
        format!(
            "it was checked for steps of {:.2} m, and agent_max_climb is {} m. Lower \
             agent_max_climb, or raise agent_height",
            body.climb(),
            body.max_climb
        )
    });
    let slope = (body.max_slope > STEEPEST).then(|| {
        format!(
            "it was checked for slopes of {STEEPEST} degrees, and agent_max_slope is {}. Lower \
             agent_max_slope",
            body.max_slope
        )
    });
    let coarse = (step > 2.0 * body.radius).then(|| {
        format!(
            "it was checked at points {step:.2} m apart, so a gap that the agent gets through may \
             have been missed. Raise agent_radius ({} m), or split it into smaller rooms",
            body.radius
        )
    });
    [climb, slope, coarse].into_iter().flatten().collect()
}

/// A tile as physics has it, whatever role its item was given.
fn without_role(scene: &RoomScene, piece: &Piece) -> Piece {
    let tile = piece.tile();
    let Some(mut tile) = tile.filter(|tile| scene.items[tile.item].assigned.is_some()) else {
        return piece.clone();
    };
    tile.layer %= scene.layers.len();
    let collider = match scene.layers[tile.layer].has_collision {
        true => scene.items[tile.item]
            .collider
            .placed(&scene.placement(tile)),
        false => Collider::default(),
    };
    Piece::new(piece.part, piece.presence, collider)
}

/// `item_roles` adds solids that physics lacks, and ignores some that it has. That is harmless only
/// if the real ones let the agent through, and keep it in.
pub(super) fn of_assigned_roles(
    (spec, scene): (&RoomSpec, &RoomScene),
    solid: Solid,
    body: Body,
    regions: &[Region],
) -> Option<String> {
    let tiles = solid.pieces.iter().filter_map(Piece::tile);
    let assigned = tiles.filter(|tile| scene.items[tile.item].assigned.is_some());
    let mut names = Vec::from_iter(assigned.map(|tile| spec.items[tile.item].name.as_str()));
    names.sort_unstable();
    names.dedup();
    names.first()?;
    let pieces = Vec::from_iter(solid.pieces.iter().map(|it| without_role(scene, it)));
    let real = Solid {
        pieces: &pieces,
        ..solid
    };
    let is_sound = |mut walk: WalkCheck| {
        let holds_a_jumper = jump::check(spec, real, &mut walk).is_none();
        let leaks = leaks::find(&AgentReach::new(&walk.field, real.links), regions);
        walk.field.body == body && holds_a_jumper && walk.pit.is_none() && leaks.places.is_empty()
    };
    let walk = WalkCheck::new(spec, real, body, &mut Vec::new());
    (!walk.is_ok_and(is_sound) || open_seal(spec, &pieces).is_some()).then(|| {
        format!(
            "with the real collision of \"{}\" in place of their item_roles, the agent is stopped \
             or gets out. Give these items the collision that their roles stand for",
            names.join("\", \"")
        )
    })
}

/// A doorway that stays open when it is spare, since what seals it has no collision.
pub(super) fn open_seal(spec: &RoomSpec, pieces: &[Piece]) -> Option<String> {
    let solid = pieces.iter().filter(|piece| !piece.triangles.is_empty());
    let closed = solid.fold(spec.leads_outside, |all, it| all | it.presence.sealed);
    let open = spec.markers.get(closed.trailing_ones() as usize)?;
    spec.may_have_spare_doorway().then(|| {
        format!(
            "what closes the spare doorway of marker \"{}\" has no collision, so the agent can \
             walk out there. Give it collision",
            open.name
        )
    })
}

/// Each doorway may lie a step above or below the grid. Two that join may then be two steps apart.
pub(super) fn add_for_uneven_doorways(rooms: &mut [&mut Template], body: Body) {
    let heights = |room: &Template| -> Vec<_> {
        let doorways = room.doorways.iter().zip(&room.portals);
        let above = doorways.map(|(doorway, portal)| {
            portal.middle[Y] - doorway.cell.y as f32 * room.spec.cell_size[Y]
        });
        room.spec.markers.iter().cloned().zip(above).collect()
    };
    let all: Vec<_> = rooms.iter().flat_map(|room| heights(room)).collect();
    let most = body.climb().max(LEVEL) + 0.01;
    for room in rooms {
        for (marker, own) in heights(room) {
            let others = all.iter().filter(|(other, above)| {
                (&other.kind, other.size) == (&marker.kind, marker.size) && above.abs() <= own.abs()
            });
            let step = others.fold(0.0, |step, (_, above)| (own - above).abs().max(step));
            if step > most {
                room.spec.doubt(format!(
                    "the floor at marker \"{}\" is {step:.2} m above or below that of a doorway \
                     that it may join, which is more than agent_max_climb. Put both at one height",
                    marker.name
                ));
            }
        }
    }
}
