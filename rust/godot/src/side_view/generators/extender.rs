//! The node that extends a level chunk by chunk.

use std::sync::Arc;

use godot::prelude::*;
use undercroft::side_view::{Extender, Kit, Level, Method};

use super::api::generator_api;
use super::shared;
use super::shared::{GeneratorState, SideGenerator};
use crate::common::convert::{SceneList, to_number, to_text};
use crate::common::report::message;
use crate::side_view::authoring::JumpModel;
use crate::side_view::convert::{to_point, to_vector};
use crate::side_view::level::SideLevel;

/// Joins small chunks into a side-view level that runs from a start on the left to an exit on the
/// right.
///
/// With no [member chunks] it uses the starter chunks, so a bare node makes a level. Where the
/// player could not go on or get back out, it adds platforms. The level's [TileMapLayer]s and
/// spawns are its children.
#[derive(GodotClass)]
#[class(tool, init, base = Node2D)]
pub struct ChunkExtender {
    /// The seed of [member generate_on_ready] and of the inspector's buttons.
    #[export]
    seed: i64,
    /// Generates [member seed] in a running game, in time for the parent's `_ready`.
    #[export]
    #[init(val = true)]
    generate_on_ready: bool,
    /// Scenes whose root is a [PlatformChunk].
    #[export]
    chunks: Array<Option<Gd<PackedScene>>>,
    /// As [member PlatformGrower.spawn_scenes]. The starter chunks also have `power_up`.
    #[export]
    spawn_scenes: VarDictionary,
    /// What the player can do. If empty, a body of 1 x 2 tiles that jumps 4 across and 4 up.
    #[export]
    jump_model: Option<Gd<JumpModel>>,
    /// The level's width and height in tiles.
    #[export]
    #[init(val = to_vector(Extender::default().size))]
    size: Vector2i,
    /// How many floating chunks may share a column. At 0 the level is only ground.
    #[export(range = (0.0, 8.0, or_greater))]
    #[init(val = Extender::default().density)]
    density: i32,
    /// What a chunk keeps of its weight each time that it is used. Lower values use the chunks more
    /// evenly, and 1 goes by their frequencies alone.
    #[export(range = (0.0, 1.0, 0.01))]
    #[init(val = Extender::default().boredom)]
    boredom: f64,
    /// The most spawns of each kind in the level. Those that stay are spread along it.
    #[export]
    #[init(val = default_limits())]
    spawn_limits: VarDictionary,

    /// The level that stands, or null.
    #[var(get, no_set)]
    level: PhantomVar<Option<Gd<SideLevel>>>,
    /// Why the last call failed, or empty if it did not.
    #[var(get, no_set)]
    last_error: PhantomVar<GString>,
    /// What the last call repaired or doubted.
    #[var(get, no_set)]
    last_warnings: PhantomVar<PackedStringArray>,

    state: GeneratorState,
    base: Base<Node2D>,
}

generator_api!(ChunkExtender);

fn default_limits() -> VarDictionary {
    let limits = Extender::default().limits.into_iter();
    limits
        .map(|(kind, most)| (kind.to_variant(), most.to_variant()))
        .collect()
}

impl ChunkExtender {
    fn to_core(&self) -> Result<Extender, String> {
        let mut extender = Extender::default();
        if let Some(model) = &self.jump_model {
            extender.jump = model.bind().to_core();
        }
        extender.size = to_point(self.size);
        extender.density = self.density;
        extender.boredom = self.boredom;
        let limits = self.spawn_limits.iter_shared().map(|(key, value)| {
            let most = to_number(&value).filter(|most| most.fract() == 0.0);
            let (kind, most) = to_text(&key).zip(most).ok_or_else(|| {
                format!(
                    "`spawn_limits` has the entry {key}: {value}. Name a kind and give a whole \
                     number, as in \"enemy\": 10."
                )
            })?;
            Ok((kind.trim().to_owned(), most as i32))
        });
        extender.limits = limits.collect::<Result<_, String>>()?;
        Ok(extender)
    }
}

impl SideGenerator for ChunkExtender {
    const SCENES: &str = "chunks";
    const METHOD: Method = Method::ChunkExtender;

    fn state(&mut self) -> &mut GeneratorState {
        &mut self.state
    }

    fn content(&self) -> (SceneList, VarDictionary, u32) {
        let mask = JumpModel::mask_of(self.jump_model.as_ref());
        (self.chunks.clone(), self.spawn_scenes.clone(), mask)
    }

    fn limited_kinds(&self) -> Vec<String> {
        let defaults = default_limits();
        let keys = self.spawn_limits.keys_array();
        let own = keys.iter_shared().filter(|key| !defaults.contains_key(key));
        own.map(|key| key.to_string()).collect()
    }

    fn run(&self, kit: &Arc<Kit>, seed: i64) -> Result<Level, String> {
        self.to_core()?.generate(kit, seed).map_err(message)
    }

    fn check(&self, kit: &Kit) -> Result<Vec<String>, String> {
        self.to_core()?.validate(kit).map_err(message)
    }
}
