//! A kit without the rooms that would weaken a level's guarantees.

use super::Kit;
use crate::room::Template;

impl Kit {
    /// This kit without the rooms that have doubts, if `strict`. Otherwise it is without those that
    /// the agent cannot pass, as far as others can take their place. Every room keeps its id.
    /// Returns `None` if the kit has no such room.
    pub(in crate::layout) fn trusted(&self, strict: bool) -> Option<&Self> {
        let is_unwanted = |room: &Template| match strict {
            true => !room.doubts().is_empty(),
            false => !room.is_passable() && room.spec().min_count == 0,
        };
        let narrow = || {
            let has_any = self.templates.iter().any(|room| is_unwanted(room));
            has_any.then(|| {
                Box::new(Self {
                    templates: self.templates.clone(),
                    joins: self.joins.clone(),
                    themes: self.themes.without(&self.templates, is_unwanted, !strict),
                    ids: self.ids.clone(),
                    made_for: self.made_for.clone(),
                    trusted: Default::default(),
                })
            })
        };
        self.trusted[usize::from(strict)]
            .get_or_init(narrow)
            .as_deref()
    }
}
