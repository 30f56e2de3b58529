//! The solver against a player who tries every move in every state, on small random missions.
//!
//! The player works from its own description of a mission, and uses none of the solver's code.

use std::collections::{HashMap, HashSet};

use rand::Rng as _;

use super::map::PlayMap;
use super::player::Move;
use super::verdict::PlayProblem;
use crate::mission::graph::{DoorKind, Edge, EdgeKind, Mission, Node, NodeId};
use crate::random::{Rng, stream};

const ITEMS: [&str; 2] = ["a", "b"];

/// Nodes, each after its parents. The last room is the goal.
#[derive(Debug, Default)]
struct Dungeon {
    nodes: Vec<Node>,
    tight: Vec<(usize, usize)>,
    loose: Vec<(usize, usize)>,
    inhibit: Vec<(usize, usize)>,
}

fn random_dungeon(case: i64) -> Dungeon {
    let rng = &mut stream(case, "brute force", 0);
    let spent = ITEMS.map(|_| rng.random_bool(0.35));
    let lock = |node: &mut Node, rng: &mut Rng, chance| {
        let item = rng.random_range(0..3) / 2;
        node.needs = rng.random_bool(chance).then(|| ITEMS[item].to_owned());
        node.spends = node.needs.is_some() && spent[item];
        node.gate = node.needs.is_some() || rng.random_bool(0.15);
    };
    let mut dungeon = Dungeon::default();
    let mut rooms: Vec<usize> = Vec::new();
    for _ in 0..rng.random_range(3..8) {
        let mut parents = Vec::new();
        let first = rng.random_range(0..rooms.len().max(1));
        for (index, &room) in rooms.iter().enumerate() {
            if index != first && !rng.random_bool(0.25) {
                continue;
            }
            if rng.random_bool(0.55) {
                parents.push((room, rng.random_bool(0.8)));
                continue;
            }
            let mut door = Node::new("door");
            door.door = Some(DoorKind::ALL[[0, 1, 1, 1, 2, 3][rng.random_range(0..6)]]);
            door.reversed = index != first
                && matches!(door.door, Some(DoorKind::OneWay | DoorKind::Shortcut))
                && rng.random_bool(0.7);
            let chance = if door.door == Some(DoorKind::TwoWay) {
                0.8
            } else {
                0.1
            };
            lock(&mut door, rng, chance);
            dungeon.tight.push((room, dungeon.nodes.len()));
            parents.push((dungeon.nodes.len(), true));
            dungeon.nodes.push(door);
        }
        let mut room = Node::new("room");
        let items = ITEMS.iter().filter(|_| rng.random_bool(0.35));
        let mut items = items.map(|&item| item.to_owned());
        room.grants = items.next();
        room.also_grants = items.collect();
        lock(&mut room, rng, if rooms.is_empty() { 0.0 } else { 0.12 });
        let id = dungeon.nodes.len();
        for (parent, is_tight) in parents {
            [&mut dungeon.loose, &mut dungeon.tight][usize::from(is_tight)].push((parent, id));
        }
        rooms.push(id);
        dungeon.nodes.push(room);
    }
    let count = dungeon.nodes.len();
    "goal".clone_into(&mut dungeon.nodes[count - 1].symbol);
    for _ in 0..rng.random_range(0..3) {
        let [a, b] = [(); 2].map(|()| rng.random_range(0..count));
        let edges = [&dungeon.tight, &dungeon.loose, &dungeon.inhibit];
        let is_joined = |edges: &&Vec<_>| edges.contains(&(a, b)) || edges.contains(&(b, a));
        if a == b || edges.iter().any(is_joined) {
            continue;
        }
        if a < b && rng.random_bool(0.6) {
            dungeon.loose.push((a, b));
        } else if case % 2 == 0 {
            dungeon.inhibit.push((a, b));
        }
    }
    dungeon
}

