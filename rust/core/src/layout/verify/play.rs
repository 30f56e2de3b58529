//! Checks that every room can be completed, that no gate can be bypassed, and that the player can
//! always reach the goal.

use super::level_map::LevelMap;
use super::messages::{invalid, room_name};
use crate::layout::error::SpaceError;
use crate::layout::kit::Kit;
use crate::layout::parts::RoomId;
use crate::layout::placed::Layout;
use crate::mission::{Mission, PlayMap, PlayProblem};

/// Returns how the player can get stuck, if the mission allows that and this level does too.
pub(super) fn check(kit: &Kit, layout: &Layout) -> Result<Option<String>, SpaceError> {
    let mission = layout.mission();
    check_ledges(kit, layout)?;
    let level = LevelMap::new(kit, layout);
    if let Some(node) = mission
        .order()
        .iter()
        .find(|&&it| !level.map.has_way_to(it))
    {
        let message = format!("no door leads to {}", mission.describe(*node));
        return Err(invalid("cannot be completed", message).with_node(*node));
    }
    let verdict = level.map.check_as_asked(&mut 0);
    if let Err(problem @ PlayProblem::OutOfReach(_)) = verdict {
        return Err(error(kit, layout, &level, problem));
    }
    let reached = level.map.reached();
    if let Some(room) = level.entered.iter().position(|place| !reached[place.0]) {
        let message = format!("no walk leads to room {room}");
        return Err(invalid("cannot be completed", message).with_room(RoomId(room)));
    }
    check_gates(mission, &level.map)?;
    let allowed = verdict.map_err(|problem| error(kit, layout, &level, problem))?;
    Ok(allowed.map(|problem| {
        let (_, message) = describe(kit, layout, &level, problem);
        format!("The grammar allows softlocks, and {message}.")
    }))
}

/// A lock shuts every doorway of its room but the entrance, and the solver knows it only on the
/// main floor.
fn check_ledges(kit: &Kit, layout: &Layout) -> Result<(), SpaceError> {
    for (id, room) in (0..).map(RoomId).zip(layout.rooms()) {
        let is_lock = |node| layout.mission().node(node).needs.is_some();
        let one_way_drop = kit.template(room.template).one_way_drop();
        let Some(one_way_drop) = one_way_drop.filter(|_| room.node.is_some_and(is_lock)) else {
            continue;
        };
        let is_locked = |it| layout.open_doorways(id) >> it & 1 == 1 && room.entrance != Some(it);
        if one_way_drop.upper().any(is_locked) {
            let message = format!(
                "{} has a lock above its drop. Leave only its entrance up there",
                room_name(kit, layout, id)
            );
            return Err(invalid("lock on a ledge", message).with_room(id));
        }
    }
    Ok(())
}

fn check_gates(mission: &Mission, level: &PlayMap) -> Result<(), SpaceError> {
    let (allowed, built) = (PlayMap::of_mission(mission).blockers(), level.blockers());
    for &node in mission.order() {
        let (must, does) = (
            &allowed[PlayMap::node(node).0],
            &built[PlayMap::node(node).0],
        );
        if must.is_subset(does) {
            continue;
        }
        let gate = must
            .iter()
            .find(|&gate| !does.contains(gate))
            .map_or(node, |gate| mission.gates()[gate]);
        let message = format!(
            "{} can be completed without {}, which the mission puts before it. If a loop leads \
             around that gate, make the node a lock, or give the gate's room a doorway for each edge",
            mission.describe(node),
            mission.describe(gate)
        );
        return Err(invalid("gate bypassed", message).with_node(node));
    }
    Ok(())
}

fn error(kit: &Kit, layout: &Layout, level: &LevelMap, problem: PlayProblem) -> SpaceError {
    let node = match &problem {
        PlayProblem::OutOfReach(node) | PlayProblem::Secret(node) => Some(*node),
        _ => None,
    };
    let (cause, message) = describe(kit, layout, level, problem);
    let error = invalid(cause, message);
    match node {
        Some(node) => error.with_node(node),
        None => error,
    }
}

/// A problem's cause and its message.
fn describe(
    kit: &Kit,
    layout: &Layout,
    level: &LevelMap,
    problem: PlayProblem,
) -> (&'static str, String) {
    let mission = layout.mission();
    let name = |node| mission.describe(node);
    match problem {
        PlayProblem::OutOfReach(node) => (
            "cannot be completed",
            format!("{} cannot be completed. Put its keys before it", name(node)),
        ),
        PlayProblem::Secret(door) => (
            "secret needed",
            format!(
                "the goal lies behind the secret door {}. Add a way round it",
                name(door)
            ),
        ),
        PlayProblem::LosingOrder(loss) => {
            let place = |at| level.room_at(at).map(|room| room_name(kit, layout, room));
            let moves = loss.describe(mission, name, |at| place(at).unwrap_or_default());
            let message = format!(
                "a player who {moves} is stranded short of the goal. {}",
                loss.remedy()
            );
            ("player stranded", message)
        }
        PlayProblem::Unchecked(limit) => ("too many orders", limit.to_string()),
    }
}
