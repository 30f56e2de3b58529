//! Reading a room for an agent that jumps.
//!
//! `airspace` finds where a body may be, with `doors` shut. In it, `flights` follows every jump
//! that a player might make, and `sure` finds the few that any player can. `fault` tells of a jump
//! that breaks the room.

mod airspace;
mod doors;
mod fault;
mod flights;
mod sure;

use super::bounds::Point;
use super::field::{Field, SampleId, Solid};
use super::reach::{AgentReach, WhenUnsure};
use super::walk::WalkCheck;
use crate::Side;
use crate::room::one_way_drop::OneWayDrop;
use crate::room::spec::RoomSpec;
use airspace::{Airspace, Gap};
pub(super) use fault::JumpFault;
use fault::Outcome;
use flights::{Flights, Route};

/// The jumps that a level may depend on, between all the floors of a room.
pub(super) fn easy_jumps(field: &Field, solid: Solid) -> Vec<[SampleId; 2]> {
    let air = Airspace::new(field, solid, u64::MAX, &doors::shut(solid));
    sure::find(field, &air, |_| true)
}

/// The places that only a jump leads to, from the samples that are `is_walked`.
pub(super) fn places(field: &Field, solid: Solid, is_walked: &[bool]) -> Vec<Point> {
    let air = Airspace::new(field, solid, u64::MAX, &doors::shut(solid));
    let mut flights = Flights::new(&air);
    let is_stood_on = |id: &SampleId| is_walked[*id as usize] && field.at(*id).air == 0;
    flights.start_from(field, is_walked);
    while flights.spread().is_some() {}
    let is_new = |&(column, height): &(_, f32)| {
        let mut walked = field.in_column(column).filter(is_stood_on);
        !walked.any(|id| (field.at(id).height - height).abs() <= field.body.climb())
    };
    let places = flights.footholds().filter(is_new);
    Vec::from_iter(places.map(|(column, height)| field.lattice().point(column, height)))
}

/// The first way in which a jump breaks a room. A pit that an easy jump leads out of is taken out
/// of `walk`.
pub(super) fn check(spec: &RoomSpec, solid: Solid, walk: &mut WalkCheck) -> Option<JumpFault> {
    let field = &walk.field;
    if !field.body.jumps() {
        return None;
    }
    let fault = |outcome, route| Some(JumpFault { outcome, route });
    let doors = doors::shut(solid);
    let air = Airspace::new(field, solid, u64::MAX, &doors);
    let mut reach = AgentReach::new(field, solid.links);
    let walked = reach.from(&field.entries.concat(), WhenUnsure::Blocks, 0);
    let (flights, is_reached) = match explore(&reach, &air, walked.clone()) {
        Ok(found) => found,
        Err(route) => return fault(Outcome::Out, route),
    };
    let is_whole = |doorway: usize| {
        spec.leads_outside >> doorway & 1 == 1 || doors::is_filled(solid, doorway, air.radius)
    };
    if spec.may_have_spare_doorway() && !(0..doors.len()).all(is_whole) {
        let air = Airspace::new(field, solid, spec.leads_outside, &doors);
        let mut flights = Flights::new(&air);
        let is_inside = |id: SampleId| {
            walk.is_home[id as usize] && field.at(id).crowded | field.at(id).barred == 0
        };
        flights.start_from(field, &Vec::from_iter(field.ids().map(is_inside)));
        if let Some(route) = flights.spread() {
            return fault(Outcome::Out, route);
        }
    }
    let drop = walk.one_way_drop.as_ref().map(|it| &it.0);
    if let Some(climb) = drop.and_then(|drop| way_up(&reach, &air, drop)) {
        return Some(climb);
    }
    let home = &field.entries[drop.map_or(0, |it| it.main)];
    let stuck = |returns: &[bool]| {
        let is_stuck = |id: &SampleId| is_reached[*id as usize] && !returns[*id as usize];
        Vec::from_iter(
            field
                .ids()
                .filter(is_stuck)
                .filter(|&id| field.at(id).air == 0),
        )
    };
    let mut returns = reach.back_to(home, &is_reached);
    let mut lost = stuck(&returns);
    if !lost.is_empty() {
        reach.add(&sure::find(field, &air, |id| {
            lost.binary_search(&id).is_ok()
        }));
        returns = reach.back_to(home, &is_reached);
        lost = stuck(&returns);
    }
    walk.pit = lost.iter().copied().find(|&id| walked[id as usize]);
    if lost.is_empty() || walk.pit.is_some() {
        return None;
    }
    // What squeezes into a place squeezes out again, so a tight way back serves for a tight way in.
    let roomy = Airspace::roomy(field, solid, &doors);
    let mut with_room = Flights::new(&roomy);
    with_room.start_from(field, &walked);
    with_room.spread();
    let mut is_tried = returns.clone();
    let is_stuck = |&&id: &&SampleId| {
        let (column, height) = (field.at(id).column, field.at(id).height);
        if with_room.reaches(column, height) {
            return true;
        } else if is_tried[id as usize] {
            return false;
        }
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut is_tried[id as usize], true) {
                pending.extend(Side::ALL.iter().filter_map(|&side| field.step(id, side)));
            }
        }
        !squeezes_back(field, &air, id, &returns)
    };
    let last = field.at(*lost.iter().find(is_stuck)?);
    let end = field.lattice().point(last.column, last.height);
    let route = flights.to(last.column, last.height);
    let takeoffs = Vec::new();
    fault(Outcome::Stuck, route.unwrap_or(Route { takeoffs, end }))
}

