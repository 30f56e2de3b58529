//! What one seed of a survey gave.

use std::sync::Arc;

use super::measures::Measures;
use crate::layout::{Doubt, Kit, Layout};
use crate::mission::Mission;

/// What one seed gave, as far as it got.
#[derive(Default)]
pub(super) struct Outcome {
    /// The failure's cause and its full message.
    pub failure: Option<(String, String)>,
    pub doubts: Vec<Doubt>,
    pub nodes: Option<usize>,
    pub mission_route: Option<usize>,
    pub rooms: Option<usize>,
    pub route: Option<usize>,
    pub measures: Measures,
    pub rejections: usize,
    pub rules: Vec<(usize, Arc<str>)>,
    pub templates: Vec<usize>,
}

impl Outcome {
    pub fn note_rules(&mut self, mission: &Mission) {
        self.rules = mission
            .steps()
            .iter()
            .filter_map(|step| Some((mission.node(step.nodes[0].0).side, step.rule.clone()?)))
            .collect();
        self.rules.sort_unstable();
        self.rules.dedup();
    }

    pub fn note_rooms(&mut self, kit: &Kit, layout: &Layout) {
        self.doubts = layout.doubts(kit);
        self.templates = layout.rooms().iter().map(|room| room.template.0).collect();
        self.templates.sort_unstable();
        self.templates.dedup();
    }
}
