//! The search for a state that loses the game, on a map with drops.
//!
//! Most drops are harmless: whatever the player has skipped, they can walk back round to the top,
//! or on to the goal. If all are, position does not matter. Otherwise every state is tried.

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::gate_set::GateSet;
use super::map::PlayMap;
use super::player::{Move, PlayRules, Player, WalkRange};
use super::stranding::{MAX_EFFORT, TooManyOrders};
use crate::mission::graph::Opener;

/// What can be said of all of a map's drops.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Drops {
    /// The player can always walk back to the top.
    Reversible,
    /// They can always walk back to the top, or on to the goal.
    Harmless,
    Doubtful,
}

/// What still matters from some position on.
struct StillRelevant {
    positions: FixedBitSet,
    nodes: FixedBitSet,
    items: Vec<bool>,
}

pub(super) struct DropSearch<'a> {
    rules: PlayRules<'a>,
    pub effort: usize,
    relevant_from: FxHashMap<usize, StillRelevant>,
}

impl<'a> DropSearch<'a> {
    pub fn new(map: &'a PlayMap<'a>) -> Self {
        Self {
            rules: PlayRules::new(map),
            effort: 0,
            relevant_from: FxHashMap::default(),
        }
    }

    fn range(&mut self, player: &Player) -> Result<WalkRange, TooManyOrders> {
        let range = self.rules.range(player);
        self.effort += range.ahead.count_ones(..) + self.rules.map.reach.count / 32 + 8;
        if self.effort > MAX_EFFORT {
            return Err(TooManyOrders);
        }
        Ok(range)
    }

    /// Takes every item and completes every node that `is_free`, as far as that needs no drop, or
    /// until `is_enough`. Returns where the player can then go, and the moves that are left.
    fn gather(
        &mut self,
        player: &mut Player,
        is_free: impl Fn(&PlayRules, &Player, usize) -> bool,
        is_enough: impl Fn(&Player, &WalkRange) -> bool,
    ) -> Result<(WalkRange, Vec<Move>), TooManyOrders> {
        loop {
            let range = self.range(player)?;
            let moves = self.rules.moves(player, &range);
            let mut has_gained = false;
            if !is_enough(player, &range) {
                for &made in &moves {
                    let is_gain = match made {
                        Move::Complete(node) => is_free(&self.rules, player, node),
                        Move::Take(_) => true,
                        Move::Drop(..) => false,
                    };
                    if is_gain {
                        self.rules.make_for_free(player, made);
                        has_gained = true;
                    }
                }
            }
            if !has_gained {
                return Ok((range, moves));
            }
        }
    }

    /// Forgets what can no longer matter, so that players who differ only in that are equal.
    fn forget(&mut self, player: &mut Player) {
        let rules = &self.rules;
        let relevant = self.relevant_from.entry(player.at).or_insert_with(|| {
            let locks = rules.mission.locks();
            let mut relevant = StillRelevant {
                positions: rules.flood(player.at, &rules.exits, |_| true),
                nodes: FixedBitSet::with_capacity(rules.mission.nodes().len()),
                items: vec![false; player.held.len()],
            };
            self.effort += relevant.positions.count_ones(..);
            for node in relevant.positions.ones().filter(|&at| rules.is_node(at)) {
                let others = rules.waits_for[node].iter().chain(&rules.closed_by[node]);
                relevant.nodes.extend(others.copied().chain([node]));
                match &locks.openers[node] {
                    Opener::Parents(keys) => relevant.nodes.extend(keys.iter().map(|key| key.0)),
                    Opener::Any(item) | Opener::Spent(item) => relevant.items[*item] = true,
                }
            }
            relevant
        });
        player.completed.intersect_with(&relevant.nodes);
        player.taken.intersect_with(&relevant.nodes);
        for (held, &matters) in player.held.iter_mut().zip(&relevant.items) {
            *held *= u32::from(matters);
        }
    }

    fn after(&mut self, player: &Player, made: Move) -> Player {
        let mut next = player.clone();
        self.rules.make(&mut next, made);
        if let Move::Drop(..) = made {
            self.forget(&mut next);
        }
        next
    }

