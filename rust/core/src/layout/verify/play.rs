//! Guarantees 2 to 4, by playing the doors that the walk has checked.

use super::level_map::LevelMap;
use super::messages::{room_name, unsound};
use crate::layout::error::SpaceError;
use crate::layout::kit::Kit;
use crate::layout::parts::RoomId;
use crate::layout::placed::Layout;
use crate::mission::{Flaw, Map, Mission};

pub(super) fn check(kit: &Kit, layout: &Layout) -> Result<(), SpaceError> {
    let mission = layout.mission();
    check_ledges(kit, layout)?;
    let level = LevelMap::new(kit, layout);
    if let Some(node) = mission
        .order()
        .iter()
        .find(|&&it| !level.map.has_way_to(it))
    {
        let message = format!("no door leads to {}", mission.describe(*node));
        return Err(unsound("cannot be completed", message));
    }
    let verdict = level.map.check_as_asked(&mut 0).map(|_| ());
    if let Err(flaw @ Flaw::OutOfReach(_)) = verdict {
        return Err(error(kit, layout, &level, flaw));
    }
    let reached = level.map.reached();
    if let Some(room) = level.entered.iter().position(|place| !reached[place.0]) {
        let message = format!("no walk leads to room {room}");
        return Err(unsound("cannot be completed", message));
    }
    check_gates(mission, &level.map)?;
    verdict.map_err(|flaw| error(kit, layout, &level, flaw))
}

/// A lock shuts every doorway of its room but the entrance, and the solver knows it only on the
/// main floor.
fn check_ledges(kit: &Kit, layout: &Layout) -> Result<(), SpaceError> {
    for (id, room) in (0..).map(RoomId).zip(layout.rooms()) {
        let is_lock = |node| layout.mission().node(node).needs.is_some();
        let tiers = kit.template(room.template).tiers();
        let Some(tiers) = tiers.filter(|_| room.node.is_some_and(is_lock)) else {
            continue;
        };
        let is_locked = |it| layout.open_doorways(id) >> it & 1 == 1 && room.entrance != Some(it);
        if tiers.upper().any(is_locked) {
            let message = format!(
                "{} has a lock above its drop. Leave only its entrance up there",
                room_name(kit, layout, id)
            );
            return Err(unsound("lock on a ledge", message));
        }
    }
    Ok(())
}

fn check_gates(mission: &Mission, level: &Map) -> Result<(), SpaceError> {
    let (allowed, built) = (Map::of_mission(mission).blockers(), level.blockers());
    for &node in mission.order() {
        let (must, does) = (&allowed[Map::node(node).0], &built[Map::node(node).0]);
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
        return Err(unsound("gate bypassed", message));
    }
    Ok(())
}

fn error(kit: &Kit, layout: &Layout, level: &LevelMap, flaw: Flaw) -> SpaceError {
    let mission = layout.mission();
    let name = |node| mission.describe(node);
    let (cause, message) = match flaw {
        Flaw::OutOfReach(node) => (
            "cannot be completed",
            format!("{} cannot be completed. Put its keys before it", name(node)),
        ),
        Flaw::Secret(door) => (
            "secret needed",
            format!(
                "the goal lies behind the secret door {}. Add a way round it",
                name(door)
            ),
        ),
        Flaw::Loss(loss) => {
            let place = |at| level.room_at(at).map(|room| room_name(kit, layout, room));
            let moves = loss.describe(mission, name, |at| place(at).unwrap_or_default());
            let message = format!(
                "a player who {moves} is stranded short of the goal. {}",
                loss.remedy()
            );
            ("player stranded", message)
        }
        Flaw::Unchecked(limit) => ("too many orders", limit.to_string()),
    };
    unsound(cause, message)
}
