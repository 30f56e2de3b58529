//! Warning of the GridMaps that lose their baked light, since a level changes one of their cells.

use super::piece::Piece;
use super::scene::RoomScene;
use super::shared::Overhang;
use crate::room::spec::RoomSpec;

pub(super) fn warnings(
    spec: &RoomSpec,
    scene: &RoomScene,
    pieces: &[Piece],
    overhangs: &[Overhang],
) -> Vec<String> {
    let of_layer = |&layer: &usize| {
        let is_own = |piece: &&Piece| piece.tile().is_some_and(|tile| tile.layer == layer);
        let at_doorways = pieces
            .iter()
            .filter(|piece| piece.presence != scene.layers[layer].presence);
        let shared = overhangs.iter().map(|it| &pieces[it.piece]);
        let changed = at_doorways.chain(shared).find(is_own)?;
        Some(format!(
            "{} is removed at some doorways or beside some rooms, and its whole GridMap then loses \
             its lightmap. Paint such pieces in a GridMap of their own that is not baked",
            changed.name(spec, scene)
        ))
    };
    scene.baked_layers.iter().filter_map(of_layer).collect()
}
