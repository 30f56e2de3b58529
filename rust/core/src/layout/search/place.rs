//! Placing one room or junction behind a doorway, with corridors before it where needed.

use rand::Rng as _;

use super::corridors::{Heading, LinkId, Trail};
use super::exits::{Branches, Exits, nearness, stand_off};
use super::obstacle::{Reason, Unfit};
use super::room_weights;
use super::state::Site;
use super::task::Task;
use crate::layout::kit::{Entry, Pose};
use crate::layout::parts::{RoomId, TemplateId};
use crate::layout::plan::{Job, Leg, Plan};
use crate::random::{power, roulette};
use crate::region::Region;
use crate::room::RoomRole;
use crate::{Cell, Turns};

/// A room or junction to find a place for.
#[derive(Clone, Copy)]
pub(super) struct Request<'a> {
    pub plan: &'a Plan<'a>,
    pub job: Job,
    /// How often work here has failed. The more, the farther the search looks.
    pub pressure: usize,
}

struct Location<'k> {
    pose: Pose<'k>,
    entrance: Option<usize>,
    link: LinkId,
    exits: Exits,
    fitness: f64,
}

impl Request<'_> {
    /// Places the start room, at its pin if it has one, and returns the tasks behind it.
    pub fn place_first<'k>(
        &self,
        site: &mut Site<'k>,
        pin: Option<Pose<'k>>,
    ) -> Result<Vec<Task>, Reason> {
        let templates = self.plan.templates_for(self.job);
        let mut weights = room_weights::weights(site, self.plan, self.job, 0, &[])?;
        let mut reason = Reason::UsedUp;
        while let Some(drawn) = site.draw(&mut weights) {
            let template = templates[drawn];
            let mut unfit = Unfit::Blocked;
            let mut locations = Vec::new();
            for &turns in &Turns::ALL[..if pin.is_some() { 1 } else { 4 }] {
                let pose = pin.unwrap_or_else(|| first_pose(site, template, turns));
                if pin.is_some() || site.fits(pose, std::iter::empty()) {
                    match self.exits(site, (pose, None), std::iter::empty(), &[]) {
                        Ok(exits) => locations.push(Location {
                            pose,
                            entrance: None,
                            link: Trail::START,
                            fitness: power(exits.space, 4),
                            exits,
                        }),
                        Err(why) => unfit = why,
                    }
                }
            }
            match choose(site, locations) {
                Some(location) => return Ok(self.build(site, location).1),
                None => reason = Reason::of(site, template, unfit),
            }
        }
        Err(reason)
    }

    /// Places the room behind a task's doorway, and returns the tasks behind it.
    pub fn place(&self, site: &mut Site, task: &Task) -> Result<Vec<Task>, Reason> {
        let templates = self.plan.templates_for(self.job);
        let beside = [site.board.rooms[task.doorway.0.0].template];
        let mut weights = room_weights::weights(site, self.plan, self.job, 1, &beside)?;
        let leads_to = site.kit.joins.class(task.socket.class).leads_to;
        for (weight, &template) in weights.iter_mut().zip(templates) {
            let classes = site
                .kit
                .template(template)
                .ways_in()
                .map(|doorway| site.kit.joins.class_of(Entry { template, doorway }));
            if classes.fold(0, |all, class| all | class.bit()) & leads_to == 0 {
                *weight = 0.0;
            }
        }
        let (mut reason, theme) = (Reason::NoWayIn, self.plan.theme(self.job.node));
        for _ in 0..2 + self.pressure {
            let Some(drawn) = site.draw(&mut weights) else {
                break;
            };
            let mut trail = Trail::new(
                task.socket,
                Heading::Outward(stand_off(site, task.job.load)),
                i32::MAX,
                theme,
            );
            match self.locate(site, task, &mut trail, templates[drawn]) {
                Ok(location) => {
                    let first_door = site.board.doors.len();
                    let before = trail.build(site, location.link, task.doorway);
                    let entrance = location.entrance.unwrap_or_default();
                    // The corridors may have taken the last of a room that serves as one too.
                    let before = before
                        .filter(|_| site.left(templates[drawn]) > 0)
                        .ok_or(Reason::UsedUp)?;
                    let (room, tasks) = self.build(site, location);
                    site.board.add_door(before, (room, entrance));
                    let leg = Leg {
                        door: self.job.door,
                        from: 0,
                        is_entrance: [false, true],
                        theme,
                    };
                    site.board
                        .finish_passage(first_door, [task.doorway.0, room], leg);
                    return Ok(tasks);
                }
                Err(unfit) => reason = Reason::of(site, templates[drawn], unfit),
            }
        }
        Err(reason)
    }

    /// The exits of a room at `pose`. A room on a cycle gets none until its cycles are closed.
    fn exits<'p>(
        &self,
        site: &mut Site,
        (pose, entrance): (Pose<'p>, Option<usize>),
        corridors: impl Iterator<Item = Pose<'p>> + Clone,
        heights: &[i32],
    ) -> Result<Exits, Unfit> {
        let (plan, job) = (self.plan, self.job);
        let used = entrance.map_or(0, |doorway| 1 << doorway);
        match job.chain {
            Some(_) => Branches { plan, job }.survey(site, pose, used, corridors),
            None => Branches { plan, job }.share(site, pose, used, corridors, heights),
        }
    }

    /// Follows corridors until the room fits with space to grow, and draws among the places found.
    fn locate<'k>(
        &self,
        site: &mut Site<'k>,
        task: &Task,
        trail: &mut Trail<'k>,
        template: TemplateId,
    ) -> Result<Location<'k>, Unfit> {
        let stand_off = stand_off(site, task.job.load);
        let patience = (8 << self.pressure.min(4)) + stand_off;
        let mut link = if stand_off > 0 {
            None
        } else {
            self.lead_in(site, trail)
        }
        .unwrap_or(Trail::START);
        let mut locations: Vec<Location> = Vec::new();
        let mut unfit = Unfit::Blocked;
        for links in 1..=6 * patience {
            let socket = trail.socket(link);
            let away = trail.away(socket).min(stand_off);
            for doorway in site.kit.template(template).ways_in() {
                let entry = Entry { template, doorway };
                if site.kit.joins.class_of(entry) != socket.class {
                    continue;
                }
                let pose = site.kit.joins.attach(socket, entry);
                if !site.fits(pose, trail.poses(link)) {
                    continue;
                }
                let heights: Vec<i32> = if site.settings.max_storeys > 0 {
                    trail.heights(link).collect()
                } else {
                    Vec::new()
                };
                match self.exits(site, (pose, Some(doorway)), trail.poses(link), &heights) {
                    Ok(exits) => {
                        let amiss = (trail.cost(link) - away) + (stand_off - away);
                        let directness =
                            1.0 / (1.0 + f64::from(amiss) / f64::from(site.kit.joins.span));
                        let compactness = match stand_off {
                            0 => nearness(site, pose.bounds().middle()),
                            _ => 1.0,
                        };
                        let fitness =
                            power(exits.space, 4) * exits.aim * power(directness, 2) * compactness;
                        locations.push(Location {
                            pose,
                            entrance: Some(doorway),
                            link,
                            exits,
                            fitness,
                        });
                    }
                    Err(why) => unfit = unfit.max(why),
                }
            }
            let has_space = locations.iter().any(|location| location.exits.space >= 1.0);
            let is_hopeless = unfit != Unfit::Blocked && links >= patience;
            if (has_space && away == stand_off)
                || (links >= patience && !locations.is_empty())
                || is_hopeless
            {
                break;
            }
            let Some(next) = trail.advance(site, None) else {
                break;
            };
            link = next;
        }
        choose(site, locations).ok_or(unfit)
    }

    /// With `corridor_chance`, starts the trail with a corridor drawn by weight. One that is short
    /// of its `min_count` is not left to chance.
    fn lead_in<'k>(&self, site: &mut Site<'k>, trail: &mut Trail<'k>) -> Option<LinkId> {
        let (kit, socket) = (site.kit, trail.socket(Trail::START));
        let mut entries = site.entries(socket, RoomRole::Corridor, self.plan.theme(self.job.node));
        if self.pressure > 0 {
            return None;
        } else if entries.iter().any(|it| site.is_short(it.template)) {
            entries.retain(|it| site.is_short(it.template));
        } else if site.rng.random_bool(site.settings.corridor_chance) {
            entries.retain(|it| kit.template(it.template).inner_count() == 2);
        } else {
            return None;
        }
        let mut weights = site.entry_weights(&entries);
        let (entry, class) = (entries[site.draw(&mut weights)?], socket.class);
        let doorway = kit
            .joins
            .unturned(entry.template)
            .spare(1 << entry.doorway)
            .next()?;
        let keeps_class = kit.joins.class_of(Entry { doorway, ..entry }) == class;
        let mut steps = kit.joins.class(class).steps.iter().filter(|_| keeps_class);
        let step = steps.find(|step| step.twins.iter().any(|twin| twin.entry == entry))?;
        trail.lead_with(site, step)
    }

    fn build(&self, site: &mut Site, location: Location) -> (RoomId, Vec<Task>) {
        let board = &mut site.board;
        let owner = (self.job.room_node(), self.plan.theme(self.job.node));
        let room = board.add_room(location.pose, owner, location.entrance);
        board.notes[room.0].stop = self.job.chain.and(self.job.stop);
        (room, location.exits.into_tasks(site, room))
    }
}

