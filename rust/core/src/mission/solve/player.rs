//! The rules of play on a [`PlayMap`], for a player who has a position.

use fixedbitset::FixedBitSet;

use super::map::PlayMap;
use super::reach::Adjacency;
use crate::mission::graph::{DoorKind, EdgeKind, Keys, Mission, NodeId, Opener};

/// Something that a player does and cannot undo. Walking back and forth is not a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    Complete(usize),
    /// Picks up a node's items. A player may walk past them.
    Take(usize),
    /// Steps from one position to another from which no way leads back.
    Drop(usize, usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Player {
    pub at: usize,
    /// Only nodes that [`PlayRules::is_remembered`].
    pub completed: FixedBitSet,
    pub taken: FixedBitSet,
    /// How many keys of each item the player has. An item that is never spent counts once.
    pub held: Vec<u32>,
}

/// Where a player can go without a move that changes what is open.
pub(super) struct WalkRange {
    /// All such positions, drops included.
    pub ahead: FixedBitSet,
    /// Those from which the player can also come back.
    pub around: FixedBitSet,
}

pub(super) struct PlayRules<'a> {
    pub map: &'a PlayMap<'a>,
    pub mission: &'a Mission,
    pub exits: Adjacency,
    entries: Adjacency,
    pub waits_for: Adjacency,
    pub closed_by: Adjacency,
    closes: Adjacency,
    /// Completing the node changes something. Any other node is open once its keys are held.
    pub is_remembered: Vec<bool>,
    /// For each item, whether some lock needs it, and whether some lock spends it.
    is_needed: Vec<bool>,
    is_spent: Vec<bool>,
}

impl<'a> PlayRules<'a> {
    pub fn new(map: &'a PlayMap<'a>) -> Self {
        let (mission, count) = (map.reach.mission, map.reach.count);
        let (locks, nodes) = (mission.locks(), mission.nodes().len());
        let inhibits = mission.edges().iter();
        let inhibits = inhibits
            .filter(|edge| edge.kind == EdgeKind::Inhibit)
            .map(|edge| (edge.from.0, edge.to.0));
        // A lock that has a node's item has seen that node completed.
        let waits = map.waits.iter().copied().filter(|&(node, first)| {
            !matches!(mission.keys(NodeId(node)), Keys::All(keys) if keys.contains(&NodeId(first)))
        });
        let mut rules = Self {
            map,
            mission,
            exits: Adjacency::new(count, map.steps.iter().copied()),
            entries: Adjacency::new(count, map.steps.iter().map(|&(from, to)| (to, from))),
            waits_for: Adjacency::new(nodes, waits.clone()),
            closed_by: Adjacency::new(nodes, inhibits.clone().map(|(from, to)| (to, from))),
            closes: Adjacency::new(nodes, inhibits),
            is_remembered: Vec::new(),
            is_needed: vec![false; locks.granters.len()],
            is_spent: vec![false; locks.granters.len()],
        };
        for node in 0..nodes {
            if let Some(item) = locks.needs[node] {
                rules.is_needed[item] = true;
                rules.is_spent[item] |= locks.spent(node).is_some();
            }
        }
        let is_remembered = |node: usize| {
            let door = mission.nodes()[node].door;
            matches!(door, Some(DoorKind::Shortcut | DoorKind::Secret))
                || node == mission.goal().0
                || locks.spent(node).is_some()
                || rules.hands_over(node)
                || !rules.closes[node].is_empty()
                || !rules.closed_by[node].is_empty()
        };
        let mut is_remembered: Vec<bool> = (0..nodes).map(is_remembered).collect();
        waits.for_each(|(_, first)| is_remembered[first] = true);
        rules.is_remembered = is_remembered;
        rules
    }

    pub fn begin(&self) -> Player {
        let none = FixedBitSet::with_capacity(self.mission.nodes().len());
        Player {
            at: self.map.start,
            completed: none.clone(),
            taken: none,
            held: vec![0; self.is_needed.len()],
        }
    }

    pub fn is_node(&self, position: usize) -> bool {
        position < self.mission.nodes().len()
    }

    pub fn has_won(&self, player: &Player) -> bool {
        player.completed[self.mission.goal().0]
    }

    pub fn is_secret(&self, node: usize) -> bool {
        self.mission.nodes()[node].door == Some(DoorKind::Secret)
    }

    /// Whether the node has an item that some lock needs.
    pub fn has_key(&self, node: usize) -> bool {
        let items = &self.mission.locks().grants[node];
        items.iter().any(|&item| self.is_needed[item])
    }