/// A door's number stands for its doorstep, and that number plus this for its other side.
const OTHER_SIDE: usize = 32;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct State {
    /// `None` before the first room.
    at: Option<usize>,
    done: u32,
    taken: u32,
}

fn has(set: u32, node: usize) -> bool {
    set >> node & 1 == 1
}

impl Dungeon {
    fn mission(&self) -> Mission {
        let kinds = [
            (&self.tight, EdgeKind::Tight),
            (&self.loose, EdgeKind::Loose),
            (&self.inhibit, EdgeKind::Inhibit),
        ];
        let edges = kinds.into_iter().flat_map(|(pairs, kind)| {
            pairs.iter().map(move |&(from, to)| Edge {
                from: NodeId(from),
                to: NodeId(to),
                kind,
            })
        });
        Mission::new(self.nodes.clone(), edges.collect()).unwrap()
    }

    fn parents(&self, node: usize) -> impl Iterator<Item = usize> {
        let edges = self.tight.iter().chain(&self.loose);
        edges.filter(move |edge| edge.1 == node).map(|edge| edge.0)
    }

    fn depth(&self, node: usize) -> usize {
        let depths = self.parents(node).map(|parent| self.depth(parent) + 1);
        depths.max().unwrap_or(0)
    }

    /// The pairs of positions between which the player walks freely, once nodes are completed.
    fn passages(&self) -> Vec<(usize, usize)> {
        let is_door = |node: usize| self.nodes[node].door.is_some();
        let side = |node: usize, is_parent_side: bool| {
            let is_other = is_door(node) && self.nodes[node].reversed == is_parent_side;
            node + OTHER_SIDE * usize::from(is_other)
        };
        let tight = self.tight.iter();
        let mut passages: Vec<_> = tight
            .map(|&(a, b)| (side(a, false), side(b, true)))
            .collect();
        for node in 1..self.nodes.len() {
            if !self.tight.iter().any(|edge| edge.1 == node) {
                let parents = self.parents(node);
                let anchor = parents.max_by_key(|&it| (self.depth(it), it)).unwrap();
                passages.push((anchor + OTHER_SIDE * usize::from(is_door(anchor)), node));
            }
        }
        passages
    }

    fn can_complete(&self, state: State, node: usize, is_free: bool) -> bool {
        let all = || 0..self.nodes.len();
        let has_keys = self.nodes[node].needs.as_ref().is_none_or(|item| {
            let grants = |&key: &usize| {
                let key = &self.nodes[key];
                key.grants.as_ref() == Some(item) || key.also_grants.contains(item)
            };
            let found = all().filter(grants).filter(|&key| has(state.taken, key));
            let opened = all().filter(|&lock| {
                !is_free && has(state.done, lock) && self.nodes[lock].needs.as_ref() == Some(item)
            });
            let own: Vec<usize> = self.parents(node).filter(grants).collect();
            if self.nodes[node].spends {
                found.count() > opened.count()
            } else {
                found.count() > 0 && own.iter().all(|&key| has(state.taken, key))
            }
        });
        let is_done = |edge: &(usize, usize)| has(state.done, edge.0);
        let at_node = |edge: &&(usize, usize)| edge.1 == node;
        has_keys
            && self.loose.iter().filter(at_node).all(is_done)
            && (is_free || !self.inhibit.iter().filter(at_node).any(is_done))
    }

