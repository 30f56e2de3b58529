//! Fills a plan with items.

use rand::Rng as _;
use rustc_hash::FxHashMap;

use super::Tileset;
use super::floors::LONGEST_FLIGHT;
use super::item::{End, Ends, Key, STRAIGHT};
use super::posts::MOST_STRETCH;
use crate::random::{Rng, stream};
use crate::room::geometry::{Placement, Presence};
use crate::room::{Orientation, Tile};
use crate::style::mesh::Mesh;
use crate::style::plan::{Ground, Plan, Square};
use crate::{Cell, Side};

/// How often a floor, a ceiling or a straight wall is not the plain one.
const MIXED_FLAT: f32 = 0.12;
const MIXED_WALL: f32 = 0.35;

/// The nodes of a piece, in the room's space.
#[derive(Clone, Copy, Debug)]
pub struct PlacedAnchor {
    pub piece: usize,
    pub placement: Placement,
    pub presence: Presence,
}

/// The cells of a room's GridMaps. Each doorway has a wall and a frame, of which the level keeps one.
#[derive(Clone, Debug, Default)]
pub struct Painting {
    pub layers: Vec<String>,
    pub tiles: Vec<Tile>,
    pub anchors: Vec<PlacedAnchor>,
}

struct Painter<'a> {
    set: &'a Tileset,
    plan: &'a Plan,
    rng: Rng,
    /// Chooses the one kind of pillar, railing, corner and stairs that the room has.
    kind: usize,
    /// The first height above the walls.
    top: i32,
    /// How many of the layers for walls are taken in each cell.
    taken: FxHashMap<Cell, usize>,
    painting: Painting,
}

impl Tileset {
    /// The seed only chooses among the pieces of each list.
    pub fn paint(&self, plan: &Plan, seed: u64) -> Painting {
        let mut rng = stream(seed.cast_signed(), "pieces", 0);
        let mut painter = Painter {
            kind: if rng.random() {
                0
            } else {
                usize::from(rng.random::<u16>())
            },
            top: plan.top() + self.abilities.wall_steps as i32,
            set: self,
            taken: FxHashMap::default(),
            painting: Painting::default(),
            plan,
            rng,
        };
        plan.squares().for_each(|square| painter.square(square));
        for flight in plan.flights() {
            // A longer flight begins with level floor.
            let length = flight.length.min(LONGEST_FLIGHT);
            let first = flight.first + flight.climbs.step() * (flight.length - length);
            painter.put(Key::Stairs(length), first, flight.climbs);
        }
        painter.painting
    }
}

/// The cell whose floor is painted.
fn bottom(square: Square) -> Cell {
    square.cell - Cell::UP * i32::from(square.ground == Ground::Pit)
}

/// The ends of something that runs along every edge for which `is_edge` holds.
fn ends(cell: Cell, side: Side, is_edge: impl Fn(Cell, Side) -> bool) -> Ends {
    [side.right().opposite(), side.right()].map(|along| {
        let next = cell + along.step();
        match () {
            () if is_edge(cell, along) => End::Inner,
            () if !is_edge(next, side) && is_edge(next + side.step(), along.opposite()) => {
                End::Outer
            }
            () => End::Straight,
        }
    })
}

