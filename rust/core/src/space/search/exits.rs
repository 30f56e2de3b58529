//! Sharing a room's doorways among the branches behind it, and judging how well they would grow.

use rand::Rng as _;

use super::board::Refusal;
use super::site::Site;
use super::task::{Task, lane_length};
use crate::Cell;
use crate::random::power;
use crate::space::Region;
use crate::space::joins::distance;
use crate::space::plan::{Job, Load, Plan, Pull, StopId, Work};
use crate::space::shape::{Pose, Socket};

/// A branch of this many rooms keeps a lane out of the level.
const LARGE: u32 = 16;
/// A lane this long leads out of any level.
const ENDLESS: i32 = 8_000;
/// The factor on the space of a large branch whose lane does not lead out of the level.
const HEMMED_IN: f64 = 0.6;

/// Why a room that fits is of no use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Unfit {
    /// Its doorways are blocked.
    Blocked,
    /// It has no doorway of a type from which a branch could go on.
    WrongType,
    /// It would leave a loop's two sides at heights that no corridor joins.
    WrongHeight,
}

pub(super) struct Exit {
    pub doorway: usize,
    pub job: Job,
    pub lane: Region,
}

pub(super) struct Exits {
    pub exits: Vec<Exit>,
    /// From 0 to 1: how much of the space that they want the branches have.
    pub space: f64,
    /// From 0 to 1: how well the branches face the level's middle, or their loop's other side.
    pub aim: f64,
}

/// The branches that a room must lead to.
#[derive(Clone, Copy)]
pub(super) struct Branches<'a> {
    pub plan: &'a Plan<'a>,
    pub first: Option<StopId>,
    /// A junction must split them at least in two. A room needs one exit, and more for loops.
    pub least_exits: usize,
    pub waiting: &'a [Task],
    pub is_desperate: bool,
}

