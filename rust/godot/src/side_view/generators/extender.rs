//! The node that extends a level chunk by chunk.

use std::sync::Arc;

use godot::prelude::*;
use undercroft::side_view::{Extender, Kit, Level, Method};

use super::api::generator_api;
use super::shared;
use super::shared::{GeneratorState, SideGenerator};
use crate::common::convert::{SceneList, to_number, to_text};
use crate::common::hints;
use crate::common::report::message;
use crate::side_view::authoring::JumpModel;
use crate::side_view::convert::{to_point, to_vector};
use crate::side_view::level::SideLevel;

/// Generates a side-view level by joining small chunks. The level runs from a start on the left to
/// an exit on the right.
///
/// If [member chunks] is empty, it uses the starter chunks, so this node alone can generate a
/// level. It adds platforms wherever the player could not continue or climb back out. The level's
/// [TileMapLayer]s and spawns are added under this node.
#[derive(GodotClass)]
#[class(tool, init, base = Node2D)]
pub struct ChunkExtender {
    /// The seed that [member generate_on_ready] and the inspector's buttons use.
    #[export]
    seed: i64,
    /// If `true`, the level of [member seed] is generated when this node is ready in a running
    /// game. The level already exists when the parent's `_ready` runs.
    #[export]
    #[init(val = true)]
    generate_on_ready: bool,
    /// The chunk scenes to build from. The root of each scene must be a [PlatformChunk].
    #[export]
    chunks: Array<Option<Gd<PackedScene>>>,
    /// Maps a kind of spawn to its scene, like [member PlatformGrower.spawn_scenes]. The starter
    /// chunks also have the kind `power_up`.
    #[export]
    #[var(hint = TYPE_STRING, hint_string = hints::TEXT_TO_SCENE)]
    spawn_scenes: VarDictionary,
    /// Describes the player's size and jump. If this is empty, the player is 1 tile wide and 2
    /// tall, and jumps 4 tiles across and 4 up.
    #[export]
    jump_model: Option<Gd<JumpModel>>,
    /// The level's width and height in tiles.
    #[export]
    #[init(val = to_vector(Extender::default().size))]
    size: Vector2i,
    /// The number of floating chunks that may share a column. At 0, the level has only ground.
    #[export(range = (0.0, 8.0, or_greater))]
    #[init(val = Extender::default().density)]
    density: i32,
    /// Each time a chunk is used, its weight is multiplied by this value. Lower values use the
    /// chunks more evenly. At 1, only [member PlatformChunk.frequency] counts, and earlier uses do
    /// not.
    #[export(range = (0.0, 1.0, 0.01))]
    #[init(val = Extender::default().boredom)]
    boredom: f64,
    /// Maps a kind of spawn to the maximum number of them in the level. The spawns that are kept
    /// are spread along the level.
    #[export]
    #[var(hint = TYPE_STRING, hint_string = hints::TEXT_TO_INT)]
    #[init(val = default_limits())]
    spawn_limits: VarDictionary,

    /// The level that is in the scene now, or `null` if there is none.
    #[var(get, no_set)]
    level: PhantomVar<Option<Gd<SideLevel>>>,
    /// The error message of the last call. It is empty if that call succeeded.
    #[var(get, no_set)]
    last_error: PhantomVar<GString>,
    /// The warnings of the last call, including anything that it repaired.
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
        let keys = self.spawn_limits.keys_shared();
        let own = keys.filter(|key| !defaults.contains_key(key));
        own.map(|key| key.to_string()).collect()
    }

    fn run(&self, kit: &Arc<Kit>, seed: i64) -> Result<Level, String> {
        self.to_core()?.generate(kit, seed).map_err(message)
    }

    fn check(&self, kit: &Kit) -> Result<Vec<String>, String> {
        self.to_core()?.validate(kit).map_err(message)
    }
}