    /// A gate gives its items to whoever completes it. Any other node's lie in its room.
    pub fn hands_over(&self, node: usize) -> bool {
        let traits = &self.mission.nodes()[node];
        traits.gate && traits.needs.is_none() && self.has_key(node)
    }

    /// Whether completing the node uses up a key, or closes a node that is still to be completed.
    pub fn has_price(&self, player: &Player, node: usize) -> bool {
        self.mission.locks().spent(node).is_some()
            || self.closes[node].iter().any(|&to| !player.completed[to])
    }

    /// Whether the player has the node's keys, and has completed all that it waits for.
    pub fn is_ready(&self, player: &Player, node: usize) -> bool {
        let has_keys = match &self.mission.locks().openers[node] {
            Opener::Parents(keys) => keys.iter().all(|key| player.taken[key.0]),
            Opener::Any(item) | Opener::Spent(item) => player.held[*item] > 0,
        };
        let mut firsts = self.waits_for[node].iter();
        has_keys && firsts.all(|&first| player.completed[first])
    }

    pub fn is_closed(&self, player: &Player, node: usize) -> bool {
        self.closed_by[node].iter().any(|&by| player.completed[by])
    }

    pub fn can_stand(&self, player: &Player, position: usize) -> bool {
        match self.is_remembered.get(position) {
            None => true,
            Some(true) => player.completed[position],
            Some(false) => self.is_ready(player, position),
        }
    }

    /// Whether a player at `from` could complete the node next to it, unless it is closed.
    pub fn is_offered(&self, player: &Player, from: usize, node: usize) -> bool {
        self.is_remembered.get(node) == Some(&true)
            && !player.completed[node]
            && !self.is_wrong_side(from, node)
            && self.is_ready(player, node)
    }

    /// Whether `to` is a shortcut that cannot be opened from `from`.
    pub fn is_wrong_side(&self, from: usize, to: usize) -> bool {
        self.map.beyond.get(to) == Some(&Some(from))
            && self.mission.nodes()[to].door == Some(DoorKind::Shortcut)
    }

    pub fn can_take(&self, player: &Player, position: usize) -> bool {
        self.is_node(position) && self.has_key(position) && !player.taken[position]
    }

    pub fn range(&self, player: &Player) -> WalkRange {
        let ahead = self.flood(player.at, &self.exits, |to| self.can_stand(player, to));
        let around = self.flood(player.at, &self.entries, |from| ahead[from]);
        WalkRange { ahead, around }
    }

    pub fn flood(
        &self,
        from: usize,
        steps: &Adjacency,
        admits: impl Fn(usize) -> bool,
    ) -> FixedBitSet {
        let mut seen = FixedBitSet::with_capacity(self.map.reach.count);
        seen.insert(from);
        let mut open = vec![from];
        while let Some(position) = open.pop() {
            for &next in &steps[position] {
                if !seen[next] && admits(next) {
                    seen.insert(next);
                    open.push(next);
                }
            }
        }
        seen
    }

    /// The moves that the player can make now, with drops last. The list includes completing nodes
    /// that are closed.
    pub fn moves(&self, player: &Player, range: &WalkRange) -> Vec<Move> {
        let (mut moves, mut drops) = (Vec::new(), Vec::new());
        let mut offered = FixedBitSet::with_capacity(self.mission.nodes().len());
        for from in range.around.ones() {
            moves.extend(self.can_take(player, from).then_some(Move::Take(from)));
            for &to in &self.exits[from] {
                if range.ahead[to] && !range.around[to] {
                    drops.push(Move::Drop(from, to));
                } else if self.is_offered(player, from, to) && !offered.put(to) {
                    moves.push(Move::Complete(to));
                }
            }
        }
        moves.append(&mut drops);
        moves
    }

    pub fn make(&self, player: &mut Player, made: Move) {
        if let Move::Complete(node) = made
            && let Some(item) = self.mission.locks().spent(node)
        {
            player.held[item] -= 1;
        }
        self.make_for_free(player, made);
    }

    /// As [`Self::make`], but no key is used up.
    pub fn make_for_free(&self, player: &mut Player, made: Move) {
        match made {
            Move::Complete(node) => {
                player.completed.insert(node);
                if self.hands_over(node) {
                    self.make_for_free(player, Move::Take(node));
                }
            }
            Move::Take(node) if !player.taken.put(node) => {
                for &item in &self.mission.locks().grants[node] {
                    player.held[item] = 1 + player.held[item] * u32::from(self.is_spent[item]);
                }
            }
            Move::Take(_) => {}
            Move::Drop(_, to) => player.at = to,
        }
    }
}
