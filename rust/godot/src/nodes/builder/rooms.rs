//! Reading a SpaceBuilder's room scenes, through its cache.

use std::sync::{Arc, PoisonError};

use godot::prelude::*;

use super::node::SpaceBuilder;
use super::pinned_room::PinnedRoom;
use crate::authoring::RoomVolume;
use crate::common::convert::SceneList;
use crate::kit::{
    KitRoom, ReadSettings, RoomSet, SceneCache, Styles, read_with, remember, settings_of,
};
use crate::nodes::find::sibling;
use crate::read::read_roles;

impl SpaceBuilder {
    /// The listed scenes, and then the pinned ones that are not among them.
    pub fn scenes(&self) -> SceneList {
        let mut scenes = self.rooms.duplicate_shallow();
        for pin in PinnedRoom::under(&self.base()) {
            if let Some(scene) = pin.bind().scene().filter(|it| !scenes.contains(Some(it))) {
                scenes.push(Some(&scene));
            }
        }
        scenes
    }

    /// The rooms as read from the roles of their items, if that is possible.
    pub fn room_set_by_roles(&self) -> Option<Arc<RoomSet>> {
        self.with_cache(SceneCache::set_by_roles).ok()?.ok()
    }

    /// The rooms as they are now. Logs nothing.
    pub fn room_set(&self) -> Result<Arc<RoomSet>, String> {
        self.with_cache(SceneCache::set)?
            .map_err(|errors| errors.join("\n"))
    }

    pub fn rooms_and_styles(&self) -> Result<(Arc<RoomSet>, Styles), String> {
        self.with_cache(SceneCache::set_and_styles)?
            .map_err(|errors| errors.join("\n"))
    }

    /// Whether it makes all its rooms, and has no scenes.
    pub fn has_only_styles(&self) -> bool {
        self.rooms.is_empty() && !self.styles.is_empty()
    }

    /// Reads scenes from slot `next` on while `has_time`, so that [`Self::layout_input`] will be
    /// quick. Returns the slot to continue from, if any is left. `layout_input` reports the errors.
    pub fn read_ahead(&self, next: usize, has_time: impl Fn() -> bool) -> Option<usize> {
        let read = self.with_cache(|cache| {
            let is_wanted = !cache.is_complete();
            let mut slots = (next..self.rooms.len()).filter(|_| is_wanted);
            let stop = slots.find(|&slot| cache.scan(slot).is_ok() && !has_time());
            stop.map(|slot| slot + 1)
                .or_else(|| (!cache.measure_ahead()).then_some(self.rooms.len()))
        });
        read.ok()?
    }

    /// What one room needs to be read as this builder would read it.
    pub fn read_settings(&self) -> Result<ReadSettings, String> {
        let known = self
            .cache
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .cell_size();
        Ok(ReadSettings {
            roles: read_roles(&self.item_roles)?,
            solid_layers: self.checked_solid_layers()?,
            body: self.body()?,
            cell_size: known,
        })
    }

    fn checked_solid_layers(&self) -> Result<u32, String> {
        match self.solid_layers {
            0 => Err(
                "SpaceBuilder.solid_layers is empty, so no room has a floor. Turn on the \
                      layers that are in your player's collision_mask."
                    .to_owned(),
            ),
            layers => Ok(layers),
        }
    }

    fn with_cache<T>(&self, work: impl FnOnce(&mut SceneCache) -> T) -> Result<T, String> {
        let (roles, body) = (read_roles(&self.item_roles)?, self.body()?);
        let solid_layers = self.checked_solid_layers()?;
        // Not held while scenes are instantiated, since their scripts may call back.
        let lock = || self.cache.lock().unwrap_or_else(PoisonError::into_inner);
        let mut cache = std::mem::take(&mut *lock());
        let scenes = self.scenes();
        cache.refresh((&scenes, self.rooms.len()), (roles, solid_layers), body);
        cache.refresh_styles(&self.styles);
        let result = work(&mut cache);
        *lock() = cache;
        remember(&scenes, || self.read_settings().unwrap_or_default());
        Ok(result)
    }
}

/// Reads a room with the settings of the SpaceBuilder beside `stage`, if there is one.
pub fn read_beside(stage: &Node, volume: &Gd<RoomVolume>) -> Result<KitRoom, String> {
    let read_settings = match sibling::<SpaceBuilder>(stage) {
        Some(builder) => builder.bind().read_settings()?,
        None => settings_of(volume),
    };
    Ok(read_with(volume, read_settings)?.0)
}
