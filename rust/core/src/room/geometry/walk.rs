//! Checking that the agent gets from every doorway of a room to every other.

use super::body::Body;
use super::bounds::{Point, X, Z, add, distance_squared};
use super::field::{Field, Purpose, SampleId, Solid};
use super::jump;
use super::lattice::Lattice;
use super::reach::{AgentReach, WhenUnsure};
use crate::room::error::{Position, RoomError};
use crate::room::one_way_drop::OneWayDrop;
use crate::room::spec::{RoomRole, RoomSpec};

/// A room in which a body gets everywhere that it must.
pub(super) struct WalkCheck {
    pub field: Field,
    /// For each sample, whether the body can reach it and come back.
    pub is_home: Vec<bool>,
    /// A place that it can reach and not come back from.
    pub pit: Option<SampleId>,
    /// If a drop parts the doorways, where each of them leads, and the samples of the main floor.
    pub one_way_drop: Option<(OneWayDrop, Vec<bool>)>,
}

/// What stops a body.
pub(super) enum Obstruction {
    InDoorway(usize),
    /// On the way from one doorway to another, and the nearest that it gets.
    Between([usize; 2], Point),
}

pub(super) fn lattice(solid: Solid, cell: Point, body: Body) -> Lattice {
    let size = solid.bounds().size();
    let step = (0.7 * body.radius).clamp(0.08, 0.25).max(body.radius / 3.0);
    Lattice::new(cell, step, size[X] * size[Z])
}

/// The solids of a made room are boxes along the lines of its cells, and every way through it runs
/// down their middles. So fewer points find the same walks, if they stay closer than the agent is
/// wide.
fn lattice_of(spec: &RoomSpec, solid: Solid, body: Body) -> Lattice {
    let fine = lattice(solid, spec.cell_size, body);
    let step = (1.25 * body.radius).min(spec.cell_size[X] / 5.0);
    match spec.made.is_some() && !body.jumps() && step > fine.step() {
        true => Lattice::new(spec.cell_size, step, 0.0),
        false => fine,
    }
}

impl WalkCheck {
    /// Walks a room. If only a smaller or more agile body gets through, that one does, with a
    /// warning.
    pub fn new(
        spec: &RoomSpec,
        solid: Solid,
        body: Body,
        warnings: &mut Vec<String>,
    ) -> Result<Self, RoomError> {
        let stop = match Self::attempt(spec, solid, body) {
            Ok(walk) if walk.one_way_drop.is_some() && spec.role != RoomRole::Room => {
                return Err(RoomError::OneWayRole);
            }
            Ok(walk) => return Ok(walk),
            Err(stop) => stop,
        };
        let name = |doorway: usize| spec.markers[doorway].name.clone();
        let place = |point: Point| Position(add(point, solid.origin));
        let (way, error) = match stop {
            Obstruction::InDoorway(doorway) => {
                let (name, place) = (name(doorway), place(solid.portals[doorway].middle));
                let way = format!("through the doorway of marker \"{name}\", at {place}");
                (way, RoomError::Impassable(name, place))
            }
            Obstruction::Between(doorways, point) => {
                let ([from, to], place) = (doorways.map(name), place(point));
                let way = format!("from marker \"{from}\" to marker \"{to}\", past {place}");
                (way, RoomError::CutOff(from, to, place))
            }
        };
        for (body, advice) in body.more_agile() {
            if let Ok(walk) = Self::attempt(spec, solid, body) {
                warnings.push(format!("the agent cannot get {way}: {advice}"));
                return Ok(walk);
            }
        }
        Err(error)
    }

    pub fn attempt(spec: &RoomSpec, solid: Solid, body: Body) -> Result<Self, Obstruction> {
        let lattice = lattice_of(spec, solid, body);
        let field = || Field::new(solid, lattice, body, Purpose::Guarantees);
        match Self::over(field(), spec, solid) {
            Err(Obstruction::Between(..)) if body.jumps() => {
                let mut field = field();
                field.jumps = jump::easy_jumps(&field, solid);
                Self::over(field, spec, solid).map(|walk| walk.keeping_to_walks(solid))
            }
            walk => walk,
        }
    }

    /// Spawns stay where someone who cannot jump gets to from a doorway, and back.
    fn keeping_to_walks(mut self, solid: Solid) -> Self {
        let reach = AgentReach::on_foot(&self.field, solid.links);
        let entries = self.field.entries.concat();
        let walked = reach.back_to(&entries, &reach.from(&entries, WhenUnsure::Blocks, 0));
        (self.is_home.iter_mut().zip(walked)).for_each(|(own, walked)| *own &= walked);
        self
    }

    fn over(field: Field, spec: &RoomSpec, solid: Solid) -> Result<Self, Obstruction> {
        if let Some(doorway) = field.entries.iter().position(Vec::is_empty) {
            return Err(Obstruction::InDoorway(doorway));
        }
        let reach = AgentReach::new(&field, solid.links);
        let from = |doorway: usize| reach.from(&field.entries[doorway], WhenUnsure::Blocks, 0);
        let holds = |set: &[bool], doorway: usize| {
            field.entries[doorway].iter().any(|&id| set[id as usize])
        };
        let leads_to = |doorway: usize| {
            let set = from(doorway);
            let others = (0..field.entries.len()).filter(|&other| holds(&set, other));
            others.fold(0, |all, other| all | 1 << other)
        };
        // A drop with no way back counts as intended only if the room has a one-way link.
        let one_way_drop = if solid.links.iter().all(|link| link.is_two_way) {
            None
        } else {
            let marked = spec.markers.iter().position(|it| it.is_entrance);
            OneWayDrop::new((0..field.entries.len()).map(leads_to).collect(), marked)
        };
        let [top, main] = one_way_drop.as_ref().map_or([0, 0], |it| [it.top, it.main]);
        let is_reached = from(top);
        let is_home = reach.back_to(&field.entries[main], &is_reached);
        let nearest = |set: &[bool], to: usize| {
            let distance = |point: &Point| distance_squared(*point, solid.portals[to].middle);
            let points = field
                .ids()
                .filter(|&id| set[id as usize])
                .map(|id| field.point(id));
            points
                .min_by(|a, b| distance(a).total_cmp(&distance(b)))
                .unwrap_or_default()
        };
        for other in 1..field.entries.len() {
            if !holds(&is_reached, other) {
                return Err(Obstruction::Between(
                    [0, other],
                    nearest(&is_reached, other),
                ));
            } else if !holds(&is_home, other) {
                return Err(Obstruction::Between([other, 0], nearest(&from(other), 0)));
            }
        }
        // A lone doorway may open on a wall, or on a step that is too high.
        let inward = solid.doorways[0].side.opposite();
        let goes_in =
            |&id: &SampleId| field.step(id, inward).is_some() || field.lattice().counts == [1, 1];
        if !field.entries[0].iter().any(goes_in) {
            return Err(Obstruction::InDoorway(0));
        }
        let is_trapped = |&id: &SampleId| {
            is_reached[id as usize] && !is_home[id as usize] && field.at(id).air == 0
        };
        let pit = field.ids().find(is_trapped);
        let one_way_drop = one_way_drop.map(|one_way_drop| (one_way_drop, from(main)));
        let marked = spec.markers.iter().position(|it| it.is_entrance);
        if let Some(((one_way_drop, is_main), marked)) = one_way_drop.as_ref().zip(marked)
            && marked != one_way_drop.top
        {
            let top = one_way_drop.top;
            return Err(Obstruction::Between([marked, top], nearest(is_main, top)));
        }
        Ok(Self {
            field,
            is_home,
            pit,
            one_way_drop,
        })
    }
}
