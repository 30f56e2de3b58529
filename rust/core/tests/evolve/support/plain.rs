//! Distances and the rule for treasures, worked out in the plainest way.

use std::collections::{BTreeMap, VecDeque};

use undercroft::Cell;
use undercroft::evolve::{Kind, Profile, Spawn};
use undercroft::space::Template;

pub type Layout = Vec<(Cell, Kind)>;

pub fn layout(spawns: &[Spawn]) -> Layout {
    let object = |spawn: &Spawn| Some((spawn.cell, Kind::named(&spawn.kind)?));
    spawns.iter().filter_map(object).collect()
}

pub fn cells_of(layout: &[(Cell, Kind)], kind: Kind) -> Vec<Cell> {
    let of_kind = layout.iter().filter(|object| object.1 == kind);
    of_kind.map(|object| object.0).collect()
}

pub fn neighbours(room: &Template, cell: Cell) -> Vec<Cell> {
    let floor = room.floor();
    let numbers = floor.neighbours(floor.number(cell).unwrap());
    numbers
        .into_iter()
        .flatten()
        .map(|number| floor.cells()[number])
        .collect()
}

/// The steps from `start` to each cell that can be reached without entering `solid`.
pub fn walks(room: &Template, start: Cell, solid: &[Cell]) -> BTreeMap<Cell, u32> {
    let mut steps = BTreeMap::new();
    let mut queue = VecDeque::from([(start, 0)]);
    while let Some((cell, count)) = queue.pop_front() {
        if !solid.contains(&cell) && !steps.contains_key(&cell) {
            steps.insert(cell, count);
            queue.extend(
                neighbours(room, cell)
                    .into_iter()
                    .map(|next| (next, count + 1)),
            );
        }
    }
    steps
}

pub fn straight(a: Cell, b: Cell) -> f64 {
    let squares = <[i32; 3]>::from(a - b).map(|length| f64::from(length).powi(2));
    squares.iter().sum::<f64>().sqrt()
}

pub fn distance(room: &Template, profile: &Profile, a: Cell, b: Cell) -> f64 {
    if profile.walking_distance {
        walks(room, a, &[])[&b].into()
    } else {
        straight(a, b)
    }
}

pub fn keeps_limits(profile: &Profile, layout: &[(Cell, Kind)]) -> bool {
    (profile.min_objects..=profile.max_objects).contains(&(layout.len() as i32))
        && Kind::ALL.iter().all(|&kind| {
            let (min, max) = profile.limits(kind);
            (min..=max.unwrap_or(i32::MAX)).contains(&(cells_of(layout, kind).len() as i32))
        })
}

/// Whether the player can walk to every other cell, and up to every treasure.
pub fn is_open(room: &Template, layout: &[(Cell, Kind)]) -> bool {
    let treasures = cells_of(layout, Kind::Treasure);
    let reached = walks(room, room.doorways()[0].cell, &treasures);
    let is_beside = |&cell: &Cell| {
        neighbours(room, cell)
            .iter()
            .any(|c| reached.contains_key(c))
    };
    reached.len() + treasures.len() == room.floor().cells().len() && treasures.iter().all(is_beside)
}
