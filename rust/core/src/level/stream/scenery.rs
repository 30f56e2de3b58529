//! Portal culling: following a camera's view from room to room, through the doorways.

use rustc_hash::{FxHashMap, FxHashSet};

use super::view::{ScreenRect, View};
use crate::layout::RoomId;
use crate::level::queries::Level;
use crate::room::{Bounds, Enclosure, Point, window};

/// A camera this near to a doorway may be on either side of it.
const DOORSTEP: f32 = 0.5;
/// Walls and trim may stand this far outside their room's cells.
const TRIM: f32 = 0.5;

/// What some cameras may show.
#[non_exhaustive]
pub struct Sight {
    pub rooms: FxHashSet<RoomId>,
    /// Whatever is higher than this may be seen over the walls, wherever it is.
    pub horizon: f32,
}

impl Sight {
    pub fn add(&mut self, other: Self) {
        self.rooms.extend(other.rooms);
        self.horizon = self.horizon.min(other.horizon);
    }
}

impl Default for Sight {
    fn default() -> Self {
        Self {
            rooms: FxHashSet::default(),
            horizon: f32::INFINITY,
        }
    }
}

/// The rooms of a level that are in the scene at present.
pub trait Scenery {
    fn level(&self) -> &Level;

    fn rooms(&self) -> impl Iterator<Item = RoomId>;

    fn stands(&self, room: RoomId) -> bool;

    /// `None` while it is not known yet. The room then counts as open all round.
    fn enclosure(&self, room: RoomId) -> Option<&Enclosure>;

    /// The height of the highest thing that a room shows.
    fn top(&self, room: RoomId) -> f32;

    /// What `view` may show. `room` is the one whose cells hold its eye.
    fn seen(&self, view: &View, room: Option<RoomId>) -> Sight {
        let inside = room.filter(|&room| self.stands(room) && is_enclosed(self, room, view.eye));
        let Some(mut rooms) = inside.and_then(|first| through_doorways(self, view, first)) else {
            return Sight {
                rooms: self.rooms().collect(),
                horizon: f32::NEG_INFINITY,
            };
        };
        let rim_of = |&room: &RoomId| {
            let floor = self.level().placement(room).origin[1];
            self.enclosure(room)
                .map_or(f32::NEG_INFINITY, |it| floor + it.rim())
        };
        let rim = rooms.iter().map(rim_of).fold(f32::INFINITY, f32::min);
        // From below a rim, the view over it goes upward.
        let is_above = view.eye[1] > rim - DOORSTEP;
        rooms.extend(self.rooms().filter(|&it| is_above || self.top(it) > rim));
        let horizon = if is_above { f32::NEG_INFINITY } else { rim };
        Sight { rooms, horizon }
    }

    /// The box in which a room's own walls and trim stand.
    fn home(&self, room: RoomId) -> Bounds {
        self.level().extent(room).grown(TRIM)
    }

    /// Whether a light at `place` reaches into a room.
    fn is_lit(&self, room: RoomId, place: Point, range: f32) -> bool {
        let Bounds { min, max } = self.home(room);
        let gaps = [0, 1, 2].map(|axis| place[axis] - place[axis].clamp(min[axis], max[axis]));
        gaps.iter().map(|gap| gap * gap).sum::<f32>() < range * range
    }

    /// Whether the shadow of `caster` may fall on `room`, in sunlight that travels along `way`.
    fn is_shaded(&self, room: RoomId, caster: Bounds, way: Point) -> bool {
        let [own, other] = [self.home(room), caster];
        let (mut enters, mut leaves) = (0.0_f32, f32::INFINITY);
        for axis in [0, 1, 2] {
            let gaps = [
                own.min[axis] - other.max[axis],
                own.max[axis] - other.min[axis],
            ];
            let [first, second] = gaps.map(|gap| gap / way[axis]);
            (enters, leaves) = (enters.max(first.min(second)), leaves.min(first.max(second)));
        }
        enters <= leaves && enters.is_finite()
    }
}

fn is_enclosed(scenery: &(impl Scenery + ?Sized), room: RoomId, eye: Point) -> bool {
    let placement = scenery.level().placement(room);
    let from_origin = [0, 1, 2].map(|axis| eye[axis] - placement.origin[axis]);
    let along = |axis: Point| (0..3).map(|n| axis[n] * from_origin[n]).sum();
    scenery
        .enclosure(room)
        .is_some_and(|it| it.holds(placement.axes.map(along)))
}

/// Each room is seen within one rectangle of the picture, which grows until no doorway adds to it.
/// `None` if the view leaves by a doorway with no room behind it.
fn through_doorways(
    scenery: &(impl Scenery + ?Sized),
    view: &View,
    first: RoomId,
) -> Option<FxHashSet<RoomId>> {
    let level = scenery.level();
    let mut rects = FxHashMap::from_iter([(first, ScreenRect::WHOLE)]);
    let mut pending = vec![first];
    while let Some(room) = pending.pop() {
        let (placement, placed) = (level.placement(room), level.layout().room(room));
        for &(next, door) in level.neighbours(room) {
            let door = level.layout().doors()[door];
            let doorway = door.doorways[usize::from(door.rooms[0] != room)];
            let template = level.template(room);
            let opening = placement.bounds(window(template, doorway));
            let out = template.doorways()[doorway].side.turned(placed.turns);
            let out = <[i32; 3]>::from(out.step());
            let past = |axis: usize| (view.eye[axis] - opening.middle()[axis]) * out[axis] as f32;
            let rect = if opening.grown(DOORSTEP).meets(Bounds::around(&[view.eye])) {
                Some(ScreenRect::WHOLE)
            } else {
                view.rect(opening).filter(|_| past(0) + past(2) < DOORSTEP)
            };
            let Some(rect) = rect.and_then(|rect| rect.within(rects[&room])) else {
                continue;
            };
            if !scenery.stands(next) {
                return None;
            }
            let grown = rects.get(&next).map_or(rect, |old| old.merged(rect));
            if rects.insert(next, grown) != Some(grown) {
                pending.push(next);
            }
        }
    }
    Some(rects.into_keys().collect())
}
