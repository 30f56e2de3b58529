//! Checking a SpaceBuilder's properties, and turning them into plain data.

use std::sync::Arc;

use godot::prelude::*;
use undercroft::layout::Settings;
use undercroft::level::{Agent, Navigator};

use super::node::SpaceBuilder;
use super::pinned_room::PinnedRoom;
use crate::build::DoorScenes;
use crate::common::convert::to_registers;
use crate::kit::{RoomSet, Styles};

/// The input of the layout search, apart from the mission and the seed.
pub struct LayoutInput {
    pub rooms: Arc<RoomSet>,
    pub styles: Styles,
    pub settings: Settings,
}

impl SpaceBuilder {
    /// The rooms and settings as they are now. Logs each of their warnings the first time.
    pub fn layout_input(this: &Gd<Self>) -> Result<LayoutInput, String> {
        let layout_input = this.bind().read_layout_input()?;
        let mut more = this.bind().setting_warnings(&layout_input.rooms);
        more.extend_from_slice(&layout_input.styles.warnings);
        layout_input.rooms.warn_once(&more);
        Ok(layout_input)
    }

    pub fn read_layout_input(&self) -> Result<LayoutInput, String> {
        let (rooms, styles) = self.rooms_and_styles()?;
        let settings = self.settings(&rooms)?;
        self.navigator(&rooms)?;
        self.door_scenes()?;
        Ok(LayoutInput {
            rooms,
            styles,
            settings,
        })
    }

    pub fn settings(&self, rooms: &RoomSet) -> Result<Settings, String> {
        let count = |value: i64, name: &str| {
            u32::try_from(value.min(u32::MAX.into()))
                .map_err(|_| format!("SpaceBuilder.{name} is {value}. Set it to 0 or more."))
        };
        let mut settings = Settings::default();
        settings.loop_chance = self.loop_chance;
        settings.strict = self.strict;
        settings.boredom = self.boredom;
        settings.corridor_chance = self.corridor_chance;
        settings.filler_depth = count(self.filler_depth, "filler_depth")?;
        settings.filler_share = self.filler_share;
        settings.cap_chance = self.cap_chance;
        settings.candidates = count(self.candidates.max(0), "candidates")?;
        settings.max_storeys = count(self.max_storeys, "max_storeys")?;
        settings.bounds = rooms.grid.cells_within(self.bounds)?;
        settings.registers = to_registers(&self.registers)?;
        for pin in PinnedRoom::under(&self.base()) {
            settings
                .pins
                .push(pin.bind().to_pin(rooms, &self.scenes())?);
        }
        settings.check().map_err(|error| error.to_string())?;
        Ok(settings)
    }

    pub fn door_scenes(&self) -> Result<DoorScenes, String> {
        DoorScenes::read(&self.door_scenes)
    }

    /// What makes the navigation meshes of levels of `rooms`, if they are to have one.
    pub fn navigator(&self, rooms: &RoomSet) -> Result<Option<Arc<Navigator>>, String> {
        let agent = Agent {
            radius: self.agent_radius,
            height: self.agent_height,
        };
        self.build_navigation
            .then(|| rooms.navigator(agent))
            .transpose()
    }
}