impl Branches<'_> {
    /// The doorway that the other side of a loop has got to.
    fn other_side(&self, pull: Pull) -> Option<Socket> {
        let is_other = |task: &&Task| task.job.load.pull.is_some_and(|other| other.id == pull.id);
        self.waiting.iter().find(is_other).map(|task| task.socket)
    }

    fn wanted_run(&self, site: &Site, job: Job) -> i32 {
        // What grows later must be able to get out past the whole level.
        let size = if job.work == Work::Reserve {
            self.plan.size() + job.load.size
        } else {
            job.load.size
        };
        let room = site.board.limits.size();
        (lane_length(site.kit.joins.span, size) + stand_off(site, job.load))
            .min(room.x.max(room.z) / 4 + 1)
    }

    fn kept_run(&self, site: &Site, job: Job) -> i32 {
        if needs_the_open(site, job) {
            ENDLESS
        } else {
            self.wanted_run(site, job)
        }
    }

    /// Gives each branch a doorway of `pose`. Those left over share the last, behind a junction.
    pub fn share<'p>(
        &self,
        site: &mut Site,
        pose: Pose<'p>,
        entrance: Option<usize>,
        corridors: impl Iterator<Item = Pose<'p>> + Clone,
        heights: &[i32],
    ) -> Result<Exits, Unfit> {
        let stops: Vec<StopId> = self
            .plan
            .siblings(self.first)
            .take(pose.doorway_count() + 1)
            .collect();
        let Some(&first) = stops.first() else {
            return self.deal(site, pose, &[], Vec::new());
        };
        let most = (stops.iter().map(|&stop| self.plan.job(stop, false)))
            .chain([self.plan.job(first, true)])
            .fold(1, |most, job| most.max(self.kept_run(site, job)));
        let mut open = Vec::new();
        for doorway in (0..pose.doorway_count()).filter(|&doorway| Some(doorway) != entrance) {
            let planned = corridors.clone().chain([pose]).flat_map(Pose::regions);
            let run = site.free_run(pose.socket(doorway), most, planned);
            if !site
                .board
                .admits_heights(heights.iter().copied().chain([pose.socket(doorway).cell.y]))
            {
                site.refuse(Refusal::Storeys);
            } else if run > 0 {
                open.push((doorway, run));
            }
        }
        // Where types do not match, fewer doorways and a junction may.
        let least = if site.kit.junctions.is_empty() {
            stops.len()
        } else {
            self.least_exits
        };
        let mut shared = Err(Unfit::Blocked);
        for used in (least..=open.len().min(stops.len())).rev() {
            shared = self.deal(site, pose, &stops[..used], open.clone());
            if shared.is_ok() {
                break;
            }
        }
        let shared = shared?;
        let exit_heights = shared
            .exits
            .iter()
            .map(|exit| pose.socket(exit.doorway).cell.y);
        if !site
            .board
            .admits_heights(heights.iter().copied().chain(exit_heights))
        {
            site.refuse(Refusal::Storeys);
            return Err(Unfit::Blocked);
        }
        Ok(shared)
    }

    /// Gives each of `stops` one of the `open` doorways. The last brings its later siblings along.
    fn deal(
        &self,
        site: &mut Site,
        pose: Pose,
        stops: &[StopId],
        mut open: Vec<(usize, i32)>,
    ) -> Result<Exits, Unfit> {
        let mut shared = Exits {
            exits: Vec::new(),
            space: 1.0,
            aim: 1.0,
        };
        for (index, &stop) in stops.iter().enumerate() {
            let job = self.plan.job(stop, index + 1 == stops.len());
            let exit = self.choose(site, pose, job, &mut open, &mut shared)?;
            shared.exits.push(exit);
        }
        Ok(shared)
    }

    /// Takes the best of the `open` doorways, each given with its free run, for one job.
    fn choose(
        &self,
        site: &mut Site,
        pose: Pose,
        job: Job,
        open: &mut Vec<(usize, i32)>,
        shared: &mut Exits,
    ) -> Result<Exit, Unfit> {
        let wanted = self.wanted_run(site, job);
        let other_side = job.load.pull.and_then(|pull| self.other_side(pull));
        let mut unfit = Unfit::WrongType;
        let mut best = None;
        for (index, &(doorway, run)) in open.iter().enumerate() {
            let socket = pose.socket(doorway);
            if job.load.accepts & socket.class.bit() == 0 {
                continue;
            }
            let can_meet = |other: Socket| site.kit.joins.can_climb(other.cell.y - socket.cell.y);
            if !self.is_desperate && !other_side.is_none_or(can_meet) {
                unfit = Unfit::WrongHeight;
                continue;
            }
            let mut space = f64::from(run.min(wanted)) / f64::from(wanted);
            if needs_the_open(site, job) && run < ENDLESS {
                space *= HEMMED_IN;
            }

            let aim = match other_side {
                Some(other) => aim_at(site, socket, other),
                None if stand_off(site, job.load) > 0 => {
                    1.0 - nearness(site, socket.cell + socket.side.step() * wanted) / 2.0
                }
                None => nearness(site, socket.cell + socket.side.step() * site.kit.joins.span),
            };
            let score = power(space, 4) * aim * site.rng.random_range(0.5..1.0);
            if best.is_none_or(|(most, _, _, _)| score > most) {
                best = Some((score, index, space, aim));
            }
        }
        let (_, index, space, aim) = best.ok_or(unfit)?;
        let (doorway, run) = open.swap_remove(index);
        shared.space = shared.space.min(space);
        shared.aim *= aim;
        let lane = site.lane(pose.socket(doorway), run.min(self.kept_run(site, job)));
        Ok(Exit { doorway, job, lane })
    }
}

/// Whether a branch is so large that it must keep a way out of the level, lest it be walled in.
fn needs_the_open(site: &Site, job: Job) -> bool {
    site.settings.bounds.is_none() && job.load.size >= LARGE
}

/// The length of corridor that gives a bushy branch the ground it needs.
pub(super) fn stand_off(site: &Site, load: Load) -> i32 {
    let ground = site.board.limits.size();
    ((load.crowding(site.spread) * f64::from(site.kit.joins.span)) as i32)
        .min(ground.x.max(ground.z) / 4)
}

/// From 1 at the level's middle toward 0 far outside it.
pub(super) fn nearness(site: &Site, cell: Cell) -> f64 {
    let radius = lane_length(site.kit.joins.span, site.board.rooms.len() as u32 / 8 + 1);
    let middle = site.board.middle();
    // Height counts for more than ground, or levels would grow into towers.
    let away = distance(cell, middle) + 3 * (cell.y - middle.y).abs();
    let away = f64::from(away) / f64::from(radius);
    1.0 / (1.0 + away * away)
}

/// From 1, for doorways that lead to the same spot, toward 0.
fn aim_at(site: &Site, own: Socket, other: Socket) -> f64 {
    let span = site.kit.joins.span;
    let ahead = |socket: Socket| socket.cell + socket.side.step() * (span / 2);
    let apart = distance(ahead(own), ahead(other)) + span * (own.cell.y - other.cell.y).abs();
    power(1.0 / (1.0 + f64::from(apart) / f64::from(span)), 4)
}
