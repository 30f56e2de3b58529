//! Finding a generator's three stages. A missing stage gets a stand-in: a node with default
//! settings.

use std::sync::Arc;

use godot::classes::Engine;
use godot::obj::Bounds;
use godot::obj::bounds::MemManual;
use godot::prelude::*;

use crate::common::discard::{Parent, discard};
use crate::common::starter;
use crate::kit::{RoomSet, Styles};
use crate::nodes::builder::{LayoutInput, SpaceBuilder};
use crate::nodes::evolver::RoomEvolver;
use crate::nodes::find::{STAND_IN, children, is_stand_in};
use crate::nodes::mission::MissionGrammar;
use crate::runtime::level_search::LevelSearch;

pub struct Stages {
    pub grammar: Gd<MissionGrammar>,
    pub builder: Gd<SpaceBuilder>,
    pub evolver: Gd<RoomEvolver>,
}

impl Stages {
    pub fn of(generator: &Gd<Node>) -> Result<Self, String> {
        let grammar = stage(generator, || Ok(MissionGrammar::new_alloc()))?;
        let builder = stage(generator, || {
            Ok(SpaceBuilder::with_scenes(
                starter::kit()?.0,
                starter::doors()?,
            ))
        })?;
        // The starter's chests and gates are sized for the starter's rooms, and made rooms are like
        // those.
        let evolver = stage(generator, || {
            match is_stand_in(&builder) || builder.bind().has_only_styles() {
                true => Ok(RoomEvolver::with_scenes(starter::kit()?.1)),
                false => Ok(RoomEvolver::new_alloc()),
            }
        })?;
        Ok(Self {
            grammar,
            builder,
            evolver,
        })
    }

    /// Reads the stages' current settings. The search uses the rooms `in_use` if they are given,
    /// and otherwise the builder's rooms.
    pub fn search(
        &self,
        in_use: Option<Arc<RoomSet>>,
    ) -> Result<(LevelSearch, Arc<RoomSet>, Styles), String> {
        let deriver = self.grammar.clone().bind_mut().deriver_with_warnings()?;
        let LayoutInput {
            rooms,
            styles,
            settings,
        } = SpaceBuilder::layout_input(&self.builder)?;
        let rooms = in_use.unwrap_or(rooms);
        let intents = rooms.intents();
        let evolver = self.evolver.bind();
        evolver.warn_of_names(&rooms.kit, &intents, &deriver.grammar);
        let search = LevelSearch {
            deriver,
            kit: Arc::clone(&rooms.kit),
            maker: styles.maker.clone(),
            settings,
            evolver: evolver.evolver(intents)?,
            navigator: self.builder.bind().navigator(&rooms)?,
        };
        Ok((search, rooms, styles))
    }
}

/// `search`, for a set that has gained the rooms that were made for a level.
pub fn with_rooms(search: LevelSearch, rooms: &RoomSet) -> Result<LevelSearch, String> {
    if Arc::ptr_eq(&search.kit, &rooms.kit) {
        return Ok(search);
    }
    let navigator = search.navigator.map(|it| rooms.navigator(it.agent()));
    Ok(LevelSearch {
        kit: Arc::clone(&rooms.kit),
        evolver: search.evolver.with_intents(rooms.intents()),
        navigator: navigator.transpose()?,
        ..search
    })
}

/// Removes the stand-ins for which the designer has since added a stage, with all they built.
pub fn dismiss_stand_ins(generator: &Gd<Node>) {
    fn spare<T: Inherits<Node>>(generator: &Gd<Node>) -> impl Iterator<Item = Gd<Node>> {
        let others = children::<T>(generator).into_iter().skip(1);
        others.filter(is_stand_in).map(Gd::upcast)
    }
    let spare: Vec<_> = spare::<MissionGrammar>(generator)
        .chain(spare::<SpaceBuilder>(generator))
        .chain(spare::<RoomEvolver>(generator))
        .collect();
    spare.into_iter().for_each(discard);
}

fn stage<T: Inherits<Node> + Bounds<Memory = MemManual>>(
    generator: &Gd<Node>,
    make: impl FnOnce() -> Result<Gd<T>, String>,
) -> Result<Gd<T>, String> {
    if let Some(stage) = children(generator).into_iter().next() {
        return Ok(stage);
    }
    let stage = make()?;
    let mut node = stage.clone().upcast::<Node>();
    // In the editor, the plain name is kept free for the stage that the designer may add.
    let prefix = if Engine::singleton().is_editor_hint() {
        "Starter"
    } else {
        ""
    };
    node.set_name(&format!("{prefix}{}", T::class_id()));
    node.set_meta(STAND_IN, &true.to_variant());
    let parent = Parent::of(generator);
    if parent.is_busy {
        node.free();
        return Err(format!(
            "The generator has no {} yet, and Godot lets no child be added while another enters or \
             leaves the tree. Use call_deferred, or add that node yourself.",
            T::class_id()
        ));
    }
    parent.add(&node);
    Ok(stage)
}
