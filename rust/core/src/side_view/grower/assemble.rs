//! Joins the furnished rooms, and furnishes again those that the player cannot get through.

use rand::seq::SliceRandom;

use super::furnish::{Contents, Furnisher};
use super::growth::Room;
use crate::random::stream;
use crate::side_view::error::SideError;
use crate::side_view::geometry::{Grid, Point, Rect};
use crate::side_view::plan::{Method, Placement, Plan};
use crate::side_view::spawn::Spawn;
use crate::side_view::verify::Board;

/// How often the rooms at a blockage are furnished again before the templates are reported as the
/// cause.
const ROUNDS: u64 = 32;

/// A place that the player cannot get to.
struct Blockage {
    room: usize,
    /// The reached room that should lead into it, or `None` if it is its exit that is cut off.
    from: Option<usize>,
}

impl Furnisher<'_> {
    /// A plan in which every room and every exit can be reached.
    pub fn assemble(&self, rooms: &[Room], seed: i64) -> Result<Plan, SideError> {
        let exits = self.exits(rooms, seed);
        let furnish = |index: usize, round: u64| {
            let mut rng = stream(seed, "side room", round << 32 | index as u64);
            let template = self.templates.draw(&mut rng, rooms[index].openings)?;
            self.furnish(&mut rng, rooms[index], template, exits[index])
        };
        let contents = (0..rooms.len()).map(|index| furnish(index, 0));
        let mut contents = contents.collect::<Result<Vec<_>, _>>()?;
        let mut round = 0;
        loop {
            let plan = self.plan(rooms, &contents, seed);
            let blockages = self.blockages(rooms, &plan);
            let Some(first) = blockages.first() else {
                return Ok(plan);
            };
            round += 1;
            if round == ROUNDS {
                return Err(self.blame(first, rooms, &contents));
            }
            for index in blockages
                .iter()
                .flat_map(|b| b.from.into_iter().chain([b.room]))
            {
                contents[index] = furnish(index, round)?;
            }
        }
    }

    /// Whether each room has an exit.
    fn exits(&self, rooms: &[Room], seed: i64) -> Vec<bool> {
        let last = rooms.last().map(|room| room.iteration);
        let newest = rooms.iter().filter(|room| Some(room.iteration) == last);
        let newest = newest.count();
        let count = ((newest as f64 * self.grower.exit_share).round() as usize).max(1);
        let mut exits = vec![false; rooms.len()];
        exits[rooms.len() - count..].fill(true);
        let mut rng = stream(seed, "side exits", 0);
        exits[rooms.len() - newest..].shuffle(&mut rng);
        exits
    }

    fn plan(&self, rooms: &[Room], contents: &[Contents], seed: i64) -> Plan {
        let size = self.templates.size;
        let corner = |room: &Room| Point::new(room.cell.x * size.x, room.cell.y * size.y);
        let mut bounds = Rect::around(rooms.iter().map(corner));
        bounds.size = bounds.size + size - Point::ONE;
        let jump = self.grower.jump;
        let mut plan = Plan::new(Method::PlatformGrower, seed, jump, bounds, self.kit);
        for (index, (room, own)) in rooms.iter().zip(contents).enumerate() {
            let cell = corner(room);
            plan.pieces.push(Placement {
                scene: own.template,
                cell,
                iteration: room.iteration,
            });
            let placed = |rect: &Rect| rect.moved(cell);
            plan.platforms.extend(own.platforms.iter().map(placed));
            plan.ground.extend(own.walls.iter().map(placed));
            let spawns = own.spawns.iter().cloned();
            plan.spawns.extend(spawns.map(|s| s.placed(index, cell)));
        }
        plan
    }

    fn blockages(&self, rooms: &[Room], plan: &Plan) -> Vec<Blockage> {
        let board = Board::new(&self.arcs, &plan.terrain(self.kit), &plan.spawns);
        let of_kind = |kind| plan.spawns.iter().filter(move |spawn| spawn.kind == kind);
        let start = of_kind(Spawn::START).next().map(|start| start.cell);
        let reached = board.reached(start.unwrap_or_default());

        let mut numbers = Grid::new(Rect::around(rooms.iter().map(|room| room.cell)), None);
        for (index, room) in rooms.iter().enumerate() {
            numbers.set(room.cell, Some(index));
        }
        let size = self.templates.size;
        let mut entered = vec![false; rooms.len()];
        entered[0] = true;
        for stand in board.stands().filter(|&stand| reached.has(stand)) {
            let cell = Point::new(stand.x.div_euclid(size.x), stand.y.div_euclid(size.y));
            if let Some(room) = numbers.get(cell).flatten() {
                entered[room] = true;
            }
        }

        let mut blockages = Vec::new();
        for (room, own) in rooms.iter().enumerate().filter(|&(room, _)| !entered[room]) {
            let beside = own.openings.steps();
            let mut beside = beside.filter_map(|step| numbers.get(own.cell + step).flatten());
            if let from @ Some(_) = beside.find(|&other| entered[other]) {
                blockages.push(Blockage { room, from });
            }
        }
        let is_cut_off = |exit: &&Spawn| !reached.has(exit.cell);
        let cut_off = of_kind(Spawn::EXIT).filter(is_cut_off);
        let cut_off = cut_off
            .filter_map(|exit| exit.piece)
            .filter(|&r| entered[r]);
        blockages.extend(cut_off.map(|room| Blockage { room, from: None }));
        blockages
    }

    fn blame(&self, blockage: &Blockage, rooms: &[Room], contents: &[Contents]) -> SideError {
        let name = |room: usize| {
            let template = &self.kit.pieces[contents[room].template].name;
            format!("{template} at {}", rooms[room].cell)
        };
        SideError::Unfinishable(match blockage.from {
            Some(from) => format!(
                "no way leads from {} to {}",
                name(from),
                name(blockage.room)
            ),
            None => format!("no way leads to the exit of {}", name(blockage.room)),
        })
    }
}
