//! A set of rooms that can be joined to each other, and the tables that the search looks up.
//!
//! - `shape` holds each room in each of its four turns, as boxes and doorways.
//! - `joins` lists what can be attached to each class of doorway.
//! - `gaps` tells how many corridor pieces can join two doorways.
//! - `themes` lists the rooms of each theme.
//! - `trusted` leaves out the rooms that would weaken the guarantees.

mod gaps;
mod joins;
mod shape;
mod themes;
mod trusted;

use std::sync::{Arc, OnceLock};

use super::error::{SpaceError, SpaceErrorKind};
use super::parts::TemplateId;
use super::settings::Settings;
use crate::mission::{Node, NodeId};
use crate::room::{KitError, RoomError, Template};
use joins::Joins;
use themes::Themes;

pub(super) use gaps::MOST_PIECES;
pub(super) use joins::{CorridorStep, WayThrough, distance};
pub(super) use shape::{Entry, Pose, Socket, facing_edge, keeps_its_meshes};
pub(super) use themes::ThemeId;

/// A set of rooms with one cell size, in which every doorway can be joined to another.
#[derive(Clone, Debug)]
pub struct Kit {
    templates: Vec<Arc<Template>>,
    pub(crate) joins: Joins,
    pub(crate) themes: Themes,
    /// The id of each template, so that [`Self::only`] can return a slice that holds just one.
    ids: Vec<TemplateId>,
    /// What [`Self::trusted`] returns, without and with `strict`.
    trusted: [OnceLock<Option<Box<Self>>>; 2],
    /// The rooms that were made for one mission node each. Such a node gets no others.
    pub(crate) made_for: Vec<(NodeId, Vec<TemplateId>)>,
}

impl Kit {
    /// Checks that the rooms can be joined. The error lists every problem that was found.
    pub fn new(templates: Vec<Arc<Template>>) -> Result<Self, KitError> {
        let first = templates.first().ok_or_else(KitError::empty_kit)?.spec();
        let mut errors = Vec::new();
        for (index, template) in templates.iter().enumerate() {
            let (id, spec) = (TemplateId(index), template.spec());
            if spec.cell_size != first.cell_size {
                errors.push((
                    id,
                    RoomError::CellSize(spec.cell_size, first.name.clone(), first.cell_size),
                ));
            }
        }
        match Joins::new(&templates) {
            Ok(joins) if errors.is_empty() => Ok(Self {
                themes: Themes::new(&templates),
                ids: (0..templates.len()).map(TemplateId).collect(),
                made_for: Vec::new(),
                templates,
                joins,
                trusted: Default::default(),
            }),
            joins => {
                errors.extend(joins.err().into_iter().flatten());
                let named = |(id, error): (TemplateId, _)| (&*templates[id.0].spec().name, error);
                Err(KitError::of(errors.into_iter().map(named)))
            }
        }
    }

    pub fn templates(&self) -> &[Arc<Template>] {
        &self.templates
    }

    pub fn template(&self, id: TemplateId) -> &Template {
        &self.templates[id.0]
    }

    pub(crate) fn only(&self, id: TemplateId) -> &[TemplateId] {
        &self.ids[id.0..=id.0]
    }

    /// The rooms that can stand for a symbol where no theme is named.
    pub(crate) fn rooms_for(&self, symbol: &str) -> &[TemplateId] {
        self.themes.get(ThemeId::default()).rooms_for(symbol)
    }

    pub(crate) fn rooms_in(&self, theme: Option<&str>, symbol: &str) -> &[TemplateId] {
        self.themes.get(self.themes.id(theme)).rooms_for(symbol)
    }

    /// Whether any room, in any theme, can stand for a symbol.
    pub(crate) fn has_room_for(&self, symbol: &str) -> bool {
        !self.rooms_for(symbol).is_empty()
    }

    /// The symbol whose rooms a node gets: its own, unless it has a fallback that serves better.
    #[doc(hidden)]
    pub fn symbol_for<'a>(&self, node: &'a Node, settings: &Settings) -> &'a str {
        self.symbol_in(ThemeId::default(), node, settings)
    }

    pub(super) fn symbol_in<'a>(
        &self,
        theme: ThemeId,
        node: &'a Node,
        settings: &Settings,
    ) -> &'a str {
        let is_usable = |&id: &TemplateId| settings.max_storeys != 1 || is_level(self.template(id));
        let serves = |symbol: &&str| {
            self.themes
                .get(theme)
                .rooms_for(symbol)
                .iter()
                .any(is_usable)
        };
        let fallback = node
            .fallback
            .as_deref()
            .filter(|it| serves(it) && !serves(&node.room_symbol()));
        fallback.unwrap_or(node.room_symbol())
    }

    /// Whether no corridor can cross another.
    pub(super) fn is_flat(&self, settings: &Settings) -> bool {
        !self.joins.has_stairs() || settings.max_storeys == 1
    }

    /// Fails if there are symbols that no room can stand for. The error names all of them.
    pub fn check_symbols<'a>(
        &self,
        symbols: impl IntoIterator<Item = &'a str>,
    ) -> Result<(), SpaceError> {
        let mut missing: Vec<&str> = symbols
            .into_iter()
            .filter(|symbol| !self.has_room_for(symbol))
            .collect();
        missing.sort_unstable();
        missing.dedup();
        let Some(first) = missing.first() else {
            return Ok(());
        };
        let (noun, them) = match missing.len() {
            1 => ("symbol", "it"),
            _ => ("the symbols", "each"),
        };
        let message = format!(
            "No room stands for {noun} \"{}\". Add {them} to the symbols of a RoomVolume whose \
             weight is above 0, and that scene to SpaceBuilder.rooms.",
            missing.join("\", \"")
        );
        Err(SpaceError::new(
            SpaceErrorKind::MissingRoom,
            format!("no room for \"{first}\""),
            message,
        ))
    }
}

/// Whether a room can be entered and left at one height, or is a dead end.
fn is_level(room: &Template) -> bool {
    let height = |doorway: usize| room.doorways()[doorway].cell.y;
    let has_exit = |way_in| {
        room.inner_doorways()
            .any(|it| it != way_in && height(it) == height(way_in))
    };
    room.inner_count() < 2 || room.ways_in().any(has_exit)
}
