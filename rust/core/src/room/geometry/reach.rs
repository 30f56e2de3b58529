//! Where in a room the agent gets to: by walking, by falling, by the room's links, and by the
//! jumps that it can be sure of.

use rustc_hash::FxHashMap;

use super::field::{Field, SampleId};
use super::scene::Link;
use crate::Side;

/// What to assume where the samples cannot tell exactly whether the body fits. Each check takes the
/// answer that is safe for it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum WhenUnsure {
    /// For the ways that must be open.
    Blocks,
    /// For the ways that must be shut.
    Passes,
}

pub(super) struct AgentReach<'a> {
    pub field: &'a Field,
    /// Where the links lead from each of their ends.
    links: FxHashMap<SampleId, Vec<SampleId>>,
}

impl<'a> AgentReach<'a> {
    pub fn new(field: &'a Field, own: &[Link]) -> Self {
        let mut reach = Self::on_foot(field, own);
        reach.add(&field.jumps);
        reach
    }

    pub fn add(&mut self, jumps: &[[SampleId; 2]]) {
        for &[from, to] in jumps {
            self.links.entry(from).or_default().push(to);
        }
    }

    /// With no jumps.
    pub fn on_foot(field: &'a Field, own: &[Link]) -> Self {
        let mut links = FxHashMap::<_, Vec<_>>::default();
        for (link, ends) in own.iter().zip(&field.link_ends) {
            if let &Some([from, to]) = ends {
                links.entry(from).or_default().push(to);
                links
                    .entry(to)
                    .or_default()
                    .extend(link.is_two_way.then_some(from));
            }
        }
        Self { field, links }
    }

    /// Calls `go` with each sample that one move leads to.
    fn moves(&self, from: SampleId, when_unsure: WhenUnsure, mut go: impl FnMut(SampleId)) {
        let field = self.field;
        let is_free = |&to: &SampleId| {
            field.at(to).beyond.is_none()
                && if when_unsure == WhenUnsure::Blocks {
                    field.fits(to)
                } else {
                    field.may_fit(to)
                }
        };
        let air = field.at(from).air;
        // No guarantee may depend on a step across a gap.
        let is_onward = |&to: &SampleId| {
            when_unsure == WhenUnsure::Passes || air == 0 || field.at(to).air > air
        };
        let steps = Side::ALL
            .into_iter()
            .filter_map(|side| field.link(from, side));
        steps.filter(is_onward).filter(is_free).for_each(&mut go);
        if field.is_falling(from) {
            field.landing(from).filter(is_free).map(&mut go);
        } else if !self.links.is_empty() {
            self.links
                .get(&from)
                .into_iter()
                .flatten()
                .copied()
                .for_each(go);
        }
    }

    /// For each sample, whether it is reached from `starts` while the doorways in `sealed` are.
    pub fn from(&self, starts: &[SampleId], when_unsure: WhenUnsure, sealed: u64) -> Vec<bool> {
        let mut is_reached = vec![false; self.field.samples.len()];
        let mut pending = Vec::new();
        let mut enter = |id: SampleId, pending: &mut Vec<SampleId>| {
            if self.field.at(id).barred & sealed == 0
                && !std::mem::replace(&mut is_reached[id as usize], true)
            {
                pending.push(id);
            }
        };
        starts.iter().for_each(|&start| enter(start, &mut pending));
        while let Some(from) = pending.pop() {
            self.moves(from, when_unsure, |to| enter(to, &mut pending));
        }
        is_reached
    }

    /// Those of the samples in `among` from which the agent gets back to `ends`.
    pub fn back_to(&self, ends: &[SampleId], among: &[bool]) -> Vec<bool> {
        let field = self.field;
        let mut sources = FxHashMap::<SampleId, Vec<SampleId>>::default();
        for from in field.ids().filter(|&id| among[id as usize]) {
            let is_plain = field.at(from).air == 0 && !self.links.contains_key(&from);
            self.moves(from, WhenUnsure::Blocks, |to| {
                if !is_plain || field.at(to).air > 0 {
                    sources.entry(to).or_default().push(from);
                }
            });
        }
        let mut returns = vec![false; among.len()];
        let mut pending = ends.to_vec();
        while let Some(to) = pending.pop() {
            if among[to as usize] && !std::mem::replace(&mut returns[to as usize], true) {
                let walks = Side::ALL.into_iter().filter(|_| field.at(to).air == 0);
                pending.extend(walks.filter_map(|side| field.step(to, side)));
                pending.extend(sources.get(&to).into_iter().flatten());
            }
        }
        returns
    }
}
