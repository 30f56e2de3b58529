//! The search for an order of play that strands the player short of the goal.
//!
//! Only spending a key and closing a node can do harm, so a state is the set of such choices made,
//! with everything else completed as soon as it can be. Play only moves forward: the player can be
//! stranded exactly if some state has no move left and the goal is not completed. Finding a secret
//! door is a choice too, but one that the player cannot be counted on to make.

use rustc_hash::FxHashSet;

use super::goal_relevance::GoalRelevance;
use super::reach::{Adjacency, Reach};
use crate::mission::graph::{DoorKind, EdgeKind, Node, NodeId};

/// The vertices that one search may copy, summed over its states.
pub(super) const MAX_EFFORT: usize = 16_000_000;

/// The search gave up, so the level is not known to be safe.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "keys can be spent, nodes closed and one-way doors passed in too many orders to check that \
     none strands the player. Give separate areas their own items, or hand out keys \
     before the locks that compete for them"
)]
pub(crate) struct TooManyOrders;

impl Reach<'_> {
    /// The locks to open and the nodes to complete, in order, after which the goal is out of
    /// reach, for a player who can always walk back. Adds the steps that it takes to `effort`.
    pub fn stranding(&self, effort: &mut usize) -> Result<Option<Vec<NodeId>>, TooManyOrders> {
        let mission = self.mission;
        let is_choice = |node: &Node| node.spends || node.door == Some(DoorKind::Secret);
        if !mission.nodes().iter().any(is_choice)
            && !mission.edges().iter().any(|e| e.kind == EdgeKind::Inhibit)
        {
            return Ok(None);
        }
        let limit = *effort + MAX_EFFORT;
        let search = StrandingSearch::new(self);
        let mut seen = FxHashSet::default();
        let mut open = vec![search.begin()];
        while let Some(mut play) = open.pop() {
            search.settle(&mut play, false);
            let mut state = play.made.clone();
            state.sort_unstable();
            if !seen.insert(state) || search.cannot_lose(&play) {
                continue;
            }
            let moves = search.moves(&play);
            if let Some(wasted) = search.waste(&play, &moves) {
                return Ok(Some(
                    play.made.into_iter().chain(wasted).map(NodeId).collect(),
                ));
            }
            *effort += self.count
                * moves
                    .iter()
                    .filter(|&&node| !search.is_dead_end(node))
                    .count();
            if *effort > limit {
                return Err(TooManyOrders);
            }
            open.extend(search.successors(&play, moves));
        }
        Ok(None)
    }
}

#[derive(Clone)]
struct OrderState {
    missing: Vec<u32>,
    done: Vec<bool>,
    /// Keys found and keys spent, by item.
    found: Vec<usize>,
    spent: Vec<usize>,
    /// The choices within reach that have not been made.
    offered: Vec<usize>,
    made: Vec<usize>,
}

struct StrandingSearch<'a> {
    reach: &'a Reach<'a>,
    outputs: Adjacency,
    relevance: GoalRelevance,
    /// For each lock, how many others can take a key of its item while it stays shut.
    rivals: Vec<usize>,
}

impl<'a> StrandingSearch<'a> {
    fn new(reach: &'a Reach<'a>) -> Self {
        let (mission, locks) = (reach.mission, reach.mission.locks());
        let blockers = reach.blockers();
        let mut spenders = vec![0; locks.granters.len()];
        let costs: Vec<_> = mission
            .gates()
            .iter()
            .map(|gate| locks.spent(gate.0))
            .collect();
        let spending = || (0..costs.len()).filter_map(|gate| Some((gate, costs[gate]?)));
        let mut behind = vec![0; costs.len()];
        for (lock, item) in spending() {
            spenders[item] += 1;
            for gate in blockers[mission.gates()[lock].0].iter() {
                behind[gate] += usize::from(costs[gate] == Some(item));
            }
        }
        let mut rivals = vec![0; mission.nodes().len()];
        for (lock, item) in spending() {
            rivals[mission.gates()[lock].0] = spenders[item] - behind[lock];
        }
        Self {
            reach,
            outputs: reach.outputs(),
            relevance: GoalRelevance::new(reach),
            rivals,
        }
    }

    /// The item that this vertex spends, if that can matter.
    fn cost(&self, vertex: usize) -> Option<usize> {
        self.reach
            .mission
            .locks()
            .spent(vertex)
            .filter(|&item| self.relevance.contested[item])
    }

    fn inhibits_or_is_inhibited(&self, vertex: usize) -> bool {
        !self.relevance.closes[vertex].is_empty() || !self.relevance.closed_by[vertex].is_empty()
    }

    fn is_secret(&self, vertex: usize) -> bool {
        let node = self.reach.mission.nodes().get(vertex);
        node.is_some_and(|node| node.door == Some(DoorKind::Secret))
    }

    /// A lock that does nothing but take a key. Opening it can always be put off until last, so
    /// the search counts such locks and never branches on them.
    fn is_dead_end(&self, node: usize) -> bool {
        !self.relevance.enables[node] && !self.inhibits_or_is_inhibited(node)
    }

