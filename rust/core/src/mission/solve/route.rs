//! One walk from the start to the goal, on a map that no order of play loses.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::drops::DropSearch;
use super::map::PlayMap;
use super::player::{Move, PlayRules, Player};
use super::reach::Vertex;
use crate::mission::graph::{DoorKind, Opener};

/// One move of a simulated player, who always makes the nearest move.
struct RouteMove {
    /// Where the player stands after it.
    at: usize,
    /// The earlier moves without which it could not be done.
    needs: Vec<usize>,
}

/// The moves so far, and the first move that completed each node and found each item.
struct RouteLog<'a> {
    rules: PlayRules<'a>,
    route_moves: Vec<RouteMove>,
    completed: Vec<Option<usize>>,
    taken: Vec<Option<usize>>,
    /// For each item, the moves that found one of its keys, and how many of them are used up.
    found: Vec<(Vec<usize>, usize)>,
}

impl PlayMap<'_> {
    /// The positions that a player passes who fetches the keys that are needed and no others, and
    /// finds no secret door. It is empty if the goal cannot be reached.
    pub fn route(&self) -> Vec<Vertex> {
        let mut log = RouteLog::new(PlayRules::new(self));
        log.play();
        log.shorten().unwrap_or_default()
    }
}

/// The shortest walk from `from`, which is left out, to the first position that `is_end`.
fn walk(
    rules: &PlayRules,
    from: usize,
    can_step: impl Fn(usize, usize) -> bool,
    is_end: impl Fn(usize) -> bool,
) -> Option<Vec<usize>> {
    let mut before = FxHashMap::from_iter([(from, from)]);
    let mut queue = VecDeque::from([from]);
    while let Some(at) = queue.pop_front() {
        if is_end(at) {
            let back = std::iter::successors(Some(at), |at| Some(before[at]));
            let mut walk: Vec<usize> = back.take_while(|&at| at != from).collect();
            walk.reverse();
            return Some(walk);
        }
        for &next in &rules.exits[at] {
            if !before.contains_key(&next) && can_step(at, next) {
                before.insert(next, at);
                queue.push_back(next);
            }
        }
    }
    None
}

impl<'a> RouteLog<'a> {
    fn new(rules: PlayRules<'a>) -> Self {
        let nodes = rules.mission.nodes().len();
        Self {
            route_moves: vec![RouteMove {
                at: rules.map.start,
                needs: Vec::new(),
            }],
            completed: vec![None; nodes],
            taken: vec![None; nodes],
            found: vec![(Vec::new(), 0); rules.mission.locks().granters.len()],
            rules,
        }
    }

    /// Makes moves until the goal is completed. Unless the mission allows softlocks, any will do.
    fn play(&mut self) {
        let mut player = self.rules.begin();
        let mut drop_search = self
            .rules
            .mission
            .allows_softlocks
            .then(|| DropSearch::new(self.rules.map));
        let mut losing = Vec::new();
        while let Some(made) = self.next_move(&player, &losing) {
            let (Move::Complete(node) | Move::Take(node) | Move::Drop(_, node)) = made;
            if let Some(drop_search) = &mut drop_search {
                let mut next = Player {
                    at: node,
                    ..player.clone()
                };
                self.rules.make(&mut next, made);
                drop_search.effort = 0;
                if drop_search.can_win(&next) != Ok(true) {
                    losing.push(node);
                    continue;
                }
                losing.clear();
            }
            let (number, had_items) = (self.route_moves.len(), player.taken[node]);
            self.rules.make(&mut player, made);
            let mut needs = self.passes(node).unwrap_or_default();
            if made == Move::Complete(node) {
                needs = self.openers(node).unwrap_or_default();
                self.completed[node] = Some(number);
                if let Some(item) = self.rules.mission.locks().spent(node) {
                    self.found[item].1 += 1;
                }
            }
            if player.taken[node] && !had_items {
                self.taken[node] = Some(number);
                for &item in &self.rules.mission.locks().grants[node] {
                    self.found[item].0.push(number);
                }
            }
            // A list of rooms can show that a shortcut is opened only by going through it.
            let is_shortcut = self.rules.mission.nodes()[node].door == Some(DoorKind::Shortcut);
            let beyond = self.rules.map.beyond[node].filter(|_| is_shortcut);
            player.at = beyond.unwrap_or(node);
            self.route_moves.push(RouteMove { at: node, needs });
            if let Some(beyond) = beyond {
                self.completed[node] = Some(number + 1);
                let needs = vec![number];
                self.route_moves.push(RouteMove { at: beyond, needs });
            }
        }
    }

