//! Levels of both side-view generators.

#[expect(dead_code, reason = "the crate's own tests use the rest")]
#[path = "../../src/side_view/fixtures.rs"]
mod fixtures;

use undercroft::side_view::*;

use crate::{line, seeds};

pub fn levels() -> Vec<String> {
    let (rooms, chunks) = (fixtures::rooms(), fixtures::chunks());
    let (rooms, chunks) = (fixtures::kit(rooms), fixtures::kit(chunks));
    let mut lines = Vec::new();
    for seed in seeds(40) {
        let grown = Grower::default().generate(&rooms, seed);
        let extended = Extender::default().generate(&chunks, seed);
        for (title, level) in [("grower", grown), ("extender", extended)] {
            let level = level.unwrap();
            let mut tiles = Vec::new();
            level.paint(|it| tiles.push((it.cell.x, it.cell.y, it.tile)));
            lines.push(line(title, seed, (level.plan().to_json(), tiles)));
        }
    }
    lines
}
