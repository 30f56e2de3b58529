//! A saved side-view level gives an error, or a level that can be painted and saved again.
#![no_main]

use std::sync::{Arc, LazyLock};

use undercroft::side_view::{Kit, Layer, Level, Matter, Painted, Piece, Plan, Point, Role, Tile};

/// One flat chunk, "flat", and one flat room, "room", as `seeds/side_level` has them.
static KIT: LazyLock<Arc<Kit>> = LazyLock::new(|| {
    let tiles = [Matter::Solid, Matter::OneWay].map(|matter| {
        let mut tile = Tile::default();
        (tile.matter, tile.terrain) = (matter, Some(0));
        tile
    });
    let chunk = Role::Chunk {
        precise: false,
        extend_down: true,
    };
    let room = Role::Room {
        openings: undercroft::side_view::Openings::ALL,
        size: Point::new(8, 8),
    };
    let pieces = [("flat", chunk), ("room", room)].map(|(name, role)| {
        let mut piece = Piece::new(name.to_owned(), role);
        let floor = (0..8).map(|x| Point::new(x, 7));
        piece.tiles = floor
            .map(|cell| Painted {
                layer: 0,
                tile: 0,
                cell,
            })
            .collect();
        piece
    });
    let layer = Layer::new("Terrain".to_owned(), tiles.into());
    Arc::new(Kit::new(vec![layer], pieces.into()).unwrap())
});

libfuzzer_sys::fuzz_target!(|text: &str| {
    let load = |text: &str| Plan::from_json(text).and_then(|plan| Level::load(&KIT, plan));
    if let Ok(level) = load(text) {
        level.paint(|tile| assert!(level.plan().bounds.contains(tile.cell)));
        assert!(
            level
                .exits()
                .all(|exit| level.route(level.start(), exit).is_some())
        );
        assert_eq!(
            load(&level.plan().to_json()).unwrap().plan().hash(),
            level.plan().hash()
        );
    }
});
