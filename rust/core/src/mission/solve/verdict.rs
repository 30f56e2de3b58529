//! Runs the solver's checks on a map, and describes the problem that they find.

use super::drops::{DropSearch, Drops};
use super::map::PlayMap;
use super::player::{Move, PlayRules};
use super::reach::Vertex;
use super::stranding::TooManyOrders;
use crate::mission::graph::{DoorKind, Mission, NodeId};

/// A message spells out at most this many moves: the last ones.
const MOST_MOVES: usize = 12;

/// Why a mission or a level must not be played.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum PlayProblem {
    /// No walk completes this node.
    OutOfReach(NodeId),
    /// The goal cannot be reached without this secret door, or another.
    Secret(NodeId),
    LosingOrder(LosingOrder),
    Unchecked(TooManyOrders),
}

/// An order of play after which the goal is out of reach.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LosingOrder {
    pub(super) moves: Vec<Move>,
    left_behind: Option<NodeId>,
}

impl From<TooManyOrders> for PlayProblem {
    fn from(limit: TooManyOrders) -> Self {
        Self::Unchecked(limit)
    }
}

impl PlayMap<'_> {
    /// Checks that every node can be completed, and that the goal can be reached from every state
    /// that the player can get into. Adds the steps that this takes to `effort`.
    pub fn check(&self, effort: &mut usize) -> Result<(), PlayProblem> {
        let mission = self.reach.mission;
        let reached = self.reached();
        // The first such node in the order has all its parents, so it is the cause.
        if let Some(&node) = mission.order().iter().find(|id| !reached[id.0]) {
            return Err(PlayProblem::OutOfReach(node));
        }
        if !self.drops.is_empty() {
            let mut drop_search = DropSearch::new(self);
            let is_settled = self.check_drops(&mut drop_search);
            *effort += drop_search.effort;
            if is_settled? {
                return Ok(());
            }
        }
        match self.reach.stranding(effort)? {
            Some(order) => {
                let moves = order.into_iter().map(|node| Move::Complete(node.0));
                Err(self.loss(moves.collect(), None))
            }
            None => Ok(()),
        }
    }

    /// As [`Self::check`], but if the mission allows softlocks, a map that a careful player can win
    /// passes. Returns the problem that was let through.
    pub fn check_as_asked(&self, effort: &mut usize) -> Result<Option<PlayProblem>, PlayProblem> {
        match self.check(effort) {
            Err(problem @ (PlayProblem::LosingOrder(_) | PlayProblem::Unchecked(_)))
                if self.reach.mission.allows_softlocks =>
            {
                let mut drop_search = DropSearch::new(self);
                let can_win = drop_search.can_win(&PlayRules::new(self).begin());
                *effort += drop_search.effort;
                if can_win? {
                    Ok(Some(problem))
                } else {
                    Err(problem)
                }
            }
            verdict => verdict.map(|()| None),
        }
    }

    /// Returns whether every state was tried, which leaves nothing more to check.
    fn check_drops(&self, drop_search: &mut DropSearch) -> Result<bool, PlayProblem> {
        let drops = drop_search.judge_drops()?;
        if drops != Drops::Reversible
            && let Some(node) = drop_search.never_completed()?
        {
            return Err(PlayProblem::OutOfReach(NodeId(node)));
        }
        if drops == Drops::Doubtful
            && let Some(moves) = drop_search.losing_moves()?
        {
            let left_behind = drop_search.key_left_behind(&moves).map(NodeId);
            return Err(self.loss(moves, left_behind));
        }
        Ok(drops == Drops::Doubtful)
    }

    fn loss(&self, moves: Vec<Move>, left_behind: Option<NodeId>) -> PlayProblem {
        let mission = self.reach.mission;
        let is_secret = |node: &NodeId| mission.node(*node).door == Some(DoorKind::Secret);
        let secrets = || mission.order().iter().copied().filter(is_secret);
        let is_needed = |node: &NodeId| !self.reach.reached_without(*node)[mission.goal().0];
        let secret = moves
            .is_empty()
            .then(|| secrets().take(64).find(is_needed).or(secrets().next()));
        secret.flatten().map_or(
            PlayProblem::LosingOrder(LosingOrder { moves, left_behind }),
            PlayProblem::Secret,
        )
    }
}

impl LosingOrder {
    /// What the player does, as in "opens A, then passes B". `name` gives the words for a node,
    /// and `name_place` those for the top of a drop that is no door.
    pub fn describe(
        &self,
        mission: &Mission,
        name: impl Fn(NodeId) -> String,
        name_place: impl Fn(Vertex) -> String,
    ) -> String {
        let is_door = |at: usize| mission.nodes().get(at).is_some_and(|it| it.door.is_some());
        let describe = |&made: &Move| match made {
            Move::Complete(node) if is_door(node) || mission.nodes()[node].needs.is_some() => {
                format!("opens {}", name(NodeId(node)))
            }
            Move::Complete(node) => format!("completes {}", name(NodeId(node))),
            Move::Take(node) => format!("takes the item of {}", name(NodeId(node))),
            Move::Drop(from, _) if is_door(from) => format!("passes {}", name(NodeId(from))),
            Move::Drop(from, _) => format!("drops down in {}", name_place(Vertex(from))),
        };
        let skipped = self.moves.len().saturating_sub(MOST_MOVES);
        let earlier = (skipped > 0).then(|| format!("makes {skipped} other moves"));
        let moves = self.moves[skipped..].iter().map(describe);
        let moves: Vec<String> = earlier.into_iter().chain(moves).collect();
        let moves = if moves.is_empty() {
            "has only just started".to_owned()
        } else {
            moves.join(", then ")
        };
        match self.left_behind {
            Some(key) => format!("{moves}, without the item of {}", name(key)),
            None => moves,
        }
    }

    /// The node of each move.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        let node = |&(Move::Complete(node) | Move::Take(node) | Move::Drop(node, _)): &Move| node;
        self.moves.iter().map(node).map(NodeId)
    }

    /// The same loss, cut to its last move.
    pub fn ending(&self) -> Self {
        Self {
            moves: self.moves.last().copied().into_iter().collect(),
            left_behind: None,
        }
    }

    pub fn remedy(&self) -> &'static str {
        match self.moves.last() {
            Some(Move::Drop(..)) => {
                "Add a way back, put the keys after the drop, or make it a door that needs them"
            }
            _ => {
                "Add a key ahead of the locks that spend one, or keep inhibit edges off what the \
                 goal needs"
            }
        }
    }
}
