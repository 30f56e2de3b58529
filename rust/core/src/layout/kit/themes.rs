//! Which rooms may stand in which theme.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::layout::parts::TemplateId;
use crate::room::{RoomRole, Template};

/// 0 is no theme, and 1 is any theme that no room lists. The kit's own themes follow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ThemeId(usize);

/// The rooms of one theme.
#[derive(Clone, Debug, Default)]
pub(crate) struct Theme {
    by_symbol: BTreeMap<String, Vec<TemplateId>>,
    /// The corridors that have three doorways or more.
    pub junctions: Vec<TemplateId>,
    /// For each template, whether it may serve in its role.
    admits: Vec<bool>,
}

#[derive(Clone, Debug)]
pub(crate) struct Themes {
    names: Vec<String>,
    themes: Vec<Theme>,
}

impl Themes {
    pub fn new(templates: &[Arc<Template>]) -> Self {
        let mut names: Vec<String> = templates
            .iter()
            .flat_map(|it| it.spec().themes.clone())
            .collect();
        names.sort_unstable();
        names.dedup();
        let plain = Theme::new(templates, |it| it.spec().themes.is_empty());
        // Where no theme is named, themed rooms do only the jobs that no others can.
        let mut unnamed = Theme::new(templates, |_| true);
        unnamed.by_symbol.extend(plain.by_symbol.clone());
        for role in [RoomRole::Corridor, RoomRole::Filler, RoomRole::Cap] {
            let has_role = |&id: &usize| templates[id].serves_as(role);
            let ids = || (0..templates.len()).filter(has_role);
            if ids().any(|id| plain.admits[id]) {
                ids().for_each(|id| unnamed.admits[id] = plain.admits[id]);
            }
        }
        unnamed.junctions.retain(|id| unnamed.admits[id.0]);
        let named = names.iter().map(|name| {
            Theme::new(templates, |it| {
                it.spec().themes.is_empty() || it.spec().themes.contains(name)
            })
        });
        let themes = [unnamed, plain].into_iter().chain(named).collect();
        Self { names, themes }
    }

    /// The same themes without the rooms that are `unwanted`. If `keeps_needed`, such rooms stay
    /// for a symbol or a role that no other room of the theme has.
    pub fn without(
        &self,
        templates: &[Arc<Template>],
        unwanted: impl Fn(&Template) -> bool,
        keeps_needed: bool,
    ) -> Self {
        let is_wanted = |id: &TemplateId| !unwanted(&templates[id.0]);
        let thin = |rooms: &mut Vec<TemplateId>| {
            if !keeps_needed || rooms.iter().any(is_wanted) {
                rooms.retain(is_wanted);
            }
        };
        let mut all = self.clone();
        for theme in &mut all.themes {
            theme.by_symbol.values_mut().for_each(thin);
            for role in [RoomRole::Corridor, RoomRole::Filler, RoomRole::Cap] {
                let serves =
                    |id: &TemplateId| theme.admits[id.0] && templates[id.0].serves_as(role);
                let before = Vec::from_iter((0..templates.len()).map(TemplateId).filter(serves));
                let mut kept = before.clone();
                thin(&mut kept);
                before.iter().for_each(|id| theme.admits[id.0] = false);
                kept.iter().for_each(|id| theme.admits[id.0] = true);
            }
            theme.junctions.retain(|id| theme.admits[id.0]);
        }
        all
    }

    pub fn id(&self, name: Option<&str>) -> ThemeId {
        let listed = |name| self.names.binary_search_by_key(&name, String::as_str);
        ThemeId(name.map_or(0, |name| listed(name).map_or(1, |position| position + 2)))
    }

    pub fn get(&self, id: ThemeId) -> &Theme {
        &self.themes[id.0]
    }
}

impl Theme {
    fn new(templates: &[Arc<Template>], belongs: impl Fn(&Template) -> bool) -> Self {
        let mut theme = Self::default();
        for (id, template) in (0..).map(TemplateId).zip(templates) {
            theme.admits.push(belongs(template));
            if !theme.admits[id.0] || template.spec().weight == 0.0 {
                continue;
            }
            for symbol in &template.spec().symbols {
                let rooms = theme.by_symbol.entry(symbol.clone()).or_default();
                if rooms.last() != Some(&id) {
                    rooms.push(id);
                }
            }
            if template.serves_as(RoomRole::Corridor) && template.inner_count() > 2 {
                theme.junctions.push(id);
            }
        }
        theme
    }

    /// The rooms that can stand for a symbol.
    pub fn rooms_for(&self, symbol: &str) -> &[TemplateId] {
        self.by_symbol.get(symbol).map_or(&[], Vec::as_slice)
    }

    /// Whether a corridor, a filler or a cap belongs to the theme.
    pub fn admits(&self, template: TemplateId) -> bool {
        self.admits[template.0]
    }
}
