//! One end of a chain that is being placed, and all the ways to extend it.

use super::corridors::{CorridorSearch, Heading, PathId};
use super::obstacle::Reason;
use super::room_weights;
use super::state::SearchState;
use super::tuning::{HALVING_COST, PIECE_COST, UNWANTED_COST};
use crate::layout::kit::{Entry, Pose, Socket};
use crate::layout::parts::{RoomId, TemplateId};
use crate::layout::plan::{ChainPassage, Plan, PlanNodeId};
use crate::region::Region;

pub(super) struct ChainEnd<'k> {
    pub room: RoomId,
    /// The passage that comes next, with this room at its end 0.
    pub passage: ChainPassage,
    /// Each doorway that the passage may take, with the corridors that could lead on from it.
    corridor_searches: Vec<(usize, CorridorSearch<'k>)>,
}

/// The next room of a chain: its plan node, the passage behind it, and the cost of each template.
pub(super) struct NextRoom {
    pub plan_node: PlanNodeId,
    onward: ChainPassage,
    /// The start room has no entrance, so any of its doorways may serve.
    is_start: bool,
    costs: Vec<(TemplateId, i32)>,
}

/// One way to extend a chain: a doorway of its last room, some corridor pieces, and perhaps the
/// next room.
#[derive(Clone, Copy)]
pub(super) struct Extension<'k> {
    corridor_search: usize,
    path: PathId,
    /// The room, and the doorway by which the corridors lead into it.
    pub room: Option<(Pose<'k>, usize)>,
    pub pieces: usize,
    pub cost: i32,
}

/// Whether a passage may use a doorway. A room's marked entrance is for the way in alone.
pub(super) fn may_use(state: &SearchState, entry: Entry, is_entrance: bool) -> bool {
    let marked = state.kit.template(entry.template).entrance();
    marked.is_none_or(|marked| (marked == entry.doorway) == is_entrance)
}

impl NextRoom {
    /// Orders the templates at random, by weight. Each costs more than the one before it. The first
    /// costs so much less that it wins among rooms that fit equally well.
    pub fn new(
        state: &mut SearchState,
        plan: &Plan,
        (plan_node, onward): (PlanNodeId, ChainPassage),
        beside: &[TemplateId],
    ) -> Result<Self, Reason> {
        let job = plan.job(plan_node, false);
        let mut weights = room_weights::weights(state, plan, job, 0, beside)?;
        let most = weights.iter().copied().fold(0.0, f64::max);
        let halvings = |weight: &f64| ((most / weight) as u64).max(1).ilog2() as i32;
        let lightness: Vec<i32> = weights.iter().map(halvings).collect();
        let mut costs = Vec::new();
        while let Some(chosen) = state.choose_by_weight(&mut weights) {
            let cost = match costs.len() as i32 {
                0 => 0,
                rank => {
                    state.kit.joins.span
                        + rank
                        + (HALVING_COST * lightness[chosen]).min(UNWANTED_COST)
                }
            };
            costs.push((plan.templates_for(job)[chosen], cost));
        }
        Ok(Self {
            plan_node,
            onward,
            is_start: plan.is_start(plan_node),
            costs,
        })
    }

    /// The doorways by which the chain may leave the room.
    pub fn exits(
        &self,
        state: &SearchState,
        pose: Pose,
        entry: usize,
    ) -> impl Iterator<Item = usize> {
        let template = pose.shape.template;
        let is_entrance = self.onward.is_entrance[0];
        pose.spare(1 << entry).filter(move |&doorway| {
            self.is_start || may_use(state, Entry { template, doorway }, is_entrance)
        })
    }
}

