//! One end of a chain that is being laid: every way to go on from the room that it has got to.

use super::corridors::{Heading, LinkId, Trail};
use super::obstacle::Reason;
use super::room_weights;
use super::state::Site;
use super::tuning::{HALVING_COST, PIECE_COST, UNWANTED_COST};
use crate::layout::kit::{Entry, Pose, Socket};
use crate::layout::parts::{RoomId, TemplateId};
use crate::layout::plan::{Leg, Plan, StopId};
use crate::region::Region;

pub(super) struct Front<'k> {
    pub room: RoomId,
    /// The passage that comes next, with this room at its end 0.
    pub leg: Leg,
    /// Each doorway that the leg may take, with the corridors that could lead on from it.
    trails: Vec<(usize, Trail<'k>)>,
}

/// The next room of a chain: its stop, the leg behind it, and the cost of each template.
pub(super) struct NextRoom {
    pub stop: StopId,
    onward: Leg,
    /// The start room has no entrance, so any of its doorways may serve.
    is_start: bool,
    costs: Vec<(TemplateId, i32)>,
}

/// A way on: a doorway of the front's room, some corridors, and perhaps the next room.
#[derive(Clone, Copy)]
pub(super) struct Offer<'k> {
    trail: usize,
    link: LinkId,
    /// The room, and the doorway by which the corridors lead into it.
    pub room: Option<(Pose<'k>, usize)>,
    pub pieces: usize,
    pub cost: i32,
}

/// Whether a passage may use a doorway. A room's marked entrance is for the way in alone.
pub(super) fn may_use(site: &Site, entry: Entry, is_entrance: bool) -> bool {
    let marked = site.kit.template(entry.template).entrance();
    marked.is_none_or(|marked| (marked == entry.doorway) == is_entrance)
}

impl NextRoom {
    /// Draws the templates by weight. Each costs more than the one that was drawn before it, and the
    /// first by so much less that it wins among rooms that fit equally well.
    pub fn new(
        site: &mut Site,
        plan: &Plan,
        (stop, onward): (StopId, Leg),
        beside: &[TemplateId],
    ) -> Result<Self, Reason> {
        let job = plan.job(stop, false);
        let mut weights = room_weights::weights(site, plan, job, 0, beside)?;
        let most = weights.iter().copied().fold(0.0, f64::max);
        let halvings = |weight: &f64| ((most / weight) as u64).max(1).ilog2() as i32;
        let lightness: Vec<i32> = weights.iter().map(halvings).collect();
        let mut costs = Vec::new();
        while let Some(drawn) = site.draw(&mut weights) {
            let cost = match costs.len() as i32 {
                0 => 0,
                rank => {
                    site.kit.joins.span
                        + rank
                        + (HALVING_COST * lightness[drawn]).min(UNWANTED_COST)
                }
            };
            costs.push((plan.templates_for(job)[drawn], cost));
        }
        Ok(Self {
            stop,
            onward,
            is_start: plan.is_start(stop),
            costs,
        })
    }

    /// The doorways by which the chain may leave the room.
    pub fn exits(&self, site: &Site, pose: Pose, entry: usize) -> impl Iterator<Item = usize> {
        let template = pose.shape.template;
        let is_entrance = self.onward.is_entrance[0];
        pose.spare(1 << entry).filter(move |&doorway| {
            self.is_start || may_use(site, Entry { template, doorway }, is_entrance)
        })
    }
}

impl<'k> Front<'k> {
    /// Tries `corridors` pieces in front of each of `doorways`. Each
    /// doorway comes with the lanes that its way on must keep out of.
    pub fn new(
        site: &mut Site<'k>,
        (room, leg): (RoomId, Leg),
        doorways: Vec<(usize, Vec<Region>)>,
        heading: Heading,
        corridors: usize,
    ) -> Self {
        let mut trails = Vec::with_capacity(doorways.len());
        for (doorway, lanes) in doorways {
            let socket = site.board.pose(room).socket(doorway);
            let mut trail = Trail::new(socket, heading, i32::MAX, leg.theme);
            trail.lanes = lanes;
            for _ in 0..corridors {
                if trail.advance(site, None).is_none() {
                    break;
                }
            }
            trails.push((doorway, trail));
        }
        Self { room, leg, trails }
    }

    /// Every way on with at most `most_pieces` corridors. The rooms are not yet tested for fit.
    pub fn offers(
        &self,
        site: &mut Site<'k>,
        next: Option<&NextRoom>,
        most_pieces: usize,
    ) -> Vec<Offer<'k>> {
        let joins = &site.kit.joins;
        let (mut entries, is_start) = (Vec::new(), next.is_some_and(|it| it.is_start));
        for &(template, cost) in next.into_iter().flat_map(|next| &next.costs) {
            let doorways = site.kit.template(template).inner_doorways();
            let ways = doorways.map(|doorway| Entry { template, doorway });
            let ways =
                ways.filter(|&entry| is_start || may_use(site, entry, self.leg.is_entrance[1]));
            entries.extend(ways.map(|entry| (entry, joins.class_of(entry), cost)));
        }
        let mut offers = Vec::new();
        for (index, (_, trail)) in self.trails.iter().enumerate() {
            for link in trail.links() {
                let (pieces, socket) = (trail.poses(link).count(), trail.socket(link));
                if pieces > most_pieces {
                    continue;
                }
                let bare = Offer {
                    trail: index,
                    link,
                    room: None,
                    pieces,
                    cost: PIECE_COST * pieces as i32 + trail.cost(link),
                };
                let fitting = entries
                    .iter()
                    .filter(|(_, class, _)| *class == socket.class);
                offers.extend(fitting.map(|&(entry, _, cost)| Offer {
                    room: Some((joins.attach(socket, entry), entry.doorway)),
                    cost: bare.cost + cost,
                    ..bare
                }));
                offers.extend(next.is_none().then_some(bare));
            }
        }
        site.steps += offers.len() / 8;
        offers
    }

    /// The doorway of the front's room that an offer takes.
    pub fn doorway(&self, offer: &Offer) -> (RoomId, usize) {
        (self.room, self.trails[offer.trail].0)
    }

    /// Whether an offer's room fits.
    pub fn fits(&self, site: &mut Site<'k>, offer: &Offer<'k>) -> bool {
        offer.room.is_none_or(|(pose, _)| {
            !self.trails[offer.trail].1.is_in_a_lane(pose) && site.fits(pose, self.corridors(offer))
        })
    }

    /// Where an offer's corridors end.
    pub fn socket(&self, offer: &Offer) -> Socket {
        self.trails[offer.trail].1.socket(offer.link)
    }

    pub fn corridors(&self, offer: &Offer) -> impl Iterator<Item = Pose<'k>> + Clone {
        self.trails[offer.trail].1.poses(offer.link)
    }

    /// Places an offer's corridors, and returns the doorway in which they end.
    pub fn build_corridors(&self, site: &mut Site<'k>, offer: &Offer) -> Option<(RoomId, usize)> {
        let trail = &self.trails[offer.trail].1;
        trail.build(site, offer.link, self.doorway(offer))
    }
}