/// Whether easy jumps lead from a sample to one that `returns`, however tight the way is.
fn squeezes_back(field: &Field, air: &Airspace, from: SampleId, returns: &[bool]) -> bool {
    let mut flights = Flights::easy(air);
    flights.start(field.at(from).column, field.at(from).height);
    let is_back = |gap: &Gap, top: f32| {
        let heights = gap.low - air.radius..=gap.high.min(top);
        let mut ground = field
            .in_column(gap.column)
            .filter(|&id| field.at(id).air == 0);
        ground.any(|id| returns[id as usize] && heights.contains(&field.at(id).height))
    };
    flights.spread_until(is_back).is_some()
}

/// Jumps and walks on from the samples that are `is_reached`. It fails with the way out of the
/// room, if there is one.
fn explore<'a>(
    reach: &AgentReach,
    air: &'a Airspace,
    mut is_reached: Vec<bool>,
) -> Result<(Flights<'a>, Vec<bool>), Route> {
    let (field, mut flights) = (reach.field, Flights::new(air));
    let ground = Vec::from_iter(field.ids().filter(|&id| field.is_standable(id)));
    loop {
        flights.start_from(field, &is_reached);
        if let Some(route) = flights.spread() {
            return Err(route);
        }
        let is_new = |&id: &SampleId| {
            !is_reached[id as usize] && flights.reaches(field.at(id).column, field.at(id).height)
        };
        let landed = Vec::from_iter(ground.iter().copied().filter(is_new));
        if landed.is_empty() {
            return Ok((flights, is_reached));
        }
        // A link may lead on from where it has landed.
        let onward = reach.from(&landed, WhenUnsure::Blocks, 0);
        (is_reached.iter_mut().zip(onward)).for_each(|(own, onward)| *own |= onward);
    }
}

/// A way from one doorway to another that a one-way drop should keep it from.
fn way_up(reach: &AgentReach, air: &Airspace, drop: &OneWayDrop) -> Option<JumpFault> {
    let field = reach.field;
    let doorways = 0..field.entries.len();
    doorways.clone().find_map(|from| {
        let is_like_earlier = (0..from).any(|it| drop.leads(it, from) && drop.leads(from, it));
        if is_like_earlier || drop.leads(from, drop.top) {
            return None;
        }
        let walked = reach.from(&field.entries[from], WhenUnsure::Blocks, 0);
        let (flights, is_reached) = explore(reach, air, walked).ok()?;
        let is_entered = |to: &usize| field.entries[*to].iter().any(|&id| is_reached[id as usize]);
        let mut barred = doorways.clone().filter(|&to| !drop.leads(from, to));
        let to = barred.find(is_entered)?;
        let above = reach.back_to(&field.entries[to], &is_reached);
        let above = field
            .ids()
            .filter(|&id| above[id as usize] && field.at(id).air == 0);
        let routes = above.filter_map(|id| flights.to(field.at(id).column, field.at(id).height));
        let route = routes.min_by_key(|route| route.effort())?;
        let outcome = Outcome::BackUp(to);
        Some(JumpFault { outcome, route })
    })
}
