//! What the two generators do alike.
//!
//! A generator is never bound while a scene is instantiated, a node enters the tree or a signal is
//! emitted: the game's code runs then, and may query, regenerate or free it.

use std::sync::Arc;

use godot::classes::Engine;
use godot::obj::{Bounds, bounds};
use godot::prelude::*;
use undercroft::side_view::{Kit, Level, Method, Plan, SideError};

use super::name_warnings;
use crate::build::SpawnScenes;
use crate::common::convert::{SceneList, to_packed};
use crate::common::discard::{Parent, discard};
use crate::common::handle::{Handle, share};
use crate::common::report::{LoggedWarnings, message, record, report, warn};
use crate::common::starter;
use crate::side_view::build;
use crate::side_view::level::SideLevel;
use crate::side_view::read::SceneKit;

/// What a generator keeps between calls.
#[derive(Default)]
pub struct GeneratorState {
    pub level: Option<Gd<SideLevel>>,
    pub last_error: GString,
    pub last_warnings: PackedStringArray,
    logged: LoggedWarnings,
    /// Also keeps the starter's scenes loaded.
    content: Option<Content>,
    nodes: Vec<Handle<Node>>,
}

pub trait SideGenerator: Inherits<Node> + Bounds<Declarer = bounds::DeclUser> {
    /// The name of the property that lists its scenes, and of the starter's list of them.
    const SCENES: &str;
    const METHOD: Method;

    fn state(&mut self) -> &mut GeneratorState;
    /// The scenes to build from, `spawn_scenes`, and the jump model's `collision_mask`.
    fn content(&self) -> (SceneList, VarDictionary, u32);
    fn run(&self, kit: &Arc<Kit>, seed: i64) -> Result<Level, String>;
    /// The keys of `spawn_limits` that the designer has added.
    fn limited_kinds(&self) -> Vec<String> {
        Vec::new()
    }
    /// The warnings, or the first error.
    fn check(&self, kit: &Kit) -> Result<Vec<String>, String>;
}

/// The work of `generate_on_ready`. Its signal waits until the rest of the scene is ready.
pub fn start<T: SideGenerator>(this: Gd<T>, seed: i64) {
    let handle = Handle::new(&this);
    let level = replace(this, |own, kit| own.run(kit, seed)).map(|level| Handle::new(&level));
    let later = Callable::from_fn("announce", move |_| match level.map(Handle::get) {
        Some(None) => {}
        made => announce(handle, made.flatten().as_ref()),
    });
    later.call_deferred(&[]);
}

pub fn generate<T: SideGenerator>(this: Gd<T>, seed: i64) -> Option<Gd<SideLevel>> {
    let handle = Handle::new(&this);
    let level = replace(this, |own, kit| own.run(kit, seed));
    announce(handle, level.as_ref());
    level
}

pub fn load_level<T: SideGenerator>(this: Gd<T>, json: &GString) -> Option<Gd<SideLevel>> {
    let handle = Handle::new(&this);
    let level = replace(this, |own, kit| {
        let plan = Plan::from_json(&json.to_string()).map_err(message)?;
        let (seed, method) = (plan.seed(), plan.method);
        Level::load(kit, plan).or_else(|error| match &error {
            SideError::Outdated(cause) if method == T::METHOD => {
                let level = own.run(kit, seed).map_err(|_| error.to_string())?;
                warn(format!(
                    "The saved level was made again from its seed, and has new spawns with no state: {cause}. To \
                     keep such levels as they were, add a copy of the old scene, with a weight or \
                     frequency of 0."
                ));
                Ok(level)
            }
            _ => Err(message(error)),
        })
    });
    announce(handle, level.as_ref());
    level
}

/// Emits `generated` or `failed`, unless a later call has changed the result.
fn announce<T: SideGenerator>(this: Handle<T>, level: Option<&Gd<SideLevel>>) {
    let Some(mut this) = this.get() else {
        return;
    };
    let current = this.bind_mut().state().level.clone();
    let error = this.bind_mut().state().last_error.clone();
    let mut node = this.upcast::<Node>();
    if level.is_some() && level == current.as_ref() {
        node.emit_signal("generated", vslice![current]);
    } else if level.is_none() && !error.is_empty() {
        node.emit_signal("failed", vslice![error]);
    }
}

pub fn lay_out<T: SideGenerator>(mut this: Gd<T>, seed: i64) -> Option<Gd<SideLevel>> {
    let made = make(&mut this, |own, kit| own.run(kit, seed));
    report(&mut this.bind_mut().state().last_error, made).map(|(level, ..)| level)
}

pub fn validate<T: SideGenerator>(mut this: Gd<T>) -> PackedStringArray {
    let problems = read(&mut this).and_then(|content| problems(&*this.bind(), &content));
    to_packed(problems.unwrap_or_else(|error| vec![error]))
}

/// As [`validate`], for a generator that Godot has bound.
pub fn warnings(own: &impl SideGenerator, kept: &GeneratorState) -> PackedStringArray {
    let problems = gather(own, kept).and_then(|content| self::problems(own, &content));
    to_packed(problems.unwrap_or_else(|error| vec![error]))
}

