//! How the rooms of a kit compare with the scenes that a save names.

use super::digest;
use super::format::Saved;
use crate::layout::{Kit, TemplateId};
use crate::room::RoomRole;
use crate::saved_scenes::{Found, SavedScene};

/// What has become of a saved scene, in the kit's positions.
pub(super) struct SceneMatch {
    pub found: Found,
    /// Whether the cells, markers, outline or collision differ from those in the save: first for
    /// the scene as it is now, and then for its copy.
    is_changed: [bool; 2],
}

impl SceneMatch {
    /// The room that stands for the scene, and whether it has changed.
    pub fn current(&self) -> Option<(TemplateId, bool)> {
        Some((TemplateId(self.found.current?), self.is_changed[0]))
    }

    /// Lets the copy stand for the scene. Returns whether there was one.
    pub fn take_copy(&mut self) -> bool {
        let Some(copy) = self.found.copy.take() else {
            return false;
        };
        (self.found.current, self.is_changed[0]) = (Some(copy), self.is_changed[1]);
        true
    }
}

/// Looks for the scene `name`. `jobs` has the symbol and the theme of each node that it stands for.
pub(super) fn find(
    saved: &Saved,
    kit: &Kit,
    name: &str,
    jobs: &[(&str, Option<&str>)],
) -> SceneMatch {
    let (hash, details) = (saved.scenes.get(name), saved.scene_details.get(name));
    let room = |id: usize| kit.template(TemplateId(id));
    let has_outline = |id| details.map(|it| it.outline == digest::of_outline(room(id)));
    let is_changed = |id| {
        hash.is_some_and(|it| *it != digest::of_room(room(id).spec()))
            || has_outline(id) == Some(false)
            || saved
                .collisions
                .get(name)
                .is_some_and(|it| *it != digest::of_collision(room(id)))
    };
    // Rooms of two themes often differ in nothing but their materials.
    let has_themes = |id| {
        let own = &room(id).spec().themes;
        own.is_empty()
            || jobs
                .iter()
                .filter_map(|job| job.1)
                .all(|theme| own.iter().any(|it| it == theme))
    };
    let serves = |id| {
        let spec = room(id).spec();
        let has = |&(symbol, _): &(&str, _)| spec.symbols.iter().any(|own| own == symbol);
        jobs.iter().all(has) && (!jobs.is_empty() || spec.role != RoomRole::Room)
    };
    let scene = SavedScene {
        path: name,
        uid: details.map_or("", |it| &it.uid),
        is_in_save: &|path| saved.scenes.contains_key(path),
        is_same: &|id| hash.is_some() && !is_changed(id),
        serves: &serves,
        may_be: &has_themes,
        is_alike: &|id| has_outline(id) == Some(true) && serves(id),
        is_retired: &|id| room(id).spec().weight == 0.0,
    };
    let specs = kit.templates().iter().map(|it| it.spec());
    let found = scene.find(&Vec::from_iter(specs.map(|it| (&*it.name, &*it.uid))));
    SceneMatch {
        is_changed: [found.current, found.copy].map(|it| it.is_some_and(is_changed)),
        found,
    }
}