    /// Checks each drop for the player who has the fewest items and completed nodes when they take
    /// it.
    pub fn judge_drops(&mut self) -> Result<Drops, TooManyOrders> {
        let map = self.rules.map;
        let blockers = map.blockers();
        let mut rank = vec![None; map.reach.count];
        for (place, position) in map
            .reach
            .flood(&map.reach.outputs())
            .into_iter()
            .enumerate()
        {
            rank[position] = Some(place);
        }
        // The last drops come first, so that an earlier one need only lead to one of them.
        let mut drops = map.drops.clone();
        drops.retain(|&(from, _)| rank[from].is_some());
        drops.sort_by_key(|&(from, _)| std::cmp::Reverse(rank[from]));
        let mut winning = FixedBitSet::with_capacity(map.reach.count);
        let mut verdict = Drops::Reversible;
        for (from, to) in drops {
            let player = self.least_equipped(&blockers[from], [from, to]);
            let own = self.judge_drop(player, from, &winning)?;
            if own == Drops::Doubtful {
                return Ok(own);
            }
            if own == Drops::Harmless && !self.rules.is_node(to) {
                winning.insert(from);
            }
            verdict = verdict.max(own);
        }
        Ok(verdict)
    }

    /// A player who has just taken a drop, and has only what is required to get there.
    fn least_equipped(&self, gates: &GateSet, drop: [usize; 2]) -> Player {
        let (rules, mission) = (&self.rules, self.rules.mission);
        let mut player = Player {
            at: drop[1],
            ..rules.begin()
        };
        let mut open: Vec<usize> = gates.iter().map(|gate| mission.gates()[gate].0).collect();
        open.extend(drop.into_iter().filter(|&at| rules.is_node(at)));
        while let Some(node) = open.pop() {
            if player.completed[node] {
                continue;
            }
            rules.make_for_free(&mut player, Move::Complete(node));
            open.extend(&rules.waits_for[node]);
            match &mission.locks().openers[node] {
                Opener::Parents(keys) => {
                    for key in keys {
                        rules.make_for_free(&mut player, Move::Take(key.0));
                        open.push(key.0);
                    }
                }
                Opener::Any(item) => player.held[*item] = 1,
                Opener::Spent(_) => {}
            }
        }
        player
    }

    /// Looks for a way back to `top`, or to the goal, that no earlier choice can have spoilt.
    fn judge_drop(
        &mut self,
        player: Player,
        top: usize,
        winning: &FixedBitSet,
    ) -> Result<Drops, TooManyOrders> {
        let mission = self.rules.mission;
        let is_sure = |rules: &PlayRules, player: &Player, node: usize| {
            !rules.is_secret(node)
                && !rules.has_price(player, node)
                && rules.closed_by[node].is_empty()
        };
        let wins = |player: &Player, range: &WalkRange| {
            player.completed[mission.goal().0] || !range.ahead.is_disjoint(winning)
        };
        let mut seen = FxHashSet::default();
        let mut open = vec![player];
        while let Some(mut player) = open.pop() {
            let is_enough =
                |player: &Player, range: &WalkRange| range.ahead[top] || wins(player, range);
            let (range, moves) = self.gather(&mut player, is_sure, is_enough)?;
            if range.ahead[top] {
                return Ok(Drops::Reversible);
            } else if wins(&player, &range) {
                return Ok(Drops::Harmless);
            }
            self.follow_drops(&player, &moves, &mut seen, &mut open);
        }
        Ok(Drops::Doubtful)
    }

    fn follow_drops(
        &mut self,
        player: &Player,
        moves: &[Move],
        seen: &mut FxHashSet<Player>,
        open: &mut Vec<Player>,
    ) {
        for &made in moves.iter().filter(|made| matches!(made, Move::Drop(..))) {
            let next = self.after(player, made);
            open.extend(seen.insert(next.clone()).then_some(next));
        }
    }

