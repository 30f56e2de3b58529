//! Finding a save's scenes in a kit that may have been patched since.

use std::cell::LazyCell;

use super::digest;
use super::format::Saved;
use crate::layout::{Kit, TemplateId};
use crate::room::RoomRole;
use crate::saved_text::file_name;

/// A room of the kit that may stand for a saved scene.
#[derive(Clone, Copy)]
pub(super) struct SceneVersion {
    pub template: TemplateId,
    /// Its cells, markers or outline differ from those in the save.
    pub is_changed: bool,
}

/// What has become of a saved scene.
#[derive(Clone, Copy, Default)]
pub(super) struct SceneMatch {
    /// The scene itself, wherever it is now.
    pub current: Option<SceneVersion>,
    /// `current` was chosen because it is similar, and may be another scene.
    pub is_guess: bool,
    /// The kit has it by its UID or its path, or has one that is unchanged.
    pub is_certain: bool,
    /// Another scene of the kit that matches the saved version of this one.
    pub copy: Option<SceneVersion>,
}

/// Looks for the scene `name`, which stands for `symbols` in the save.
pub(super) fn find(saved: &Saved, kit: &Kit, name: &str, symbols: &[&str]) -> SceneMatch {
    let (hash, details) = (saved.scenes.get(name), saved.scene_details.get(name));
    let spec = |id: TemplateId| kit.template(id).spec();
    let ids = || (0..kit.templates().len()).map(TemplateId);
    let has_outline = |id| details.map(|it| it.outline == digest::of_outline(kit.template(id)));
    let has_hash = |id| hash.map(|hash| *hash == digest::of_room(spec(id)));
    let is_changed = |id| has_hash(id) == Some(false) || has_outline(id) == Some(false);
    let version = |template| SceneVersion {
        template,
        is_changed: is_changed(template),
    };

    let uid = details.map(|it| &it.uid).filter(|uid| !uid.is_empty());
    let by_uid = ids().find(|&id| Some(&spec(id).uid) == uid);
    let itself = by_uid.or_else(|| ids().find(|&id| spec(id).name == name));
    let itself = itself.map(version);
    // The other scenes of the save are not this one under another name.
    let others = LazyCell::new(|| -> Vec<TemplateId> {
        let is_other = |&id: &TemplateId| {
            itself.is_none_or(|it| it.template != id) && !saved.scenes.contains_key(&*spec(id).name)
        };
        ids().filter(is_other).collect()
    });
    let serves = |id| {
        let has = |&symbol: &&str| spec(id).symbols.iter().any(|own| own == symbol);
        symbols.iter().all(has) && (!symbols.is_empty() || spec(id).role != RoomRole::Room)
    };
    let is_same = |id| hash.is_some() && !is_changed(id);
    let has_same_file_name = |id| file_name(&spec(id).name) == file_name(name);
    let is_alike = |id| has_outline(id) == Some(true) && serves(id);
    let all = |test: &dyn Fn(TemplateId) -> bool| -> Vec<TemplateId> {
        others.iter().copied().filter(|&id| test(id)).collect()
    };

    let (mut current, mut is_guess) = (itself, false);
    let clues: [&dyn Fn(TemplateId) -> bool; 5] = [
        &|id| has_same_file_name(id) && is_same(id),
        &has_same_file_name,
        &|id| is_same(id) && serves(id),
        &is_same,
        &is_alike,
    ];
    for (rank, clue) in clues.into_iter().enumerate() {
        if current.is_none() {
            let matches = all(clue);
            is_guess = matches.len() > 1 || rank == clues.len() - 1;
            current = matches.first().copied().map(version);
        }
    }
    let copy = current.filter(|it| it.is_changed).and_then(|current| {
        let is_retired = |id| is_alike(id) && spec(id).weight == 0.0;
        let mut copies = [all(&is_same), all(&is_retired)].concat().into_iter();
        copies.find(|&id| id != current.template)
    });
    SceneMatch {
        current,
        is_guess,
        is_certain: itself.is_some() || current.is_some_and(|it| !it.is_changed),
        copy: copy.map(version),
    }
}