    /// Completing the goal if that is in reach, and else the nearest move that is not `losing`.
    fn next_move(&self, player: &Player, losing: &[usize]) -> Option<Move> {
        let rules = &self.rules;
        let goal = rules.mission.goal().0;
        let can_step = |from, to| {
            rules.can_stand(player, to)
                || (rules.is_offered(player, from, to)
                    && !rules.is_secret(to)
                    && !losing.contains(&to)
                    && !rules.is_closed(player, to))
        };
        if rules.has_won(player) {
            return None;
        }
        let leads_on = |from, to| rules.can_stand(player, from) && can_step(from, to);
        if rules.is_ready(player, goal)
            && walk(rules, player.at, leads_on, |at| at == goal).is_some()
        {
            return Some(Move::Complete(goal));
        }
        let is_move = |at| {
            !rules.can_stand(player, at) || (rules.can_take(player, at) && !losing.contains(&at))
        };
        let walked = walk(rules, player.at, can_step, is_move)?;
        let at = walked.last().copied().unwrap_or(player.at);
        Some(if rules.can_stand(player, at) {
            Move::Take(at)
        } else {
            Move::Complete(at)
        })
    }

    /// The moves that bring a node's keys and complete what it waits for.
    fn openers(&self, node: usize) -> Option<Vec<usize>> {
        let firsts = self.rules.waits_for[node].iter();
        let firsts = firsts.map(|&first| self.completed[first]);
        match &self.rules.mission.locks().openers[node] {
            Opener::Parents(keys) => firsts
                .chain(keys.iter().map(|key| self.taken[key.0]))
                .collect(),
            Opener::Any(item) | Opener::Spent(item) => {
                let (found, spent) = &self.found[*item];
                let is_spent = self.rules.mission.locks().spent(node).is_some();
                let key = found.get(if is_spent { *spent } else { 0 });
                firsts.chain([key.copied()]).collect()
            }
        }
    }

    /// The moves that let the player stand at a position, or `None` if none do.
    fn passes(&self, position: usize) -> Option<Vec<usize>> {
        match self.rules.is_remembered.get(position) {
            None => Some(Vec::new()),
            Some(true) => Some(vec![self.completed[position]?]),
            Some(false) => self.openers(position),
        }
    }

    /// Goes back from the goal, and keeps only the moves that the later walks rely on.
    fn shorten(&self) -> Option<Vec<Vertex>> {
        let mut route_move = self.completed[self.rules.mission.goal().0]?;
        let mut is_needed = vec![false; self.route_moves.len()];
        is_needed[0] = true;
        let mut route = Vec::new();
        while route_move > 0 {
            let RouteMove { at, needs } = &self.route_moves[route_move];
            needs.iter().for_each(|&other| is_needed[other] = true);
            let previous = (0..route_move).rfind(|&other| is_needed[other])?;
            let in_time = |position| {
                let needs = self.passes(position)?;
                needs
                    .iter()
                    .all(|&other| other < route_move)
                    .then_some(needs)
            };
            let can_step = |from, to| {
                (to == *at && !self.rules.is_wrong_side(from, to)) || in_time(to).is_some()
            };
            let from = self.route_moves[previous].at;
            let walked = walk(&self.rules, from, can_step, |position| position == *at)?;
            for other in walked.iter().filter_map(|&at| in_time(at)).flatten() {
                is_needed[other] = true;
            }
            // If the walk relies on an move after `previous`, it must start from there instead.
            if !is_needed[previous + 1..route_move].contains(&true) {
                route.extend(walked.into_iter().rev().map(Vertex));
                route_move = previous;
            }
        }
        route.reverse();
        Some(route)
    }
}