    /// The states one step on, each with whether the step finds a secret door.
    fn next(&self, state: State, passages: &[(usize, usize)], is_free: bool) -> Vec<(State, bool)> {
        let mut next = Vec::new();
        let mut targets = vec![0];
        if let Some(at) = state.at {
            let both_ways = passages.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
            targets = both_ways.filter(|it| it.0 == at).map(|it| it.1).collect();
            let node = at % OTHER_SIDE;
            match (self.nodes[node].door, at == node) {
                (None, _) => {
                    let taken = state.taken | u32::from(self.nodes[at].grants.is_some()) << at;
                    next.push((State { taken, ..state }, false));
                }
                (Some(_), true) => targets.push(node + OTHER_SIDE),
                (Some(DoorKind::OneWay), false) => {}
                (Some(DoorKind::Shortcut), false) if !has(state.done, node) => {}
                (Some(_), false) => targets.push(node),
            }
        }
        for to in targets {
            let mut moved = State {
                at: Some(to),
                ..state
            };
            if to >= OTHER_SIDE || has(state.done, to) {
                next.push((moved, false));
            } else if self.can_complete(state, to, is_free) {
                let node = &self.nodes[to];
                moved.done |= 1 << to;
                moved.taken |= u32::from(node.gate && node.needs.is_none()) << to;
                next.push((moved, node.door == Some(DoorKind::Secret)));
            }
        }
        next
    }

    /// Every state, with the states from which a step that finds no secret leads to it.
    fn states(&self, is_free: bool) -> HashMap<State, Vec<State>> {
        let passages = self.passages();
        let mut states = HashMap::from([(State::default(), Vec::new())]);
        let mut open = vec![State::default()];
        while let Some(state) = open.pop() {
            for (next, is_secret) in self.next(state, &passages, is_free) {
                let before = states.entry(next).or_insert_with(|| {
                    open.push(next);
                    Vec::new()
                });
                before.extend((!is_secret).then_some(state));
            }
        }
        states
    }

    fn completes_all(&self) -> bool {
        let done = self.states(true).keys().fold(0, |all, it| all | it.done);
        done.count_ones() as usize == self.nodes.len()
    }

    fn losing_states(&self) -> Vec<State> {
        let states = self.states(false);
        let has_won = |state: &State| has(state.done, self.nodes.len() - 1);
        let mut open: Vec<State> = states.keys().copied().filter(has_won).collect();
        let mut winning: HashSet<State> = open.iter().copied().collect();
        while let Some(state) = open.pop() {
            open.extend(states[&state].iter().filter(|&&it| winning.insert(it)));
        }
        let states = states.into_keys();
        states.filter(|state| !winning.contains(state)).collect()
    }
}

#[test]
fn the_solver_agrees_with_a_player_who_tries_everything() {
    // Accepted, out of reach, in need of a secret, lost by a choice, and lost by a drop.
    let mut verdicts = [0; 5];
    for case in 0..10_000 {
        let dungeon = random_dungeon(case);
        let mission = dungeon.mission();
        let map = PlayMap::of_mission(&mission);
        let verdict = map.check(&mut 0);
        let context = || format!("case {case}: {verdict:?} {dungeon:?}");
        let is_out_of_reach = matches!(verdict, Err(PlayProblem::OutOfReach(_)));
        assert_eq!(dungeon.completes_all(), !is_out_of_reach, "{}", context());
        if is_out_of_reach {
            verdicts[1] += 1;
            continue;
        }
        let losing = dungeon.losing_states();
        assert_eq!(losing.is_empty(), verdict.is_ok(), "{}", context());
        match &verdict {
            Ok(()) => {
                let goal = PlayMap::node(mission.goal());
                assert_eq!(map.route().last(), Some(&goal), "{}", context());
                verdicts[0] += 1;
            }
            Err(PlayProblem::Secret(_)) => {
                assert!(losing.contains(&State::default()), "{}", context());
                verdicts[2] += 1;
            }
            Err(PlayProblem::LosingOrder(loss)) => {
                let follows = |state: &State| {
                    loss.moves.iter().all(|&made| match made {
                        Move::Complete(node) | Move::Drop(node, _) => has(state.done, node),
                        Move::Take(node) => has(state.taken, node),
                    })
                };
                assert!(losing.iter().any(follows), "{}", context());
                verdicts[3 + usize::from(matches!(loss.moves.last(), Some(Move::Drop(..))))] += 1;
            }
            Err(_) => panic!("{}", context()),
        }
    }
    println!("{verdicts:?}");
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}