    fn begin(&self) -> OrderState {
        let items = self.relevance.contested.len();
        let mut play = OrderState {
            missing: self.reach.missing(),
            done: vec![false; self.reach.count],
            found: vec![0; items],
            spent: vec![0; items],
            offered: Vec::new(),
            made: Vec::new(),
        };
        let ready = (0..self.reach.count).filter(|&vertex| play.missing[vertex] == 0);
        let ready = ready.collect();
        self.spread(&mut play, ready);
        play
    }

    /// Takes in vertices that have all their inputs, and all that follows without a choice.
    fn spread(&self, play: &mut OrderState, mut ready: Vec<usize>) {
        while let Some(vertex) = ready.pop() {
            if self.cost(vertex).is_some()
                || self.inhibits_or_is_inhibited(vertex)
                || self.is_secret(vertex)
            {
                play.offered.push(vertex);
            } else {
                self.complete(play, vertex, &mut ready);
            }
        }
    }

    fn complete(&self, play: &mut OrderState, vertex: usize, ready: &mut Vec<usize>) {
        play.done[vertex] = true;
        let items = self.reach.mission.locks().grants.get(vertex);
        for &item in items.into_iter().flatten() {
            play.found[item] += 1;
        }
        for &output in &self.outputs[vertex] {
            if play.missing[output] == 1 {
                ready.push(output);
            }
            play.missing[output] = play.missing[output].saturating_sub(1);
        }
    }

    fn choose(&self, play: &mut OrderState, node: usize) {
        play.offered.retain(|&other| other != node);
        play.made.push(node);
        if let Some(item) = self.cost(node) {
            play.spent[item] += 1;
        }
        let mut ready = Vec::new();
        self.complete(play, node, &mut ready);
        self.spread(play, ready);
    }

    fn moves(&self, play: &OrderState) -> Vec<usize> {
        let possible = |&node: &usize| {
            self.cost(node)
                .is_none_or(|item| play.found[item] > play.spent[item])
                && !self.relevance.closed_by[node]
                    .iter()
                    .any(|&by| play.done[by])
        };
        play.offered.iter().copied().filter(possible).collect()
    }

    /// Makes the choices that every order of play makes sooner or later: those that nothing can
    /// close, with keys enough for every rival. Unless `closing`, only those that close nothing.
    fn settle(&self, play: &mut OrderState, closing: bool) {
        let certain = |play: &OrderState, node: usize| {
            self.relevance.closed_by[node].is_empty()
                && !self.is_secret(node)
                && self
                    .cost(node)
                    .is_none_or(|item| play.found[item] > self.rivals[node])
                && (closing || self.relevance.closes[node].iter().all(|&to| play.done[to]))
        };
        while let Some(&node) = play.offered.iter().rfind(|&&node| certain(play, node)) {
            self.choose(play, node);
        }
    }

    /// The states worth searching after `play`, the likeliest to lose last.
    fn successors(&self, play: &OrderState, mut moves: Vec<usize>) -> Vec<OrderState> {
        moves.retain(|&node| !self.is_dead_end(node));
        moves.sort_by_key(|&node| (!self.relevance.closes[node].is_empty(), node));
        let mut trades = FxHashSet::default();
        let mut successors = Vec::new();
        for node in moves {
            let mut next = play.clone();
            self.choose(&mut next, node);
            match self.trade(play, &next, node) {
                // A key for a key changes nothing, so it may as well be done now.
                Some((_, 1)) => return vec![next],
                Some(trade) if !trades.insert(trade) => {}
                _ => successors.push(next),
            }
        }
        successors
    }

    /// The item and the number of its keys, if those are all that opening `lock` has led to or
    /// ever will. Locks that make the same trade are interchangeable.
    fn trade(
        &self,
        before: &OrderState,
        after: &OrderState,
        lock: usize,
    ) -> Option<(usize, usize)> {
        let item = self
            .cost(lock)
            .filter(|_| !self.inhibits_or_is_inhibited(lock) && !self.is_secret(lock))?;
        let mut gained = (0..self.reach.count).filter(|&v| after.done[v] && !before.done[v]);
        let is_inert = |vertex: usize| {
            vertex != self.reach.mission.goal().0
                && self.outputs[vertex]
                    .iter()
                    .all(|&output| after.done[output])
        };
        let others_alike =
            (0..before.found.len()).all(|i| i == item || before.found[i] == after.found[i]);
        (others_alike && gained.all(is_inert))
            .then(|| (item, after.found[item] - before.found[item]))
    }

    /// Whether the goal is reached even if all that can be closed or locked away is.
    fn cannot_lose(&self, play: &OrderState) -> bool {
        let mut worst = play.clone();
        self.settle(&mut worst, true);
        worst.done[self.reach.mission.goal().0]
    }

    /// The dead ends to open so that no move is left, if that can be done.
    fn waste(&self, play: &OrderState, moves: &[usize]) -> Option<Vec<usize>> {
        let mut spent = play.spent.clone();
        let mut wasted = Vec::new();
        for &lock in moves.iter().filter(|&&node| self.is_dead_end(node)) {
            if let Some(item) = self
                .cost(lock)
                .filter(|&item| spent[item] < play.found[item])
            {
                spent[item] += 1;
                wasted.push(lock);
            }
        }
        let barred = |&node: &usize| {
            self.is_dead_end(node)
                || self.is_secret(node)
                || self
                    .cost(node)
                    .is_some_and(|item| spent[item] == play.found[item])
        };
        moves.iter().all(barred).then_some(wasted)
    }
}