impl Painter<'_> {
    fn square(&mut self, square: Square) {
        let cell = bottom(square);
        self.put(Key::Floor, cell, Side::North);
        self.put(
            Key::Ceiling,
            Cell {
                y: self.top - 1,
                ..cell
            },
            Side::North,
        );
        let tallest = self.set.abilities.wall_steps + MOST_STRETCH;
        let steps = ((self.top - cell.y) as u32).min(tallest);
        if square.ground == Ground::Pillar {
            self.put(Key::Pillar(steps), cell, Side::North);
        }
        for side in Side::ALL {
            match self.plan.square(cell + side.step()) {
                None => self.wall(square, side),
                Some(next) => self.edge(square, next, side),
            }
            let left = side.right().opposite().step();
            let is_inside =
                [side.step(), left, side.step() + left].map(|it| self.is_inside(cell + it));
            let is_straight = is_inside[0] != is_inside[1] && !is_inside[2];
            if is_inside != [true; 3] && !is_straight {
                self.put(Key::Corner(steps), cell, side);
            }
        }
    }

    fn is_inside(&self, cell: Cell) -> bool {
        self.plan.square(cell).is_some()
    }

    /// Every outer wall reaches from the ground to the top of the room, and has one whole wall on
    /// the floor.
    fn wall(&mut self, square: Square, side: Side) {
        let cell = square.cell;
        let ends = ends(cell, side, |cell, side| {
            self.is_inside(cell) && !self.is_inside(cell + side.step())
        });
        let whole = self.set.abilities.wall_steps as i32;
        for (low, high) in [
            (bottom(square).y.min(0), cell.y),
            (cell.y + whole, self.top),
        ] {
            for y in (low..high).step_by(whole as usize) {
                let steps = (high - y).min(whole) as u32;
                self.put(Key::Wall(steps, ends), Cell { y, ..cell }, side);
            }
        }
        let wall = Key::Wall(whole as u32, ends);
        match self
            .plan
            .doorways()
            .iter()
            .position(|&it| it == (cell, side))
        {
            Some(doorway) => {
                self.put_if(wall, cell, side, Presence::when_sealed(doorway));
                self.put_if(Key::Doorway(ends), cell, side, Presence::when_open(doorway));
            }
            None => self.put(wall, cell, side),
        }
    }

    fn edge(&mut self, square: Square, next: Square, side: Side) {
        for y in bottom(square).y..bottom(next).y {
            let is_low = |cell| self.plan.square(cell).map(|it| bottom(it).y <= y);
            let ends = ends(square.cell, side, |cell, side| {
                is_low(cell) == Some(true) && is_low(cell + side.step()) == Some(false)
            });
            self.put(Key::Riser(ends), Cell { y, ..square.cell }, side);
        }
        if self.has_railing(square.cell, side) {
            let ends = ends(square.cell, side, |cell, side| {
                self.plan
                    .square(cell)
                    .is_some_and(|it| it.cell.y == square.cell.y)
                    && self.has_railing(cell, side)
            });
            self.put(Key::Railing(ends), square.cell, side);
        } else if square.ground == Ground::Pit && matches!(next.ground, Ground::Stairs(_)) {
            // No railing follows a slope, so a wall stands between stairs and a pit.
            let whole = self.set.abilities.wall_steps;
            for y in (next.cell.y..self.top - whole as i32 + 1)
                .step_by(whole as usize)
                .take(2)
            {
                self.put(Key::Wall(whole, STRAIGHT), Cell { y, ..square.cell }, side);
            }
        }
    }

    fn has_railing(&self, cell: Cell, side: Side) -> bool {
        let pair = self
            .plan
            .square(cell)
            .zip(self.plan.square(cell + side.step()));
        pair.is_some_and(|(here, next)| {
            let is_ledge = next.cell.y < here.cell.y && self.plan.step(cell, side).is_none();
            matches!(here.ground, Ground::Floor | Ground::Pillar)
                && (next.ground == Ground::Pit || (is_ledge && self.set.abilities.has_railings))
        })
    }

    fn put(&mut self, key: Key, cell: Cell, side: Side) {
        self.put_if(key, cell, side, Presence::default());
    }

    /// Does nothing if the style has no such item.
    fn put_if(&mut self, key: Key, cell: Cell, side: Side, presence: Presence) {
        let Some(items) = self.set.by_key.get(&key) else {
            return;
        };
        let mut mixed = |chance: f32| match items.len() > 1 && self.rng.random::<f32>() < chance {
            true => self.rng.random_range(1..items.len() as u32) as usize,
            false => 0,
        };
        let item = items[match key {
            Key::Floor | Key::Ceiling => mixed(MIXED_FLAT),
            Key::Wall(..) | Key::Doorway(_) => mixed(MIXED_WALL),
            _ => self.kind % items.len(),
        }];
        let tile = Tile {
            layer: self.layer(key, cell),
            orientation: Orientation::default().turned(Side::North.turns_to(side)),
            cell,
            item,
        };
        self.painting.tiles.push(tile);
        let anchors = self.set.items[item].mesh.anchors.clone();
        let place = Placement::of_tile(tile, self.set.abilities.cell_size, [0.0; 3], 1.0);
        let placed = Mesh {
            anchors,
            ..Mesh::default()
        }
        .placed(&place)
        .anchors;
        self.painting
            .anchors
            .extend(placed.iter().map(|it| PlacedAnchor {
                piece: it.piece,
                placement: it.placement,
                presence,
            }));
    }

    fn layer(&mut self, key: Key, cell: Cell) -> usize {
        let name = match key {
            Key::Floor => "Floor".to_owned(),
            Key::Ceiling => "Ceiling".to_owned(),
            _ => match self
                .taken
                .entry(cell)
                .and_modify(|it| *it += 1)
                .or_insert(1)
            {
                1 => "Walls".to_owned(),
                number => format!("Walls{number}"),
            },
        };
        let layers = &mut self.painting.layers;
        layers.iter().position(|it| *it == name).unwrap_or_else(|| {
            layers.push(name);
            layers.len() - 1
        })
    }
}
