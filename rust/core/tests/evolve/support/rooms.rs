//! Rooms drawn in text, north up.
//!
//! `.` is floor, and a digit is floor at that height. `^ > v <` are stairs that climb that way.
//! `E` is the entrance, `X` an exit, `#` a block and `-` nothing. Walls run round the floor.

use undercroft::evolve::{Intent, Pattern, Profile};
use undercroft::space::{Item, ItemRole, MarkerSpec, Orientation, RoomSpec, Template, Tile};
use undercroft::{Cell, Side};

/// The three rooms of the experiments in Wang's thesis, with their profiles.
pub fn thesis_rooms() -> [(Template, Profile); 3] {
    use Pattern::{Block, Guard, Patrol};
    let treasure = "44444 44444 44444 --^-- --^-- --^-- --^-- -.E.-";
    let narrow = "----X---- .....--4X .....--44 ...-.--44 X..-.--^^ ----.--^^ --...>>22 --...>>22 \
                  --E------";
    let trunk = "----... ----... ....... ..X.... ----... ----... ----... ----... ----.E.";
    [
        (room("treasure", treasure), profile(&[(Guard, 1.0)], 2, 5)),
        (
            room("narrow", narrow),
            profile(&[(Block, 1.0), (Patrol, 0.75)], 4, 5),
        ),
        (
            room("trunk", trunk),
            profile(&[(Block, 1.0), (Patrol, 0.5), (Guard, -1.0)], 3, 5),
        ),
    ]
}

pub fn profile(weights: &[(Pattern, f64)], min: i32, max: i32) -> Profile {
    let mut profile = Profile::default();
    for &(pattern, weight) in weights {
        profile.set_weight(pattern, weight);
    }
    (profile.min_objects, profile.max_objects) = (min, max);
    profile
}

pub fn intent(profile: &Profile) -> Intent {
    Intent::new(Some(profile.clone()), Vec::new())
}

pub fn room(name: &str, plan: &str) -> Template {
    Template::new(spec(name, plan)).unwrap()
}

struct Plan(Vec<Vec<char>>);

impl Plan {
    fn at(&self, cell: Cell) -> Option<char> {
        let row = self.0.get(usize::try_from(cell.z).ok()?)?;
        row.get(usize::try_from(cell.x).ok()?).copied()
    }

    fn is_void(&self, cell: Cell) -> bool {
        matches!(self.at(cell), None | Some('-'))
    }

    fn climb(&self, cell: Cell) -> Option<Side> {
        self.at(cell)
            .and_then(|sign| "^<v>".find(sign))
            .map(|side| Side::ALL[side])
    }

    fn height(&self, cell: Cell) -> i32 {
        let digit = |cell| self.at(cell).and_then(|sign| sign.to_digit(10));
        if let Some(side) = self.climb(cell) {
            let foot = cell - side.step();
            return self.height(foot) + i32::from(self.climb(foot).is_some());
        }
        let beside = Side::ALL.iter().find_map(|side| digit(cell + side.step()));
        let is_door = matches!(self.at(cell), Some('E' | 'X'));
        digit(cell)
            .or(beside.filter(|_| is_door))
            .unwrap_or(0)
            .cast_signed()
    }
}

/// Rows are separated by white space.
pub fn spec(name: &str, plan: &str) -> RoomSpec {
    let plan = Plan(
        plan.split_whitespace()
            .map(|row| row.chars().collect())
            .collect(),
    );
    let mut spec = RoomSpec::new(name);
    spec.layers = ["Floor", "North", "West", "South", "East"]
        .map(String::from)
        .into();
    for role in [
        ItemRole::Floor,
        ItemRole::Stairs,
        ItemRole::Wall,
        ItemRole::Block,
    ] {
        let (name, side) = (format!("{role:?}"), Side::North);
        spec.items.push(Item { name, role, side });
    }
    for (z, row) in (0..).zip(&plan.0) {
        for (x, &sign) in (0..).zip(row).filter(|&(_, &sign)| sign != '-') {
            let flat = Cell::new(x, 0, z);
            let cell = Cell::new(x, plan.height(flat), z);
            let mut paint = |layer, item, side: Side| {
                let orientation = Orientation::default().turned(Side::North.turns_to(side));
                spec.tiles.push(Tile {
                    layer,
                    cell,
                    item,
                    orientation,
                });
            };
            match plan.climb(flat) {
                Some(side) => paint(0, 1, side),
                None => paint(0, if sign == '#' { 3 } else { 0 }, Side::North),
            }
            let outward = Side::ALL
                .into_iter()
                .filter(|side| plan.is_void(flat + side.step()));
            outward
                .clone()
                .for_each(|side| paint(1 + side as usize, 2, side));
            if matches!(sign, 'E' | 'X') {
                let way_out = outward.min_by_key(|side| {
                    (
                        plan.is_void(flat - side.step()),
                        plan.at(flat + side.step()).is_some(),
                    )
                });
                spec.markers.push(MarkerSpec {
                    name: format!("Door{}", spec.markers.len()),
                    cell,
                    side: way_out.unwrap(),
                    is_entrance: sign == 'E',
                    kind: String::new(),
                    size: [1; 3],
                    seal_item: String::new(),
                });
            }
        }
    }
    spec
}

/// A hall with a block in every fifth cell of every fifth row, entered in the south and left in
/// the north.
pub fn hall(width: usize, depth: usize) -> Template {
    let sign = |x: usize, z: usize| match (x == width / 2, z) {
        (true, 0) => 'X',
        (true, _) if z == depth - 1 => 'E',
        _ if x % 5 == 1 && z % 5 == 2 => '#',
        _ => '.',
    };
    let row = |z| (0..width).map(|x| sign(x, z)).collect::<String>();
    room("hall", &(0..depth).map(row).collect::<Vec<_>>().join(" "))
}