    /// The first node that no walk completes, even with no key used up and no node closed.
    pub fn never_completed(&mut self) -> Result<Option<usize>, TooManyOrders> {
        let mission = self.rules.mission;
        let mut left = FixedBitSet::with_capacity(self.rules.map.reach.count);
        left.insert_range(..mission.nodes().len());
        let mut seen = FxHashSet::default();
        let mut open = vec![self.rules.begin()];
        while let Some(mut player) = open.pop() {
            let relevant = self.relevant_from.get(&player.at);
            if relevant.is_some_and(|relevant| relevant.positions.is_disjoint(&left)) {
                continue;
            }
            let (range, moves) = self.gather(&mut player, |_, _, _| true, |_, _| false)?;
            left.difference_with(&range.ahead);
            self.follow_drops(&player, &moves, &mut seen, &mut open);
        }
        Ok(mission.order().iter().map(|id| id.0).find(|&id| left[id]))
    }

    /// Whether a careful player can still reach the goal, without finding another secret door.
    pub fn can_win(&mut self, player: &Player) -> Result<bool, TooManyOrders> {
        let goal = self.rules.mission.goal().0;
        let is_allowed = |rules: &PlayRules, player: &Player, node: usize| {
            !rules.is_secret(node) && !rules.is_closed(player, node)
        };
        let is_free = |rules: &PlayRules, player: &Player, node: usize| {
            is_allowed(rules, player, node) && !rules.has_price(player, node)
        };
        let mut seen = FxHashSet::default();
        let mut open = vec![player.clone()];
        while let Some(mut player) = open.pop() {
            let (_, moves) = self.gather(&mut player, is_free, |it, _| it.completed[goal])?;
            if self.rules.has_won(&player) {
                return Ok(true);
            }
            for made in moves {
                if !matches!(made, Move::Complete(node) if !is_allowed(&self.rules, &player, node))
                {
                    let next = self.after(&player, made);
                    open.extend(seen.insert(next.clone()).then_some(next));
                }
            }
        }
        Ok(false)
    }

    /// The moves after which the goal is out of reach, if there are any. A careless player is
    /// tried first: one who takes each drop as soon as they can.
    pub fn losing_moves(&mut self) -> Result<Option<Vec<Move>>, TooManyOrders> {
        // Each move that was tried, with the position here of the move before it.
        let mut history: Vec<(Move, Option<usize>)> = Vec::new();
        let mut seen = FxHashSet::default();
        let mut open = vec![(self.rules.begin(), None, true)];
        while let Some((player, last, may_have_lost)) = open.pop() {
            if may_have_lost && !self.can_win(&player)? {
                let back = std::iter::successors(last, |&step: &usize| history[step].1);
                let mut moves: Vec<Move> = back.map(|step| history[step].0).collect();
                moves.reverse();
                return Ok(Some(moves));
            }
            let range = self.range(&player)?;
            for made in self.rules.moves(&player, &range) {
                let may_lose = match made {
                    Move::Complete(node) if self.rules.is_closed(&player, node) => continue,
                    Move::Complete(node) => self.rules.has_price(&player, node),
                    Move::Take(_) => false,
                    Move::Drop(..) => true,
                };
                let next = self.after(&player, made);
                self.effort += 8 + next.held.len() + next.taken.len() / 32;
                if !self.rules.has_won(&next) && seen.insert(next.clone()) {
                    history.push((made, last));
                    open.push((next, Some(history.len() - 1), may_lose));
                }
            }
        }
        Ok(None)
    }

    /// A key that the player left behind at the last drop of `moves`, for a lock ahead.
    pub fn key_left_behind(&self, moves: &[Move]) -> Option<usize> {
        let rules = &self.rules;
        let mut player = rules.begin();
        moves.iter().for_each(|&made| rules.make(&mut player, made));
        let ahead = rules.range(&player).ahead;
        let at_hand = ahead.ones().flat_map(|from| &rules.exits[from]);
        let mut shut = at_hand.filter(|&&to| rules.is_node(to) && !ahead[to]);
        let locks = rules.mission.locks();
        shut.find_map(|&lock| {
            let keys = match &locks.openers[lock] {
                Opener::Parents(keys) => keys,
                Opener::Any(item) | Opener::Spent(item) => &locks.granters[*item],
            };
            let mut keys = keys.iter().map(|key| key.0);
            keys.find(|&key| !player.taken[key] && !ahead[key])
        })
    }
}
