//! The space that a room takes up, its inner air included.

use crate::Cell;
use crate::region::Region;

/// Boxes that cover each column of `cells` from its lowest cell to the room's top.
///
/// Columns that the room surrounds, such as a pit, are its own too. Columns that it leaves open,
/// such as the crook of an L, are free for other rooms.
pub(crate) fn regions(cells: &[Cell]) -> Vec<Region> {
    let Some(bounds) = Region::around(cells.iter().copied()) else {
        return Vec::new();
    };
    // One spare column on every side lets the flood pass all around the room.
    let origin = bounds.min - Cell::new(1, 0, 1);
    let (width, depth) = (bounds.size().x + 2, bounds.size().z + 2);
    let column = |x: i32, z: i32| (z * width + x) as usize;
    let mut lowest: Vec<Option<i32>> = vec![None; column(0, depth)];
    for &cell in cells {
        let low = &mut lowest[column(cell.x - origin.x, cell.z - origin.z)];
        *low = Some(low.map_or(cell.y, |y| y.min(cell.y)));
    }

    let mut outside = vec![false; lowest.len()];
    let mut pending = vec![(0, 0)];
    while let Some((x, z)) = pending.pop() {
        let within = (0..width).contains(&x) && (0..depth).contains(&z);
        if within && lowest[column(x, z)].is_none() && !outside[column(x, z)] {
            outside[column(x, z)] = true;
            pending.extend([(x - 1, z), (x + 1, z), (x, z - 1), (x, z + 1)]);
        }
    }
    for (low, outside) in lowest.iter_mut().zip(outside) {
        *low = low.or((!outside).then_some(bounds.min.y));
    }

    let mut regions = Vec::new();
    for (z, x) in (0..depth).flat_map(|z| (0..width).map(move |x| (z, x))) {
        let Some(y) = lowest[column(x, z)] else {
            continue;
        };
        // The spare columns end both runs.
        let wide = (x..width)
            .take_while(|&x| lowest[column(x, z)] == Some(y))
            .count() as i32;
        let row = |z| column(x, z)..column(x + wide, z);
        let matches = |&z: &i32| lowest[row(z)].iter().all(|&low| low == Some(y));
        let deep = (z..depth).take_while(matches).count() as i32;
        (z..z + deep).for_each(|z| lowest[row(z)].fill(None));
        let min = Cell::new(origin.x + x, y, origin.z + z);
        let max = Cell::new(min.x + wide - 1, bounds.max.y, min.z + deep - 1);
        regions.push(Region { min, max });
    }
    regions
}

#[cfg(test)]
mod tests {
    use super::*;

    fn square(side: i32) -> impl Iterator<Item = Cell> {
        Region::between(Cell::default(), Cell::new(side - 1, 0, side - 1)).cells()
    }

    fn covers(cells: &[Cell], cell: [i32; 3]) -> bool {
        regions(cells)
            .iter()
            .any(|region| region.contains(cell.into()))
    }

    #[test]
    fn the_crook_of_an_l_is_free_and_inner_air_is_not() {
        let mut cells: Vec<_> = square(4).filter(|cell| cell.x < 2 || cell.z < 2).collect();
        cells.push(Cell::new(0, 2, 0));
        assert!(!covers(&cells, [3, 0, 3]));
        assert!(covers(&cells, [3, 2, 0]));
        assert_eq!(regions(&cells).len(), 2);
    }

    #[test]
    fn a_pit_belongs_to_the_room_around_it() {
        let cells: Vec<_> = square(3)
            .filter(|&cell| cell != Cell::new(1, 0, 1))
            .collect();
        assert!(covers(&cells, [1, 0, 1]));
    }
}
