//! Finding a generator's three stages, and standing in for those that it lacks.

use godot::classes::Engine;
use godot::obj::Bounds;
use godot::obj::bounds::MemManual;
use godot::prelude::*;

use crate::discard::{add_by_name, discard};
use crate::evolve::RoomEvolver;
use crate::mission::MissionGrammar;
use crate::space::SpaceBuilder;
use crate::starter;

/// Marks a stage that the generator made for itself. It is unowned, so it is never saved.
const STAND_IN: &str = "_undercroft_stand_in";

pub struct Stages {
    pub grammar: Gd<MissionGrammar>,
    pub builder: Gd<SpaceBuilder>,
    pub evolver: Gd<RoomEvolver>,
}

/// The designer's children of one class, and then any stand-in.
pub fn children<T: Inherits<Node>>(generator: &Gd<Node>) -> Vec<Gd<T>> {
    let all = generator.get_children();
    let mut found: Vec<Gd<T>> = (all.iter_shared())
        .filter(|child| !child.is_queued_for_deletion())
        .filter_map(|child| child.try_cast().ok())
        .collect();
    found.sort_by_key(is_stand_in);
    found
}

pub fn is_stand_in<T: Inherits<Node>>(stage: &Gd<T>) -> bool {
    stage.upcast_ref().has_meta(STAND_IN)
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
        // The starter's chests and gates are made to the measure of its own rooms.
        let evolver = stage(generator, || match is_stand_in(&builder) {
            true => Ok(RoomEvolver::with_scenes(starter::kit()?.1)),
            false => Ok(RoomEvolver::new_alloc()),
        })?;
        Ok(Self {
            grammar,
            builder,
            evolver,
        })
    }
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
    add_by_name(generator, &node);
    Ok(stage)
}
