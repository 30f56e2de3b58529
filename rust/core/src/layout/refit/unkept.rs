//! Which of the designer's wishes a layout meets, when it was not made under all of them.

use std::collections::BTreeSet;

use super::old_layout::{Change, OldLayout};
use crate::layout::parts::{Room, RoomId};
use crate::layout::placed::Layout;
use crate::layout::settings::{Pin, Settings};

impl OldLayout<'_> {
    /// The settings for a repair: those that limit it and that the saved layout meets, and none
    /// that add rooms.
    pub(super) fn kept_settings(&self, settings: &Settings) -> Settings {
        let is_trusted = |room: &Room| self.kit.template(room.template).doubts().is_empty();
        Settings {
            corridor_chance: 0.0,
            bounds: settings.bounds.filter(|_| self.is_within_bounds(settings)),
            max_storeys: settings.max_storeys * u32::from(self.is_within_storeys(settings)),
            registers: settings.registers.clone(),
            pins: settings
                .pins
                .iter()
                .filter(|pin| self.keeps_pin(pin))
                .cloned()
                .collect(),
            strict: settings.strict && self.unchanged().all(|id| is_trusted(&self.rooms[id.0])),
            ..Settings::default()
        }
    }

    /// The wishes that `layout` does not meet, in words. It has taken this layout's place.
    pub fn unkept(&self, layout: &Layout, settings: &Settings) -> Vec<String> {
        let new = OldLayout {
            rooms: layout.rooms().to_vec(),
            changes: vec![Change::None; layout.rooms().len()],
            doors: layout.doors().to_vec(),
            ..self.clone()
        };
        let pins = settings.pins.iter().filter(|pin| !new.keeps_pin(pin));
        let mut unkept = BTreeSet::from_iter(pins.map(|pin| format!("the pin \"{}\"", pin.name)));
        unkept.extend((!new.is_within_bounds(settings)).then(|| "the bounds".to_owned()));
        unkept.extend((!new.is_within_storeys(settings)).then(|| "max_storeys".to_owned()));
        let themes = self.mission.themes();
        for (id, node) in new.unchanged().zip(new.nearest_nodes()) {
            let spec = self.kit.template(new.rooms[id.0].template).spec();
            let is_foreign =
                |theme: &&str| !spec.themes.is_empty() && !spec.themes.iter().any(|it| it == theme);
            // A corridor between two themes may have either.
            let is_own = new.rooms[id.0].node.is_some() || new.lies_within(id, &themes);
            if let Some(theme) = themes[node.0].filter(is_foreign).filter(|_| is_own) {
                unkept.insert(format!(
                    "the theme \"{theme}\", in which \"{}\" stands",
                    spec.name
                ));
            }
            let mut spaces = new
                .pose(id)
                .into_iter()
                .flat_map(|it| it.outside_spaces(self.kit.joins.span));
            let others = || {
                new.unchanged()
                    .filter(|&it| it != id)
                    .filter_map(|it| new.pose(it))
            };
            if spaces.any(|space| others().any(|other| other.meets(space))) {
                unkept.insert(format!("leads_outside in \"{}\"", spec.name));
            }
        }
        unkept.into_iter().collect()
    }

    /// Whether all the mission rooms that corridors lead to from `room` have one theme.
    fn lies_within(&self, room: RoomId, themes: &[Option<&str>]) -> bool {
        let depths = self.spread(&[room], |door, end| {
            self.rooms[door.rooms[1 - end].0].node.is_none()
        });
        let nodes = self
            .rooms
            .iter()
            .zip(depths)
            .filter_map(|(room, depth)| depth.and(room.node));
        BTreeSet::from_iter(nodes.map(|node| themes[node.0])).len() == 1
    }

    /// Whether a room stands as a pin asks.
    pub(super) fn is_at(&self, id: RoomId, pin: &Pin) -> bool {
        let room = &self.rooms[id.0];
        self.changes[id.0] != Change::Gone
            && (room.template, room.cell, room.turns) == (pin.template, pin.cell, pin.turns)
    }

    fn keeps_pin(&self, pin: &Pin) -> bool {
        (0..self.rooms.len()).any(|id| self.is_at(RoomId(id), pin))
    }

    fn unchanged(&self) -> impl Iterator<Item = RoomId> {
        (0..self.rooms.len())
            .filter(|&id| self.changes[id] == Change::None)
            .map(RoomId)
    }

    fn is_within_bounds(&self, settings: &Settings) -> bool {
        let mut poses = self.unchanged().filter_map(|id| self.pose(id));
        poses.all(|pose| settings.limits().holds(pose.bounds()))
    }

    fn is_within_storeys(&self, settings: &Settings) -> bool {
        let doors = self.doors.iter().filter(|door| self.is_joined(door));
        let sockets = doors.filter_map(|door| self.socket(door.rooms[0], door.doorways[0]));
        let heights = BTreeSet::from_iter(sockets.map(|socket| socket.cell.y));
        settings.max_storeys == 0 || heights.len() <= settings.max_storeys as usize
    }
}
