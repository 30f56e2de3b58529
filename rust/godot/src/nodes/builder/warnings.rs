//! The errors and warnings of a SpaceBuilder and its pinned rooms, as they are known before a
//! level is generated.

use std::collections::BTreeSet;

use godot::prelude::*;
use undercroft::layout::{Kit, Settings};
use undercroft::mission::DoorKind;
use undercroft::style::made::Maker;

use super::cycle_trial::check_cycles;
use super::node::SpaceBuilder;
use super::pinned_room::PinnedRoom;
use super::settings::LayoutInput;
use crate::build::DoorScenes;
use crate::common::convert::to_packed;
use crate::kit::RoomSet;
use crate::nodes::mission::{deriver_beside, grammar_beside};
use crate::nodes::name_warnings;
use crate::runtime::deriver::Deriver;

#[godot_api]
impl INode3D for SpaceBuilder {
    fn get_configuration_warnings(&self) -> PackedStringArray {
        let mut all = self.validate();
        if let Ok((rooms, styles)) = self.rooms_and_styles() {
            all.extend_array(&to_packed(&styles.warnings));
            all.extend_array(&to_packed(
                rooms.warnings.iter().chain(&self.setting_warnings(&rooms)),
            ));
        }
        all
    }
}

#[godot_api]
impl INode3D for PinnedRoom {
    fn get_configuration_warnings(&self) -> PackedStringArray {
        let Some(builder) = SpaceBuilder::above(&self.base()) else {
            return to_packed(["This node has no effect here. Make it a child of a SpaceBuilder."]);
        };
        let quoted = format!("\"{}\"", self.base().get_name());
        let errors = builder.bind().errors();
        to_packed(
            errors
                .lines()
                .filter(|it| it.starts_with("Pinned") && it.contains(&quoted)),
        )
    }
}

impl SpaceBuilder {
    pub(super) fn setting_warnings(&self, rooms: &RoomSet) -> Vec<String> {
        let scenes = self.door_scenes().unwrap_or_default();
        let mut warnings = of_door_scenes(&self.base(), &scenes, &rooms.kit);
        warnings.extend(of_themes(&self.base(), &rooms.kit));
        let grammar = grammar_beside(&self.base());
        warnings.extend(name_warnings::of_builder(
            &self.registers,
            &self.item_roles,
            &rooms.kit,
        ));
        warnings.extend(name_warnings::of_rooms(
            &rooms.kit,
            &self.registers,
            grammar.as_deref(),
        ));
        warnings.extend(self.agent_warning());
        let usual_depth = Settings::default().filler_depth.into();
        if self.filler_share == 0.0 && ![0, usual_depth].contains(&self.filler_depth) {
            warnings.push(
                "filler_depth has no effect while filler_share is 0. Raise filler_share to get \
                 side branches."
                    .to_owned(),
            );
        }
        warnings
    }

    /// One line for each error that can be found before a level is generated.
    pub(super) fn errors(&self) -> String {
        let checked = self.read_layout_input().and_then(
            |LayoutInput {
                 rooms,
                 styles,
                 settings,
             }| {
                rooms
                    .kit
                    .check_pins(&settings)
                    .map_err(|error| error.to_string())?;
                check_symbols(&self.base(), (&rooms.kit, &styles.maker), &settings)?;
                // A style makes the rooms and the corridors that a cycle needs.
                if styles.maker.styles.is_empty() {
                    check_cycles(&self.base(), &rooms.kit, settings.max_storeys)?;
                }
                Ok(())
            },
        );
        checked.err().unwrap_or_default()
    }
}

/// The keys of `door_scenes` that no door can have.
fn of_door_scenes(builder: &Node, scenes: &DoorScenes, kit: &Kit) -> Vec<String> {
    let is_type = |key: &str| {
        let mut markers = kit.templates().iter().flat_map(|room| &room.spec().markers);
        key.is_empty() || markers.any(|marker| marker.kind == key)
    };
    let is_symbol = |key: &str| {
        let is_door = |it: Deriver| it.grammar.doors().any(|own| own == key);
        DoorKind::ALL.iter().any(|kind| kind.name() == key)
            || deriver_beside(builder).is_some_and(is_door)
    };
    let unused = scenes.keys().filter(|key| !is_type(key) && !is_symbol(key));
    let describe = |key| {
        format!(
            "door_scenes[\"{key}\"] has no effect, since no marker has that type and no door has \
             that symbol or kind. Correct the key, or use \"\" for every door."
        )
    };
    unused.map(describe).collect()
}

/// A rare symbol with no room fails only some seeds, so it is better found from the grammar.
fn check_symbols(
    builder: &Node,
    (kit, maker): (&Kit, &Maker),
    settings: &Settings,
) -> Result<(), String> {
    let Some(deriver) = deriver_beside(builder) else {
        return Ok(());
    };
    let pinned: Vec<String> = settings.pins.iter().map(|pin| pin.room.clone()).collect();
    let nodes = deriver.grammar.unpinned_terminals(&pinned);
    let nodes = nodes.filter(|it| {
        !maker
            .styles
            .iter()
            .any(|style| style.makes(it.room_symbol()))
    });
    kit.check_symbols(nodes.map(|node| kit.symbol_for(node, settings)))
        .map_err(|error| error.to_string())
}

/// The themes that only the rooms name, or only the grammar.
fn of_themes(builder: &Node, kit: &Kit) -> Vec<String> {
    let Some(deriver) = deriver_beside(builder) else {
        return Vec::new();
    };
    let named: BTreeSet<&str> = deriver.grammar.themes().collect();
    let listed = kit.templates().iter().flat_map(|room| &room.spec().themes);
    let listed: BTreeSet<&str> = listed.map(String::as_str).collect();
    let describe = |theme: &&str| match named.contains(theme) {
        true => format!(
            "The grammar's theme \"{theme}\" has no rooms of its own. Add it to the themes of some \
             RoomVolume, or correct its spelling."
        ),
        false => format!(
            "Some rooms have the theme \"{theme}\", which the grammar never names. Give a symbol \
             that \"theme\", or correct its spelling."
        ),
    };
    named.symmetric_difference(&listed).map(describe).collect()
}
