//! The layout search.
//!
//! A [`Plan`] says which room lies behind which. An [`Attempt`] builds it, putting corridors and
//! junctions in where needed and backtracking where it is stuck. When that fails, the search
//! starts again with a new plan. Spare doorways are dealt with last, and the verifier has the
//! final word.

mod attempt;
mod board;
mod exits;
mod obstacle;
mod place;
mod reserve;
mod route;
mod site;
mod spare;
mod task;
mod trail;

use attempt::Attempt;
use obstacle::Obstacles;
use site::Site;
use task::Task;

use super::plan::{Plan, Planner};
use super::{Kit, Layout, Reserved, Settings, SpaceError};
use crate::mission::Mission;
use crate::random::stream;

const MOST_ATTEMPTS: u64 = 200;
/// The steps that one attempt may take: a base, and so many for each node.
const ATTEMPT_STEPS: (usize, usize) = (40_000, 600);
/// The steps that all attempts together may take.
const ALL_STEPS: (usize, usize) = (2_000_000, 3_000);
/// A mission whose finished layouts are rejected this often cannot be built soundly.
const MOST_REJECTIONS: usize = 16;

/// Lays `mission` out, around the rooms of `earlier` if there is one.
pub(super) fn run(
    kit: &Kit,
    mission: &Mission,
    earlier: Option<&Layout>,
    settings: &Settings,
    seed: i64,
) -> Result<Layout, SpaceError> {
    settings.check()?;
    let planner = Planner::new(kit, mission, earlier)?;
    let allowance = |(base, each): (usize, usize)| base + each * mission.nodes().len();
    let first_new = earlier.map_or(0, |layout| layout.rooms().len());
    let mut obstacles = Obstacles::default();
    let mut rejections = Vec::new();
    let mut steps = 0;
    for number in 0..MOST_ATTEMPTS {
        let mut site = Site::new(kit, settings, stream(seed, "space", number), number);
        let plan = planner.plan(&mut site.rng)?;
        let tasks = earlier
            .map(|layout| resume(&mut site, &plan, layout))
            .unwrap_or_default();
        let mut attempt = Attempt {
            site: &mut site,
            mission,
            plan: &plan,
            obstacles: &mut obstacles,
            tasks,
        };
        let has_start = earlier.is_some()
            || plan
                .root(mission.root())
                .is_some_and(|job| attempt.start(job));
        if has_start && attempt.finish(allowance(ATTEMPT_STEPS)) {
            spare::add_shortcuts(&mut site, mission, first_new);
            spare::add_fillers(&mut site, mission, first_new);
            let board = site.board;
            match Layout::new(
                kit,
                mission.clone(),
                board.rooms,
                board.doors,
                board.reserved,
            ) {
                Ok(layout) => return Ok(layout),
                Err(rejection) => rejections.push(rejection),
            }
        }
        steps += site.steps + mission.nodes().len();
        if steps > allowance(ALL_STEPS) || rejections.len() == MOST_REJECTIONS {
            break;
        }
    }
    let frequency = |error: &&SpaceError| rejections.iter().filter(|other| other == error).count();
    let rejection = rejections.iter().max_by_key(frequency).cloned();
    Err(rejection.unwrap_or_else(|| obstacles.error(kit, mission)))
}

/// Puts an earlier layout on the board, and returns a task for each doorway that now grows.
fn resume(site: &mut Site, plan: &Plan, layout: &Layout) -> Vec<Task> {
    for room in layout.rooms() {
        let pose = site.kit.joins.pose(room.template, room.cell, room.turns);
        site.board.add_room(pose, room.node, room.entrance, None);
    }
    for door in layout.doors() {
        site.board.add_door(
            (door.rooms[0], door.doorways[0]),
            (door.rooms[1], door.doorways[1]),
        );
    }
    let (growing, waiting): (Vec<&Reserved>, _) = layout
        .reserved()
        .iter()
        .partition(|kept| plan.starts_at(kept.node));
    let mut tasks = Vec::new();
    for kept in growing {
        let Some(job) = plan.root(kept.node) else {
            continue;
        };
        let (doorway, socket) = (
            (kept.room, kept.doorway),
            site.board.pose(kept.room).socket(kept.doorway),
        );
        let run = reserve::run(site, socket);
        let lane = site.lane(socket, run.max(1));
        site.lanes.push(lane);
        site.board.add_height(socket.cell.y);
        tasks.push(Task {
            job,
            doorway,
            socket,
            zone: doorway,
            lane,
            origin: 0,
        });
    }
    for kept in waiting {
        reserve::keep(site, kept.node, (kept.room, kept.doorway));
    }
    tasks
}
