//! One attempt at a derivation: passes of rewriting until the mission is complete.
//!
//! A pass looks only at nodes near the last pass's rewrites, since nothing else can have gained a
//! match. That keeps the whole derivation near-linear in the size of the mission.

use std::collections::BTreeMap;

use rand::Rng as _;
use rustc_hash::FxHashSet;

use super::draft::{Draft, DraftNode};
use super::error::DeriveObstacle;
use super::matching::{Found, Matcher};
use crate::Registers;
use crate::mission::grammar::Grammar;
use crate::random::{Rng, roulette};

/// The effort, in steps of matching, that all attempts at one mission may take together.
pub(super) const MAX_EFFORT: usize = 30_000_000;
/// What it costs, in those steps, to rewrite one node.
const NODE_EFFORT: usize = 30;

/// A deferred node that is being resolved: the draft grows from it alone.
pub(super) struct Resolving<'a> {
    pub symbol: usize,
    pub progress: f64,
    /// How often each rule was used before, by name.
    pub uses: Option<&'a BTreeMap<String, usize>>,
}

/// The nodes where a rule that is short of its `min` may match.
pub(super) struct UnmetMin {
    pub rule: usize,
    roots: Vec<usize>,
    listed: FxHashSet<usize>,
}

pub(super) struct Derivation<'a> {
    pub grammar: &'a Grammar,
    registers: &'a Registers,
    pub resolving: Option<&'a Resolving<'a>>,
    rng: &'a mut Rng,
    effort: &'a mut usize,
    pub draft: Draft,
    pass: usize,
    pub uses: Vec<usize>,
    /// Each rule used, with its nodes and their new symbols.
    pub log: Vec<(usize, Vec<(usize, usize)>)>,
    /// How many nodes hold a non-terminal that must still be rewritten.
    unfinished: usize,
    pub unmet: Vec<UnmetMin>,
    /// The nodes that this pass has rewritten or must look at again.
    changed: Vec<usize>,
    /// The last pass for which each node was listed.
    listed: Vec<usize>,
    /// Each node's progress, for registers that follow a curve.
    progress: Vec<f64>,
    /// The nodes rewritten since progress was measured.
    rewrites: usize,
}

impl<'a> Derivation<'a> {
    pub fn new(
        grammar: &'a Grammar,
        registers: &'a Registers,
        resolving: Option<&'a Resolving<'a>>,
        rng: &'a mut Rng,
        effort: &'a mut usize,
    ) -> Self {
        let start = resolving.map_or(grammar.start, |resolving| resolving.symbol);
        let earlier = resolving.and_then(|resolving| resolving.uses);
        let used = |name: &str| {
            earlier
                .and_then(|uses| uses.get(name))
                .copied()
                .unwrap_or(0)
        };
        let uses: Vec<usize> = grammar.rules.iter().map(|rule| used(&rule.name)).collect();
        let unmet = grammar
            .rules
            .iter()
            .enumerate()
            .filter(|(_, rule)| rule.is_usable() && rule.resolves == resolving.is_some())
            .filter(|&(number, rule)| uses[number] < rule.min)
            .map(|(rule, _)| UnmetMin {
                rule,
                roots: Vec::new(),
                listed: FxHashSet::default(),
            });
        let drawing = grammar.drawing.as_ref().filter(|_| resolving.is_none());
        let draft = drawing.map_or_else(|| Draft::new(start), Draft::drawn);
        let is_unfinished = |node: &&DraftNode| !grammar.symbols[node.symbol].is_finished();
        *effort += uses.len() + draft.nodes.len();
        Self {
            grammar,
            registers,
            resolving,
            rng,
            effort,
            pass: 0,
            unmet: unmet.collect(),
            uses,
            log: Vec::new(),
            unfinished: draft.nodes.iter().filter(is_unfinished).count(),
            changed: (0..draft.nodes.len()).collect(),
            listed: Vec::new(),
            progress: draft.progress(),
            draft,
            rewrites: 0,
        }
    }

