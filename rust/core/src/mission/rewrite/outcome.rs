//! The result of an attempt: a mission, or the obstacle that ended it.

use super::attempt::Derivation;
use super::error::DeriveObstacle;
use crate::mission::grammar::Link;
use crate::mission::graph::{Edge, EdgeKind, MAX_NODES, Mission, Node, NodeId, Step};

/// Where a finished draft goes.
#[derive(Clone, Copy)]
pub(in crate::mission) enum Destination<'a> {
    /// It is the main mission.
    Alone,
    /// It is a side mission, which connects to `parent`.
    Side {
        onto: &'a Mission,
        parent: NodeId,
        side: usize,
    },
    /// Its root takes the place of a deferred node.
    Replace { onto: &'a Mission, node: NodeId },
}

impl Derivation<'_> {
    pub(in crate::mission) fn into_mission(
        self,
        destination: Destination,
    ) -> Result<Mission, DeriveObstacle> {
        let (base, side, replaced) = match destination {
            Destination::Alone => (None, 0, None),
            Destination::Side { onto, side, .. } => (Some(onto), side, None),
            Destination::Replace { onto, node } => (Some(onto), onto.node(node).side, Some(node)),
        };
        let mut nodes = base.map_or_else(Vec::new, |base| base.nodes().to_vec());
        let mut edges = base.map_or_else(Vec::new, |base| base.edges().to_vec());
        let first = nodes.len();
        let id = |node: usize| match replaced {
            Some(replaced) if node == 0 => replaced,
            Some(_) => NodeId(first + node - 1),
            None => NodeId(first + node),
        };
        let edge = |(from, to, kind): Link| Edge {
            from: id(from),
            to: id(to),
            kind,
        };
        let hanging = |root| match destination {
            Destination::Side { parent, .. } => Some(Edge {
                from: parent,
                to: id(root),
                kind: EdgeKind::Loose,
            }),
            _ => None,
        };
        let symbols = &self.grammar.symbols;
        let drawing = self.grammar.drawing.as_ref().filter(|_| replaced.is_none());
        let drawn = drawing.map_or(&[][..], |drawing| &drawing.nodes);
        for (position, drafted) in self.draft.nodes.iter().enumerate() {
            let mut node = in_side(symbols[drafted.symbol].node.clone(), side);
            if let Some(drawn) = drawn.get(position) {
                node.name = Some(drawn.name.clone());
                node.reversed ^= drawn.is_flipped;
            }
            match nodes.get_mut(id(position).0) {
                Some(old) => {
                    // A deferred room keeps its name, and the theme that it was built in.
                    (node.name, node.theme) = (old.name.take(), node.theme.or(old.theme.take()));
                    *old = node;
                }
                None => nodes.push(node),
            }
        }
        edges.extend(
            hanging(self.draft.root)
                .into_iter()
                .chain(self.draft.edges().map(edge)),
        );
        if let Some(door) = replaced.filter(|node| nodes[node.0].door.is_some()) {
            return Err(DeriveObstacle::DeferredDoor(nodes[door.0].symbol.clone()));
        }
        let mut mission = Mission::new(nodes, edges)?;
        mission.allows_softlocks =
            self.grammar.allows_softlocks || base.is_some_and(|it| it.allows_softlocks);

        // Steps that began part of the way through could not be played back.
        if base.is_none_or(|base| !base.steps.is_empty()) {
            mission.steps = base.map_or_else(Vec::new, |base| base.steps.clone());
            mission.steps.extend(replaced.is_none().then(|| {
                Step {
                    rule: None,
                    nodes: (0..drawn.len().max(1))
                        .map(|at| {
                            (
                                id(at),
                                drawn.get(at).map_or(self.grammar.start, |it| it.symbol),
                            )
                        })
                        .map(|(id, symbol)| (id, symbols[symbol].name.clone()))
                        .collect(),
                    removed: Vec::new(),
                    added: hanging(self.draft.root)
                        .filter(|_| self.draft.root == 0)
                        .into_iter()
                        .chain(drawing.iter().flat_map(|it| &it.edges).copied().map(edge))
                        .collect(),
                }
            }));
            for (rule, labels) in &self.log {
                let rule = &self.grammar.rules[*rule];
                let placed = |&(from, to, kind): &Link| edge((labels[from].0, labels[to].0, kind));
                mission.steps.push(Step {
                    rule: Some(rule.name.clone()),
                    nodes: labels
                        .iter()
                        .map(|&(n, s)| (id(n), symbols[s].name.clone()))
                        .collect(),
                    removed: rule.shape.removed.iter().map(placed).collect(),
                    added: rule.shape.added.iter().map(placed).collect(),
                });
            }
            if let Some(last) = mission.steps.last_mut().filter(|_| self.draft.root != 0) {
                last.added.extend(hanging(self.draft.root));
            }
        }
        if mission.nodes().iter().any(|node| node.deferred) {
            mission.uses = base.map_or_else(Vec::new, |base| base.uses.clone());
            mission
                .uses
                .resize_with(mission.uses.len().max(side + 1), Default::default);
            mission.uses[side] = self
                .grammar
                .rules
                .iter()
                .zip(self.uses)
                .filter(|&(_, uses)| uses > 0)
                .map(|(rule, uses)| (rule.name.to_string(), uses))
                .collect();
        }
        Ok(mission)
    }

    pub(super) fn most_nodes(&self) -> usize {
        if self.resolving.is_some() {
            MAX_NODES
        } else {
            self.grammar.size.1
        }
    }

    /// The obstacle when no rule applies.
    pub(super) fn stuck(&self) -> DeriveObstacle {
        let name = |symbol: usize| self.grammar.symbols[symbol].name.to_string();
        match (self.leftover(), self.unmet.first()) {
            (Some(symbol), _) => DeriveObstacle::Stuck(name(symbol)),
            (None, Some(unmet)) if !self.awaits_first_rewrite() => DeriveObstacle::MinUnmet {
                rule: self.grammar.rules[unmet.rule].name.to_string(),
                min: self.grammar.rules[unmet.rule].min,
            },
            (None, _) => DeriveObstacle::Stuck(name(self.draft.nodes[0].symbol)),
        }
    }

    pub(super) fn circling(&self) -> DeriveObstacle {
        DeriveObstacle::Circling {
            rule: self.busiest(|_| 1),
            waiting: self.waiting(),
        }
    }

    pub(super) fn overgrown(&self) -> DeriveObstacle {
        let rule = self.busiest(|added| added);
        match self.most_nodes() {
            MAX_NODES => DeriveObstacle::Endless {
                rule,
                waiting: self.waiting(),
            },
            high => DeriveObstacle::TooLarge { high, rule },
        }
    }

    /// The obstacle when the effort ran out while `rule` was being matched.
    pub(super) fn exhausted(&self, rule: usize) -> DeriveObstacle {
        let rewritten: usize = self.log.iter().map(|(_, nodes)| nodes.len()).sum();
        if rewritten > 20 * self.draft.nodes.len() + 10_000 {
            return self.circling();
        }
        DeriveObstacle::Matching(self.grammar.rules[rule].name.to_string())
    }

    /// The non-terminal that has been waiting longest.
    fn leftover(&self) -> Option<usize> {
        let nodes = self.draft.nodes.iter();
        let unfinished = nodes.filter(|node| !self.grammar.symbols[node.symbol].is_finished());
        unfinished
            .min_by_key(|node| node.rewritten)
            .map(|node| node.symbol)
    }

    /// What kept the passes going, as a clause.
    fn waiting(&self) -> String {
        let mut rules = self.grammar.rules.iter().zip(&self.uses);
        let short =
            rules.find(|&(rule, &uses)| rule.is_usable() && !rule.resolves && uses < rule.min);
        match (self.leftover(), short) {
            (Some(symbol), _) => format!(
                ", with \"{}\" unfinished",
                self.grammar.symbols[symbol].name
            ),
            (None, Some((rule, _))) => format!(", with rule \"{}\" short of its min", rule.name),
            (None, None) => String::new(),
        }
    }

    /// The rule with the highest total `score`, which is given the nodes that one use adds.
    fn busiest(&self, score: impl Fn(usize) -> usize) -> String {
        let rules = self.grammar.rules.iter().zip(&self.uses);
        let busiest = rules.max_by_key(|(rule, uses)| {
            uses.saturating_mul(score(rule.shape.right.len() - rule.shape.left.len()))
        });
        busiest
            .map(|(rule, _)| rule.name.to_string())
            .unwrap_or_default()
    }
}

/// A side mission's items get their own names, so that no key opens another mission's lock.
fn in_side(mut node: Node, side: usize) -> Node {
    node.side = side;
    if side > 0 {
        let items = [&mut node.grants, &mut node.needs].into_iter().flatten();
        for item in items.chain(&mut node.also_grants) {
            *item = format!("side{side}:{item}");
        }
    }
    node
}