fn problems(own: &impl SideGenerator, content: &Content) -> Result<Vec<String>, String> {
    Ok([own.check(&content.0.kit)?, setting_warnings(own, content)].concat())
}

/// The warnings that are the same for every seed.
fn setting_warnings(own: &impl SideGenerator, (kit, _): &Content) -> Vec<String> {
    let mut setting_warnings = kit.warnings.clone();
    setting_warnings.extend(name_warnings::unknown(
        &kit.kit,
        &own.content().1,
        &own.limited_kinds(),
    ));
    setting_warnings
}

pub fn clear<T: SideGenerator>(mut this: Gd<T>) {
    let nodes = {
        let mut own = this.bind_mut();
        own.state().level = None;
        std::mem::take(&mut own.state().nodes)
    };
    nodes.into_iter().filter_map(Handle::get).for_each(discard);
}

type Content = (Arc<SceneKit>, SpawnScenes);

/// The generator's scenes, or the starter's if it has none.
fn resolve<T: SideGenerator>(
    (scenes, spawn_scenes, mask): (SceneList, VarDictionary, u32),
    kept: Option<Arc<SceneKit>>,
) -> Result<Content, String> {
    let (scenes, spawn_scenes) = if scenes.is_empty() {
        let (scenes, mut defaults) = starter::side_view(T::SCENES)?;
        defaults.extend_dictionary(&spawn_scenes, true);
        (scenes.into_iter().map(Some).collect(), defaults)
    } else {
        (scenes, spawn_scenes)
    };
    let kit = match kept.filter(|kit| kit.is_of(&scenes, mask)) {
        Some(kit) => kit,
        None => share(SceneKit::read(&scenes, T::SCENES, mask)?),
    };
    Ok((kit, SpawnScenes::read(&spawn_scenes)?))
}

fn gather<T: SideGenerator>(own: &T, kept: &GeneratorState) -> Result<Content, String> {
    resolve::<T>(
        own.content(),
        kept.content.as_ref().map(|own| Arc::clone(&own.0)),
    )
}

fn read<T: SideGenerator>(this: &mut Gd<T>) -> Result<Content, String> {
    let asked = this.bind().content();
    let kept = this.bind_mut().state().content.clone();
    let content = resolve::<T>(asked, kept.as_ref().map(|own| Arc::clone(&own.0)))?;
    this.bind_mut().state().content = Some(content.clone());
    Ok(content)
}

fn make<T: SideGenerator>(
    this: &mut Gd<T>,
    maker: impl FnOnce(&T, &Arc<Kit>) -> Result<Level, String>,
) -> Result<(Gd<SideLevel>, Content), String> {
    let (made, warnings) = record(|| {
        let content = read(this)?;
        let setting_warnings = setting_warnings(&*this.bind(), &content);
        this.bind_mut().state().logged.warn_once(setting_warnings);
        let level = maker(&this.bind(), &content.0.kit)?;
        level.warnings().iter().for_each(warn);
        Ok::<_, String>((level, content))
    });
    this.bind_mut().state().last_warnings = to_packed(warnings);
    let (level, content) = made?;
    let level = SideLevel::create(level, content.0.tile_size);
    level.bind().resume()?;
    Ok((level, content))
}

/// Makes a level and puts it in the place of the last one, which stays if that fails.
fn replace<T: SideGenerator>(
    mut this: Gd<T>,
    maker: impl FnOnce(&T, &Arc<Kit>) -> Result<Level, String>,
) -> Option<Gd<SideLevel>> {
    let parent = Handle::new(&this.clone().upcast::<Node>());
    let made = make(&mut this, maker);
    let (level, (kit, spawn_scenes)) = report(&mut this.bind_mut().state().last_error, made)?;
    let layers = build::layers(&kit, &level.bind().level);
    let scenery = build::scenery(&kit, &level.bind().level);
    let folders: Vec<_> = scenery
        .into_iter()
        .chain(build::spawns(&level, &spawn_scenes))
        .collect();

    if this.is_instance_valid() {
        clear(this.clone());
    }
    if this.is_instance_valid() {
        let mut own = this.bind_mut();
        own.state().level = Some(level.clone());
        own.state().nodes = layers.iter().chain(&folders).map(Handle::new).collect();
    }
    let Some(parent) = parent.get().map(|it| Parent::of(&it)) else {
        layers.into_iter().chain(folders).for_each(discard);
        return Some(level);
    };
    // Physics forbids adding an area during its callback, and an exit's `body_entered` is just
    // where a game starts the next level.
    let waits = Engine::singleton().is_in_physics_frame();
    let layers = layers.into_iter().map(|layer| (layer, false));
    for (child, waits) in layers.chain(folders.into_iter().map(|it| (it, waits))) {
        // The script of one child may have started another level.
        match child.is_instance_valid() && !child.is_queued_for_deletion() {
            true if waits => parent.add_later(&child),
            true => parent.add(&child),
            false => {}
        }
    }
    Some(level)
}