    pub fn run(mut self) -> Result<Self, DeriveObstacle> {
        self.complete()?;
        if self.resolving.is_some() {
            return Ok(self);
        }
        let (low, high) = self.grammar.extra_passes;
        for _ in 0..self.rng.random_range(low..=high) {
            if !self.run_pass()? {
                break;
            }
        }
        // The extra passes may have brought non-terminals back.
        self.complete()?;
        if self.draft.nodes.len() > self.most_nodes() {
            return Err(DeriveObstacle::DrawnTooLarge(self.most_nodes()));
        } else if self.draft.nodes.len() < self.grammar.size.0 {
            return Err(DeriveObstacle::TooSmall(self.grammar.size.0));
        }
        Ok(self)
    }

    /// Whether the deferred node has yet to be rewritten.
    pub fn awaits_first_rewrite(&self) -> bool {
        self.resolving.is_some() && self.log.is_empty()
    }

    fn complete(&mut self) -> Result<(), DeriveObstacle> {
        let mut idle = 0;
        while self.unfinished > 0
            || self.awaits_first_rewrite()
            || (self.resolving.is_none() && !self.unmet.is_empty())
        {
            let size = self.draft.nodes.len();
            let missing_uses = |attempt: &Self| -> usize {
                let rules = &attempt.grammar.rules;
                attempt
                    .unmet
                    .iter()
                    .map(|o| rules[o.rule].min - attempt.uses[o.rule])
                    .sum()
            };
            let missing = missing_uses(self);
            if !self.run_pass()? {
                return Err(self.stuck());
            }
            let advanced = self.draft.nodes.len() > size || missing_uses(self) < missing;
            idle = if advanced { 0 } else { idle + 1 };
            // A symbol may move along the whole mission, but must not move in circles.
            if idle > 200 + 4 * size {
                return Err(self.circling());
            }
        }
        Ok(())
    }

    /// Runs one pass, and says whether it rewrote anything.
    fn run_pass(&mut self) -> Result<bool, DeriveObstacle> {
        self.pass += 1;
        let before = self.log.len();
        let mut roots = self.possible_roots();
        self.update_progress();
        self.meet_minimums(&roots)?;
        roots.retain(|&node| {
            self.grammar
                .rules_at(self.draft.nodes[node].symbol)
                .next()
                .is_some()
        });
        self.draft.sort_depth_first(&mut roots);
        let mut choices = Vec::new();
        for root in roots {
            self.rewrite_at(root, &mut choices)?;
        }
        let (rules, uses) = (&self.grammar.rules, &self.uses);
        self.unmet
            .retain(|unmet| uses[unmet.rule] < rules[unmet.rule].min);
        Ok(self.log.len() > before)
    }

    /// The changed nodes, and those from which a left side could reach one.
    fn possible_roots(&mut self) -> Vec<usize> {
        self.listed.resize(self.draft.nodes.len(), 0);
        let mut roots = std::mem::take(&mut self.changed);
        let mut is_new =
            |node: &usize| std::mem::replace(&mut self.listed[*node], self.pass) != self.pass;
        roots.retain(&mut is_new);
        let mut level = 0..roots.len();
        for _ in 0..self.grammar.depth {
            for position in level.clone() {
                let node = &self.draft.nodes[roots[position]];
                *self.effort += node.incoming.len();
                roots.extend(node.parents().filter(&mut is_new));
            }
            level = level.end..roots.len();
        }
        roots
    }

    /// Measures progress again once an eighth of the draft has been rewritten: on every pass it
    /// would be quadratic. In between, a new node has that of the node it grew from.
    fn update_progress(&mut self) {
        let is_due = self.rewrites * 8 >= self.draft.nodes.len();
        if self.grammar.has_tags && self.resolving.is_none() && is_due {
            (self.progress, self.rewrites) = (self.draft.progress(), 0);
        }
    }

