//! Fills one room: its template, platforms, collectibles, traps and enemies.

use rand::Rng as _;

use super::growth::Room;
use super::populate::FreeSpace;
use super::settings::Grower;
use super::templates::Templates;
use crate::random::Rng;
use crate::side_view::error::SideError;
use crate::side_view::geometry::{Grid, Point, Rect};
use crate::side_view::kit::Kit;
use crate::side_view::openings::Openings;
use crate::side_view::platforms::bridge;
use crate::side_view::spawn::Spawn;
use crate::side_view::tiles::Matter;
use crate::side_view::verify::{Arcs, Board};

/// How often a room's platforms and traps are chosen before a route counts as impossible.
const TRIES: usize = 32;
/// Every this many failed tries, the widest gap is left out: a low ceiling may be in its way.
const TRIES_PER_GAP: usize = 6;
/// Nothing harmful stands this near the start.
const SAFE_DISTANCE: i32 = 3;

/// What all the rooms of a level are made with.
pub(super) struct Furnisher<'a> {
    pub grower: &'a Grower,
    pub kit: &'a Kit,
    pub arcs: Arcs,
    pub templates: Templates,
}

/// What a room adds to its template, in the template's cells.
pub(super) struct Contents {
    pub template: usize,
    pub platforms: Vec<Rect>,
    pub walls: Vec<Rect>,
    pub spawns: Vec<Spawn>,
}

impl Furnisher<'_> {
    /// Contents in which every route of the template can be jumped both ways.
    pub fn furnish(
        &self,
        rng: &mut Rng,
        room: Room,
        template: usize,
        has_exit: bool,
    ) -> Result<Contents, SideError> {
        let routes = &self.templates.all[template].routes;
        let mut draws = 0;
        loop {
            let (contents, terrain) = self.draw(rng, room, template, has_exit, draws);
            let board = Board::new(&self.arcs, &terrain, &contents.spawns);
            // Walling up a lone room may bury a route that led out of it.
            let checked = routes
                .iter()
                .enumerate()
                .filter(|_| contents.walls.is_empty());
            let mut ways = checked.flat_map(|(index, &[a, b])| [(index, a, b), (index, b, a)]);
            let Some((route, from, to)) = ways.find(|&(_, a, b)| !board.connects(a, b)) else {
                return Ok(contents);
            };
            draws += 1;
            if draws == TRIES {
                let piece = &self.kit.pieces[template];
                return Err(SideError::Unjumpable {
                    piece: piece.name.clone(),
                    route: piece.routes[route].name.clone(),
                    from,
                    to,
                });
            }
        }
    }

    fn draw(
        &self,
        rng: &mut Rng,
        room: Room,
        index: usize,
        has_exit: bool,
        failed: usize,
    ) -> (Contents, Grid<Matter>) {
        let Self { grower, kit, .. } = *self;
        let (piece, template) = (&kit.pieces[index], &self.templates.all[index]);
        let mut terrain = kit.shapes[index].matter.clone();
        let is_fixed = |spawn: &&Spawn| ![Spawn::START, Spawn::EXIT].contains(&spawn.kind.as_str());
        let mut contents = Contents {
            template: index,
            platforms: Vec::new(),
            walls: Vec::new(),
            spawns: piece.spawns.iter().filter(is_fixed).cloned().collect(),
        };
        if room.openings == Openings::NONE && template.openings != Openings::NONE {
            contents.wall_up(&mut terrain);
        }
        let row = |sequence| grower.difficulty(sequence, room.iteration);
        let gaps = &row(&grower.platform_difficulty).gaps;
        let gaps = &gaps[..gaps.len().saturating_sub(failed / TRIES_PER_GAP)];
        for (route, &ends) in piece.routes.iter().zip(&template.routes) {
            for platform in bridge(rng, ends, gaps, &grower.jump) {
                let carries = rng.random::<f64>() < route.collectible_chance;
                contents.add_platform(&mut terrain, platform, carries);
            }
        }

        let mut taken: Vec<_> = contents.spawns.iter().map(Spawn::rect).collect();
        let ends = template.routes.iter().flatten();
        let ends = ends.map(|&end| Rect::standing(end, grower.jump.body));
        let doors = [
            (
                room.iteration == 0,
                Spawn::START,
                template.start,
                SAFE_DISTANCE,
            ),
            (has_exit, Spawn::EXIT, template.exit, 1),
        ];
        for (_, kind, cell, margin) in doors.into_iter().filter(|door| door.0) {
            let spawn = Spawn::new(kind, cell).sized(grower.jump.body);
            taken.push(spawn.rect().grown(margin));
            contents.spawns.push(spawn);
        }
        taken.extend(ends);
        let mut free_space = FreeSpace {
            terrain: &terrain,
            taken,
        };
        let traps = row(&grower.trap_difficulty).traps;
        let enemies = row(&grower.enemy_difficulty).enemies;
        for (what, [low, high]) in [
            ((Spawn::TRAP, grower.trap_size), traps),
            ((Spawn::ENEMY, grower.enemy_size), enemies),
        ] {
            let count = rng.random_range(low..=high);
            let placed = free_space.place(rng, &piece.areas, what, count);
            contents.spawns.extend(placed);
        }
        (contents, terrain)
    }
}

impl Contents {
    fn wall_up(&mut self, terrain: &mut Grid<Matter>) {
        let rect = terrain.rect;
        for cell in rect.cells().filter(|&cell| rect.has_on_rim(cell)) {
            if terrain.get(cell) != Some(Matter::Solid) {
                terrain.set(cell, Matter::Solid);
                self.walls.push(Rect::standing(cell, Point::ONE));
            }
        }
    }

    fn add_platform(&mut self, terrain: &mut Grid<Matter>, platform: Rect, carries: bool) {
        let platform = platform.overlap(terrain.rect);
        let laid = platform.cells();
        let laid = laid.filter(|&cell| terrain.fill(cell, Matter::Empty, Matter::OneWay));
        if laid.count() == 0 {
            return;
        }
        self.platforms.push(platform);
        let cell = platform.cell.moved(platform.size.x / 2, -2);
        let is_free = self.spawns.iter().all(|other| other.cell != cell);
        if carries && is_free && terrain.get(cell) == Some(Matter::Empty) {
            self.spawns.push(Spawn::new(Spawn::COLLECTIBLE, cell));
        }
    }
}
