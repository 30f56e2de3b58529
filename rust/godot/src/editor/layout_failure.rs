//! What the editor shows of a layout that failed.

use godot::prelude::*;
use undercroft::layout::Region;

use crate::nodes::builder::{LayoutInput, SpaceBuilder};
use crate::nodes::mission::deriver_beside;
use crate::runtime::workers::in_parallel;

#[godot_api(secondary)]
impl SpaceBuilder {
    /// For the editor. Searches for the layout of `seed` again, and returns how far the search
    /// gets. Nothing is logged.
    ///
    /// The result has the `floor` of the placed rooms, the `boxes` of the rooms where the search
    /// stopped, and the `doorways` that nothing could be joined to, all in this node's space. It
    /// also has the `cell_size` and a `message`. It is empty if the search succeeds, or fails
    /// before any room is placed.
    #[func(rename = _explain_failure)]
    fn explain_failure(&self, seed: i64) -> VarDictionary {
        self.find_failure(seed).unwrap_or_default()
    }
}

impl SpaceBuilder {
    fn find_failure(&self, seed: i64) -> Option<VarDictionary> {
        let deriver = deriver_beside(&self.base())?;
        let mission = deriver.grammar.derive_with(seed, &deriver.registers).ok()?;
        let LayoutInput {
            rooms: set,
            styles,
            settings,
        } = self.read_layout_input().ok()?;
        // The rooms that were made for a search that failed are gone.
        let kit = styles.maker.styles.is_empty().then_some(&set.kit)?;
        let error = in_parallel(|| kit.lay_out(&mission, &settings, seed)).err()?;
        let progress = error.progress()?;
        let mut floor = PackedVector3Array::new();
        for room in &progress.rooms {
            let cells = kit.template(room.template).floor().cells().iter();
            floor.extend(cells.map(|&cell| set.stand(room, room.to_level(cell))));
        }
        let (mut boxes, mut doorways) = (Array::<Aabb>::new(), Array::<Transform3D>::new());
        for &(id, doorway) in &progress.stuck {
            let room = &progress.rooms[id.0];
            let whole = kit
                .template(room.template)
                .regions()
                .iter()
                .copied()
                .reduce(Region::merged)?;
            boxes.push(set.grid.box_around(whole.placed(room.cell, room.turns)));
            doorways.extend(doorway.map(|it| set.doorway(room, it).0));
        }
        Some(vdict! {
            "floor" => &floor,
            "boxes" => &boxes,
            "doorways" => &doorways,
            "cell_size" => set.grid.size,
            "message" => progress.message.as_str(),
        })
    }
}