    /// Applies each rule that is short of its `min` once, at a random match.
    fn meet_minimums(&mut self, fresh: &[usize]) -> Result<(), DeriveObstacle> {
        let mut all_unmet = std::mem::take(&mut self.unmet);
        for UnmetMin {
            rule,
            roots,
            listed,
        } in &mut all_unmet
        {
            *self.effort += fresh.len();
            let wanted = self.grammar.rules[*rule].shape.left[0];
            let fits = |node: usize| wanted.is_none_or(|s| s == self.draft.nodes[node].symbol);
            roots.extend(
                fresh
                    .iter()
                    .filter(|&&node| fits(node) && listed.insert(node)),
            );
            while !roots.is_empty() && self.is_available(*rule) {
                let root = roots.swap_remove(self.rng.random_range(0..roots.len()));
                listed.remove(&root);
                if self.try_rule(*rule, root)? {
                    break;
                }
            }
        }
        self.unmet = all_unmet;
        Ok(())
    }

    fn is_available(&self, rule: usize) -> bool {
        let (used, rule) = (self.uses[rule], &self.grammar.rules[rule]);
        used < rule.max && rule.resolves == self.awaits_first_rewrite()
    }

    /// Chooses rules by weight until one matches, which is the same as choosing among those that
    /// do.
    fn rewrite_at(
        &mut self,
        root: usize,
        choices: &mut Vec<(usize, f64)>,
    ) -> Result<(), DeriveObstacle> {
        if self.draft.nodes[root].rewritten == self.pass {
            return Ok(());
        }
        let progress = self
            .resolving
            .map_or(self.progress[root], |node| node.progress);
        choices.clear();
        for number in self.grammar.rules_at(self.draft.nodes[root].symbol) {
            let rule = &self.grammar.rules[number];
            *self.effort += 1 + rule.tags.len();
            if self.is_available(number) {
                let factor = self.registers.factor(&rule.tags, progress);
                choices.push((number, rule.weight * factor));
                if factor == 0.0 && !self.registers.is_always_zero(&rule.tags) {
                    self.changed.push(root);
                }
            }
        }
        while let Some(chosen) = roulette(self.rng, choices.iter().map(|&(_, weight)| weight)) {
            *self.effort += choices.len();
            if self.try_rule(choices.swap_remove(chosen).0, root)? {
                break;
            }
        }
        Ok(())
    }

    /// Rewrites one of the rule's matches at `root`, and says whether it had any.
    fn try_rule(&mut self, number: usize, root: usize) -> Result<bool, DeriveObstacle> {
        let rule = &self.grammar.rules[number];
        let matcher = Matcher {
            draft: &self.draft,
            shape: &rule.shape,
            pass: self.pass,
            pinned: self.resolving.is_some(),
        };
        match matcher.find(root, self.rng, self.effort) {
            Found::GaveUp => Err(DeriveObstacle::Matching(rule.name.to_string())),
            _ if *self.effort > MAX_EFFORT => Err(self.exhausted(number)),
            Found::Match(slots) => self.apply(number, slots).map(|()| true),
            Found::NotYet => {
                self.changed.push(root);
                Ok(false)
            }
            Found::Nothing => Ok(false),
        }
    }

    fn apply(&mut self, rule: usize, mut slots: Vec<usize>) -> Result<(), DeriveObstacle> {
        let symbols = &self.grammar.symbols;
        let unfinished = |draft: &Draft, nodes: &[usize]| {
            nodes
                .iter()
                .filter(|&&node| !symbols[draft.nodes[node].symbol].is_finished())
                .count()
        };
        self.unfinished -= unfinished(&self.draft, &slots);
        let shape = &self.grammar.rules[rule].shape;
        self.draft.apply(shape, &mut slots, self.pass);
        self.unfinished += unfinished(&self.draft, &slots);
        self.uses[rule] = self.uses[rule].saturating_add(1);
        *self.effort += NODE_EFFORT * slots.len() + shape.added.len();
        let inherited = self.progress[slots[0]];
        self.progress.resize(self.draft.nodes.len(), inherited);
        self.rewrites += slots.len();
        self.changed.extend(&slots);
        let labels = slots
            .into_iter()
            .map(|node| (node, self.draft.nodes[node].symbol));
        self.log.push((rule, labels.collect()));
        if self.draft.nodes.len() > self.most_nodes() {
            return Err(self.overgrown());
        }
        Ok(())
    }
}
