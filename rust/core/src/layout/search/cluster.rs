//! Cycles that hang together, while their chains are laid: their rooms keep their doorways
//! undecided until the last chain is closed, and only then give them to side branches.

use super::board::{Mark, Refusal};
use super::exits::Branches;
use super::obstacle::{Obstacle, Reason};
use super::room_weights::least_exits;
use super::sketch::Sketch;
use super::state::Site;
use super::task::{Task, lane_length};
use super::tuning::ESCAPES;
use crate::Cell;
use crate::layout::kit::Socket;
use crate::layout::parts::RoomId;
use crate::layout::plan::{Plan, StopId};
use crate::region::Region;

pub(super) struct Cluster<'a> {
    pub plan: &'a Plan<'a>,
    pub entry: StopId,
    pub sketch: &'a Sketch,
    /// Grows with each failure. The more, the more corridors and the less space will do.
    pub slack: usize,
}

impl Cluster<'_> {
    /// The cluster's rooms so far. No other room is placed between them, but for corridors.
    pub fn rooms(&self, site: &Site) -> Vec<(RoomId, StopId)> {
        let notes = site.board.notes.iter().enumerate();
        let is_first = self.plan.is_start(self.entry);
        let notes = notes.skip(if is_first {
            0
        } else {
            site.board.room_of(self.entry).0
        });
        notes
            .filter_map(|(room, note)| Some((RoomId(room), note.stop?)))
            .collect()
    }

    /// Whether the rooms that were placed since `mark` leave every room the doorways that it needs.
    pub fn has_space(&self, site: &mut Site, mark: Mark) -> bool {
        if !site.board.is_within_storeys() {
            site.refuse(Refusal::Storeys);
            return false;
        }
        let Some(new) = site.board.bounds_since(mark) else {
            return true;
        };
        let margin = Cell::new(1, 0, 1) * (2 * site.kit.joins.span);
        let near = Region::between(new.min - margin, new.max + margin);
        let mut rooms = self.rooms(site);
        rooms.retain(|&(room, _)| site.board.pose(room).bounds().meets(near));
        let mut newest_first = rooms.iter().rev();
        newest_first.all(|&(room, stop)| self.keeps_doorways(site, room, stop, &rooms))
    }

    fn cycle_ways_left(&self, site: &Site, room: RoomId, stop: StopId) -> usize {
        let way_in = stop == self.entry && site.board.rooms[room.0].entrance.is_some();
        let laid = site.board.open[room.0].count_ones() as usize - usize::from(way_in);
        self.plan.job(stop, false).cycle_ways - laid
    }

    /// The space in front of the doorways that the cluster's rooms still need, once the chain in
    /// hand has `taken` some. Corridors that keep out of it are likely to pass [`Self::has_space`].
    pub fn lanes(&self, site: &mut Site, taken: &[(RoomId, usize)]) -> Vec<Region> {
        let mut lanes = Vec::new();
        for (room, stop) in self.rooms(site) {
            let is_free = |doorway: &usize| !taken.contains(&(room, *doorway));
            let ways = taken.iter().filter(|it| it.0 == room).count();
            let cycle_ways = self.cycle_ways_left(site, room, stop).saturating_sub(ways);
            let spare = site.board.spare(room).filter(is_free);
            let wanted = self.wanted_runs(site, stop, spare.clone().count(), cycle_ways);
            let Some(&longest) = wanted.last() else {
                continue;
            };
            let pose = site.board.pose(room);
            let run = |it| {
                (
                    site.free_run(pose.socket(it), longest, std::iter::empty()),
                    it,
                )
            };
            let mut runs: Vec<(i32, usize)> = spare.map(run).collect();
            runs.sort_unstable();
            for (&wanted, &(run, doorway)) in wanted.iter().rev().zip(runs.iter().rev()) {
                lanes.extend((run > 0).then(|| site.lane(pose.socket(doorway), wanted.min(run))));
            }
        }
        lanes
    }

    /// The free cells that a room needs in front of its `spare` doorways, the shortest run first.
    fn wanted_runs(&self, site: &Site, stop: StopId, spare: usize, cycle_ways: usize) -> Vec<i32> {
        let (job, span) = (self.plan.job(stop, false), site.kit.joins.span);
        let exits = spare.saturating_sub(cycle_ways);
        let branches = self.plan.siblings(job.first).take(exits);
        let mut wanted: Vec<i32> = branches
            .map(|branch| match self.plan.job(branch, false).load.size {
                0 | 1 => span / 2 + 1,
                size => lane_length(span, size).min(3 * span),
            })
            .collect();
        if site.is_lenient {
            wanted.truncate(least_exits(self.plan, job, wanted.len()));
        }
        let ease = (self.slack / 2).min(8);
        wanted
            .iter_mut()
            .for_each(|run| *run = (*run >> ease).max(1));
        let way = match ESCAPES[site.restarts % ESCAPES.len()] {
            0 => ((span / 2 + 1) >> ease).max(1),
            escape => escape,
        };
        wanted.extend(std::iter::repeat_n(way, cycle_ways));
        wanted.sort_unstable();
        wanted
    }

    fn keeps_doorways(
        &self,
        site: &mut Site,
        room: RoomId,
        stop: StopId,
        others: &[(RoomId, StopId)],
    ) -> bool {
        let (spare, span) = (site.board.spare(room), site.kit.joins.span);
        let cycle_ways = self.cycle_ways_left(site, room, stop);
        let wanted = self.wanted_runs(site, stop, spare.clone().count(), cycle_ways);
        if wanted.is_empty() {
            return true;
        }
        let longest = wanted.last().copied().unwrap_or(1);
        let mut runs = Vec::new();
        for socket in spare
            .map(|doorway| site.board.pose(room).socket(doorway))
            .collect::<Vec<_>>()
        {
            let run = site.free_run(socket, longest, std::iter::empty());
            let meets = run == 0 && cycle_ways > 0 && self.faces_a_doorway(site, socket, others);
            let is_level = site.board.admits_heights([socket.cell.y]);
            runs.push(if meets {
                span
            } else {
                run * i32::from(is_level)
            });
        }
        runs.sort_unstable();
        let mut pairs = wanted.iter().rev().zip(runs.iter().rev());
        runs.len() >= wanted.len() && pairs.all(|(&wanted, &run)| run >= wanted)
    }

    fn faces_a_doorway(&self, site: &Site, socket: Socket, others: &[(RoomId, StopId)]) -> bool {
        others.iter().any(|&(room, stop)| {
            let (pose, mut spare) = (site.board.pose(room), site.board.spare(room));
            spare.any(|doorway| pose.socket(doorway) == socket.facing())
                && self.cycle_ways_left(site, room, stop) > 0
        })
    }

    /// Gives the side branches of all the cluster's rooms their doorways, the largest first.
    pub fn branch_out(&self, site: &mut Site) -> Result<Vec<Task>, (Obstacle, RoomId)> {
        let mut rooms = self.rooms(site);
        let size = |stop| {
            self.plan
                .job(stop, false)
                .first
                .map(|it| self.plan.job(it, true).load.size)
        };
        rooms.sort_by_key(|&(_, stop)| std::cmp::Reverse(size(stop)));
        let mut tasks = Vec::new();
        for (room, stop) in rooms {
            let (job, pose) = (self.plan.job(stop, false), site.board.pose(room));
            let branches = Branches {
                plan: self.plan,
                job,
            };
            let used = site.board.open[room.0];
            let exits = branches.share(site, pose, used, std::iter::empty(), &[]);
            let exits = exits.map_err(|unfit| {
                (
                    Obstacle {
                        node: job.node,
                        reason: Reason::of(site, pose.shape.template, unfit),
                        behind: None,
                    },
                    room,
                )
            })?;
            site.lanes.extend(exits.exits.iter().map(|exit| exit.lane));
            tasks.extend(exits.into_tasks(site, room));
        }
        Ok(tasks)
    }
}
