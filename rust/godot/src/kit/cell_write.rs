//! One change to one cell of a level's GridMaps.

use godot::classes::GridMap;
use godot::prelude::*;
use rustc_hash::FxHashSet;

/// The arguments of one `set_cell_item`, and the GridMap that it is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct CellWrite {
    /// The index of the GridMap. An index past the level's layers means an extra copy of a layer.
    pub layer: usize,
    pub cell: Vector3i,
    pub item: i32,
    pub orientation: u8,
}

impl CellWrite {
    /// `first` is the level's cell that is the GridMap's cell (0, 0, 0).
    pub fn apply(&self, map: &mut Gd<GridMap>, first: Vector3i) {
        let call = map.set_cell_item_ex(self.cell - first, self.item);
        call.orientation(self.orientation.into()).done();
    }

    pub fn erased(self) -> Self {
        let item = GridMap::INVALID_CELL_ITEM;
        Self { item, ..self }
    }

    /// What turns one set of cells into another. The game may have changed those that both have.
    pub fn changes(before: &[Self], after: &[Self]) -> Vec<Self> {
        let [was, is] = [before, after].map(|it| it.iter().collect::<FxHashSet<_>>());
        let gone = before.iter().filter(|write| !is.contains(write));
        let added = after.iter().filter(|write| !was.contains(write));
        gone.map(|it| it.erased()).chain(added.copied()).collect()
    }
}
