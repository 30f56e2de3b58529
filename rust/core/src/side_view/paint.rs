//! Turns a plan into tiles, and joins up their terrains.
//!
//! Godot's own terrain painter draws from the global random numbers, so it would not repeat a level.

use rustc_hash::FxHashMap;

use super::geometry::{Grid, Point, Rect};
use super::kit::Kit;
use super::piece::Painted;
use super::plan::{Method, Plan};
use super::tiles::{Matter, Tile};
use crate::random::{roulette, stream};

/// The neighbours in the order of [`Tile::joins`].
const AROUND: [(i32, i32); 8] = [
    (1, 0),
    (1, 1),
    (0, 1),
    (-1, 1),
    (-1, 0),
    (-1, -1),
    (0, -1),
    (1, -1),
];
const BLANK: u32 = u32::MAX;
/// Beyond the level's rooms. Terrain runs on into it, so that no edge is drawn there.
const BEYOND: u32 = u32::MAX - 1;

pub(super) fn paint(kit: &Kit, plan: &Plan, mut visit: impl FnMut(Painted)) {
    let rooms = plan.method == Method::PlatformGrower;
    let rects = plan.pieces.iter().map(|placement| {
        let own = kit.shapes[placement.scene].matter.rect;
        own.moved(placement.cell)
    });
    let regions: Vec<_> = if rooms {
        rects.collect()
    } else {
        vec![plan.bounds]
    };
    let terrain = plan.terrain(kit);
    for layer in 0..kit.layers.len() {
        let mut canvas = Canvas {
            tiles: &kit.layers[layer].tiles,
            cells: Grid::new(plan.bounds, BEYOND),
            fitting: FxHashMap::default(),
        };
        for &region in &regions {
            canvas
                .cells
                .paste(&Grid::new(region, BLANK), Point::default());
        }
        let added = canvas.lay(kit, plan, layer, &terrain);
        // Inside a room, the designer's choice of tiles stands.
        let mut loose = Grid::new(plan.bounds, !rooms);
        for cell in added.iter().flat_map(|rect| rect.grown(1).cells()) {
            loose.set(cell, true);
        }
        for &region in &regions {
            for cell in region.cells() {
                let Some(mut tile) = canvas.cells.get(cell).filter(|&tile| tile < BEYOND) else {
                    continue;
                };
                if region.has_on_rim(cell) || loose.get(cell) == Some(true) {
                    tile = canvas.joined(cell, tile, plan.seed());
                }
                visit(Painted { layer, tile, cell });
            }
        }
    }
}

struct Canvas<'a> {
    tiles: &'a [Tile],
    cells: Grid<u32>,
    /// The tiles that best suit a terrain, a matter and a set of neighbours.
    fitting: FxHashMap<(u32, u8, u8), Vec<u32>>,
}

impl Canvas<'_> {
    /// Lays this layer's tiles as they were painted, and returns where it laid generated ones.
    fn lay(&mut self, kit: &Kit, plan: &Plan, layer: usize, terrain: &Grid<Matter>) -> Vec<Rect> {
        for placement in &plan.pieces {
            let painted = &kit.pieces[placement.scene].tiles;
            for own in painted.iter().filter(|own| own.layer == layer) {
                self.put(own.cell + placement.cell, own.tile);
            }
            let roots = kit.shapes[placement.scene]
                .roots
                .iter()
                .map(|&r| painted[r]);
            for root in roots.filter(|root| root.layer == layer) {
                for cell in plan.below(root.cell + placement.cell) {
                    self.put(cell, root.tile);
                }
            }
        }
        let generated = [
            (kit.ground_tile(), &plan.ground, Matter::Solid),
            (kit.platform_tile(), &plan.platforms, Matter::OneWay),
        ];
        let mut added = Vec::new();
        for (tile, rects, matter) in generated {
            let Some((_, tile)) = tile.ok().filter(|&(own, _)| own == layer) else {
                continue;
            };
            for cell in rects.iter().flat_map(|rect| rect.cells()) {
                if terrain.get(cell) == Some(matter) && self.matter(cell) != matter {
                    self.cells.set(cell, tile);
                }
            }
            added.extend(rects);
        }
        added
    }

    fn matter(&self, cell: Point) -> Matter {
        let tile = self
            .cells
            .get(cell)
            .and_then(|t| self.tiles.get(t as usize));
        tile.map_or(Matter::Empty, |tile| tile.matter)
    }

    /// The first tile in a cell stays, unless it is mere decoration and this one is not.
    fn put(&mut self, cell: Point, tile: u32) {
        if !self.cells.fill(cell, BLANK, tile)
            && self.matter(cell) == Matter::Empty
            && self.tiles[tile as usize].matter != Matter::Empty
        {
            self.cells.set(cell, tile);
        }
    }

    /// The tile of the same terrain and matter that suits the cell's neighbours.
    fn joined(&mut self, cell: Point, tile: u32, seed: i64) -> u32 {
        let tiles = self.tiles;
        let own = &tiles[tile as usize];
        let Some(terrain) = own.terrain.filter(|_| own.reach.is_empty()) else {
            return tile;
        };
        let same = AROUND.map(|(x, y)| match self.cells.get(cell.moved(x, y)) {
            Some(BLANK) => false,
            Some(BEYOND) | None => own.matter != Matter::OneWay,
            Some(other) => tiles[other as usize].terrain == own.terrain,
        });
        // A corner joins only if both sides next to it do.
        let joins = |i: usize| same[i] && (i.is_multiple_of(2) || same[i - 1] && same[(i + 1) % 8]);
        let wanted = (0..8).fold(0, |bits, i| bits | u8::from(joins(i)) << i);
        let key = (terrain, own.matter as u8, wanted);
        let fitting = self.fitting.entry(key).or_insert_with(|| {
            let misfit = |tile: &Tile| {
                let wrong = (tile.joins ^ wanted) & tile.compared;
                4 * (wrong & 0x55).count_ones() + (wrong & 0xaa).count_ones()
            };
            let is_kin = |(_, t): &(u32, &Tile)| {
                (t.terrain, t.matter) == (own.terrain, own.matter) && t.reach.is_empty()
            };
            let kin = (0..).zip(tiles).filter(is_kin);
            let least = kin.clone().map(|(_, tile)| misfit(tile)).min();
            let best = kin.filter(|(_, tile)| Some(misfit(tile)) == least);
            best.map(|(index, _)| index).collect()
        });
        if fitting.contains(&tile) {
            return tile;
        }
        let place = u64::from(cell.x.cast_unsigned()) << 32 | u64::from(cell.y.cast_unsigned());
        let weights = fitting.iter().map(|&t| tiles[t as usize].probability);
        fitting[roulette(&mut stream(seed, "tile", place), weights).unwrap_or(0)]
    }
}