fn choose<'k>(site: &mut Site, mut locations: Vec<Location<'k>>) -> Option<Location<'k>> {
    // The square sharpens the draw, since most candidates are near copies of a poor one.
    let weights = locations
        .iter()
        .map(|location| power(location.fitness, 2).max(f64::MIN_POSITIVE));
    let drawn = roulette(&mut site.rng, weights)?;
    Some(locations.swap_remove(drawn))
}

/// The start room stands at the origin. With bounds it stands anywhere within them, as near to
/// height 0 as they allow. On an axis that they leave free, it stands at 0.
fn first_pose<'k>(site: &mut Site<'k>, template: TemplateId, turns: Turns) -> Pose<'k> {
    let at_origin = site.kit.joins.pose(template, Cell::default(), turns);
    if site.settings.bounds.is_none() {
        return at_origin;
    }
    let (own, Region { min, max }) = (at_origin.bounds(), site.board.limits);
    let (low, high) = (min - own.min, max - own.max);
    let mut between = |low: i32, high: i32| match high - low > Region::WORLD.max.x {
        true => 0.clamp(low, high),
        false => site.rng.random_range(low..=high.max(low)),
    };
    let cell = Cell::new(
        between(low.x, high.x),
        0.min(high.y).max(low.y),
        between(low.z, high.z),
    );
    Pose { cell, ..at_origin }
}