impl<'k> ChainEnd<'k> {
    /// Tries `corridors` pieces in front of each of `doorways`. Each
    /// doorway comes with the lanes that its way on must keep out of.
    pub fn new(
        state: &mut SearchState<'k>,
        (room, passage): (RoomId, ChainPassage),
        doorways: Vec<(usize, Vec<Region>)>,
        heading: Heading,
        corridors: usize,
    ) -> Self {
        let mut corridor_searches = Vec::with_capacity(doorways.len());
        for (doorway, lanes) in doorways {
            let socket = state.board.pose(room).socket(doorway);
            let mut corridor_search = CorridorSearch::new(socket, heading, i32::MAX, passage.theme);
            corridor_search.lanes = lanes;
            for _ in 0..corridors {
                if corridor_search.advance(state, None).is_none() {
                    break;
                }
            }
            corridor_searches.push((doorway, corridor_search));
        }
        Self {
            room,
            passage,
            corridor_searches,
        }
    }

    /// Every extension with at most `most_pieces` corridors. The rooms are not yet tested for fit.
    pub fn extensions(
        &self,
        state: &mut SearchState<'k>,
        next: Option<&NextRoom>,
        most_pieces: usize,
    ) -> Vec<Extension<'k>> {
        let joins = &state.kit.joins;
        let (mut entries, is_start) = (Vec::new(), next.is_some_and(|it| it.is_start));
        for &(template, cost) in next.into_iter().flat_map(|next| &next.costs) {
            let doorways = state.kit.template(template).inner_doorways();
            let ways = doorways.map(|doorway| Entry { template, doorway });
            let ways = ways
                .filter(|&entry| is_start || may_use(state, entry, self.passage.is_entrance[1]));
            entries.extend(ways.map(|entry| (entry, joins.class_of(entry), cost)));
        }
        let mut extensions = Vec::new();
        for (index, (_, corridor_search)) in self.corridor_searches.iter().enumerate() {
            for path in corridor_search.paths() {
                let (pieces, socket) = (
                    corridor_search.poses(path).count(),
                    corridor_search.socket(path),
                );
                if pieces > most_pieces {
                    continue;
                }
                let bare = Extension {
                    corridor_search: index,
                    path,
                    room: None,
                    pieces,
                    cost: PIECE_COST * pieces as i32 + corridor_search.cost(path),
                };
                let fitting = entries
                    .iter()
                    .filter(|(_, class, _)| *class == socket.class);
                extensions.extend(fitting.map(|&(entry, _, cost)| Extension {
                    room: Some((joins.attach(socket, entry), entry.doorway)),
                    cost: bare.cost + cost,
                    ..bare
                }));
                extensions.extend(next.is_none().then_some(bare));
            }
        }
        state.steps += extensions.len() / 8;
        extensions
    }

    /// The doorway of the chain end's room that an extension takes.
    pub fn doorway(&self, extension: &Extension) -> (RoomId, usize) {
        (
            self.room,
            self.corridor_searches[extension.corridor_search].0,
        )
    }

    /// Whether an extension's room fits.
    pub fn fits(&self, state: &mut SearchState<'k>, extension: &Extension<'k>) -> bool {
        extension.room.is_none_or(|(pose, _)| {
            !self.corridor_searches[extension.corridor_search]
                .1
                .is_in_a_lane(pose)
                && state.fits(pose, self.corridors(extension))
        })
    }

    /// Where an extension's corridors end.
    pub fn socket(&self, extension: &Extension) -> Socket {
        self.corridor_searches[extension.corridor_search]
            .1
            .socket(extension.path)
    }

    pub fn corridors(&self, extension: &Extension) -> impl Iterator<Item = Pose<'k>> + Clone {
        self.corridor_searches[extension.corridor_search]
            .1
            .poses(extension.path)
    }

    /// Places an extension's corridors, and returns the doorway in which they end.
    pub fn build_corridors(
        &self,
        state: &mut SearchState<'k>,
        extension: &Extension,
    ) -> Option<(RoomId, usize)> {
        let corridor_search = &self.corridor_searches[extension.corridor_search].1;
        corridor_search.build(state, extension.path, self.doorway(extension))
    }
}
