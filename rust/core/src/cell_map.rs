//! A value for every cell of an endless grid.

use rustc_hash::FxHashMap;

use crate::Cell;
use crate::region::Region;

const CHUNK_CELLS: usize = 8 * 4 * 8;

/// Stored in chunks of 8 x 4 x 8, so that neighbours share cache lines however large the level.
#[derive(Clone, Debug, Default)]
pub(crate) struct CellMap<T> {
    chunks: FxHashMap<u64, Box<[T; CHUNK_CELLS]>>,
}

fn address(Cell { x, y, z }: Cell) -> (u64, usize) {
    let part = |value: i32| u64::from(value.cast_unsigned() & 0x1f_ffff);
    let chunk = part(x >> 3) | part(y >> 2) << 21 | part(z >> 3) << 42;
    (chunk, ((x & 7) | (z & 7) << 3 | (y & 3) << 6) as usize)
}

impl<T: Copy + Default> CellMap<T> {
    pub fn get(&self, cell: Cell) -> T {
        let (chunk, index) = address(cell);
        self.chunks
            .get(&chunk)
            .map_or_else(T::default, |values| values[index])
    }

    /// Changes every value in a region.
    pub fn update(&mut self, region: Region, mut change: impl FnMut(&mut T)) {
        let Region { min, max } = region;
        let chunk_of = |cell: Cell| Cell::new(cell.x >> 3, cell.y >> 2, cell.z >> 3);
        for chunk in Region::between(chunk_of(min), chunk_of(max)).cells() {
            let low = Cell::new(chunk.x << 3, chunk.y << 2, chunk.z << 3);
            let values = self.chunk(address(low).0);
            let part = region.clipped(Region::between(low, low + Cell::new(7, 3, 7)));
            part.cells()
                .for_each(|cell| change(&mut values[address(cell).1]));
        }
    }

    fn chunk(&mut self, chunk: u64) -> &mut [T; CHUNK_CELLS] {
        let empty = || Box::new([T::default(); CHUNK_CELLS]);
        self.chunks.entry(chunk).or_insert_with(empty)
    }

    pub fn at(&mut self, cell: Cell) -> &mut T {
        let (chunk, index) = address(cell);
        &mut self.chunk(chunk)[index]
    }
}
