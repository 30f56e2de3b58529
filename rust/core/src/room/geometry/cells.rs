//! From the places where the agent can stand to the cells that spawns are put in.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::unionfind::UnionFind;

use super::bounds::{Y, distance_squared};
use super::field::{Field, SLACK, SampleId};
use super::reach::{AgentReach, WhenUnsure};
use crate::room::cover::Cover;
use crate::room::doorway::Doorway;
use crate::room::floor::{Floor, Spot};
use crate::{Cell, Side};

/// Ground that climbs by more than this for each metre is stairs.
const STAIRS: f32 = 0.2;
/// A spawn keeps away from ground that is this much higher than its own, if it can.
const BUMP: f32 = 0.12;
/// A sample next to ground that is this much lower may lie just past the edge of its step.
const BRINK: f32 = 0.35;
/// The most cells of one island that are tried when it is joined to the rest.
const MOST_TRIED: usize = 64;

/// The ground of one cell that can be walked without leaving it.
struct CellGround {
    cell: Cell,
    /// Where a spawn stands.
    spot: SampleId,
    is_roomy: bool,
    steps: [Option<usize>; 4],
}

struct Cells<'a> {
    field: &'a Field,
    patches: Vec<CellGround>,
    /// The patch that each sample is part of.
    owners: Vec<Option<u32>>,
    /// The patch that stands for each cell.
    chosen: BTreeMap<Cell, usize>,
}

/// A room's floor, and for each doorway the numbers of the cells that its seal fills. `is_home`
/// marks the samples that the agent can reach and come back from. Spawns use only those that are
/// also `is_main`, so that no spawn is left behind on a ledge.
pub(super) fn floor(
    reach: &AgentReach,
    [is_home, is_main]: [&[bool]; 2],
    doorways: &[Doorway],
    cover: Cover,
) -> (Floor, Vec<Vec<usize>>) {
    let field = reach.field;
    let mut cells = Cells {
        field,
        patches: Vec::new(),
        owners: vec![None; is_home.len()],
        chosen: BTreeMap::new(),
    };
    for id in field
        .ids()
        .filter(|&id| is_home[id as usize] && field.at(id).air == 0)
    {
        if cells.owners[id as usize].is_none() {
            cells.add_patch(id);
        }
    }
    cells.choose(doorways, is_home);
    cells.link();

    let patch_at = |cell: &Cell| &cells.patches[cells.chosen[cell]];
    let floor = Floor::flood(doorways[0].cell, cover, |cell| {
        let patch = patch_at(&cell);
        let steps = patch.steps.map(|to| Some(cells.patches[to?].cell));
        let mut spot = cells.spot(patch);
        spot.is_roomy &= is_main[patch.spot as usize];
        (spot, steps)
    });
    let filled_by = |doorway: usize| {
        let others = field
            .entries
            .iter()
            .enumerate()
            .filter(|&(other, _)| other != doorway);
        let starts: Vec<SampleId> = others.flat_map(|(_, entries)| entries).copied().collect();
        let is_reached = reach.from(&starts, WhenUnsure::Blocks, 1 << doorway);
        let is_filled = |&number: &usize| {
            let spot = patch_at(&floor.cells()[number]).spot;
            !is_reached[spot as usize] || field.at(spot).crowded >> doorway & 1 == 1
        };
        (0..floor.cells().len())
            .filter(|_| doorways.len() > 1)
            .filter(is_filled)
            .collect()
    };
    let fills = (0..doorways.len()).map(filled_by).collect();
    (floor, fills)
}

impl Cells<'_> {
    fn cell_of(&self, id: SampleId) -> Cell {
        let sample = self.field.at(id);
        self.field.lattice().cell_of(sample.column, sample.height)
    }

    /// The square of the steps from a sample to the middle of its cell.
    fn off_centre(&self, id: SampleId) -> i32 {
        let ([x, z], middle) = (
            self.field.at(id).column,
            self.field.lattice().middle_of(self.cell_of(id)),
        );
        (x - middle[0]).pow(2) + (z - middle[1]).pow(2)
    }

    fn add_patch(&mut self, first: SampleId) {
        let (field, number, cell) = (self.field, self.patches.len() as u32, self.cell_of(first));
        self.owners[first as usize] = Some(number);
        let (mut members, mut next) = (vec![first], 0);
        while let Some(&from) = members.get(next) {
            next += 1;
            for to in Side::ALL
                .into_iter()
                .filter_map(|side| field.step(from, side))
            {
                if self.owners[to as usize].is_none()
                    && (Cell {
                        y: cell.y,
                        ..self.cell_of(to)
                    }) == cell
                {
                    self.owners[to as usize] = Some(number);
                    members.push(to);
                }
            }
        }
        let middle = members
            .iter()
            .copied()
            .min_by_key(|&id| self.off_centre(id));
        let is_stairs = middle.is_some_and(|id| self.stairs(id).is_some());
        let size = field.lattice().cell;
        let enough = (0.45 * size[0].min(size[2])).clamp(field.body.radius, field.farthest());
        let rank = |&id: &SampleId| {
            let sample = field.at(id);
            let is_bumpy = !is_stairs && sample.rise > BUMP;
            let lack = ((enough - SLACK - sample.space).max(0.0) * 50.0).ceil() as i32;
            (
                !self.is_roomy(id),
                sample.crowded != 0,
                is_bumpy,
                lack,
                self.off_centre(id),
            )
        };
        let spot = members.iter().copied().min_by_key(rank).unwrap_or(first);
        self.patches.push(CellGround {
            cell: self.cell_of(spot),
            spot,
            is_roomy: self.is_roomy(spot),
            steps: [None; 4],
        });
    }

    /// Whether a body stands here clear of everything, and not on the brink of a ledge.
    fn is_roomy(&self, id: SampleId) -> bool {
        let field = self.field;
        let is_ground = |to: SampleId| {
            let drop = field.at(id).height - field.at(to).height;
            (field.at(to).air == 0 && drop < BRINK) || field.at(to).beyond.is_some()
        };
        let is_wide = field.lattice().step() > field.body.radius;
        field.at(id).space >= field.body.radius - SLACK
            && (is_wide
                || Side::ALL
                    .into_iter()
                    .all(|side| field.link(id, side).is_some_and(is_ground)))
    }

    /// The way that the ground climbs on both sides of a sample, if it is steep.
    fn stairs(&self, id: SampleId) -> Option<Side> {
        let (field, step) = (self.field, self.field.lattice().step());
        let count = (0.45 / step).ceil() as usize;
        let rise = |side: Side| {
            let onward =
                |&from: &SampleId| field.link(from, side).filter(|&to| field.at(to).air == 0);
            let end = std::iter::successors(Some(id), onward)
                .take(count + 1)
                .last();
            field.at(end.unwrap_or(id)).height - field.at(id).height
        };
        let gradient = |side: Side| rise(side).min(-rise(side.opposite())) / (count as f32 * step);
        let steepest = Side::ALL
            .into_iter()
            .max_by(|&a, &b| gradient(a).total_cmp(&gradient(b)));
        steepest.filter(|&side| gradient(side) > STAIRS)
    }

    fn spot(&self, patch: &CellGround) -> Spot {
        Spot {
            point: self.field.point(patch.spot),
            clearance: self.field.at(patch.spot).space,
            stairs: self.stairs(patch.spot),
            is_central: self.off_centre(patch.spot) == 0 && self.cell_of(patch.spot) == patch.cell,
            is_roomy: patch.is_roomy,
        }
    }

    /// Takes the best patch of each cell. Every cell of a threshold gets one, since doors and locks
    /// are told by them, though a real opening may be narrower.
    fn choose(&mut self, doorways: &[Doorway], is_home: &[bool]) {
        let field = self.field;
        for (doorway, entries) in doorways.iter().zip(&field.entries) {
            for cell in doorway.threshold() {
                let middle = field.lattice().point(field.lattice().middle_of(cell), 0.0);
                let distance = |&id: &SampleId| {
                    let mut point = field.point(id);
                    point[Y] = 0.0;
                    (distance_squared(point, middle) * 1e3) as i64
                };
                let entries = entries.iter().copied().filter(|&id| is_home[id as usize]);
                let Some(entry) = entries.min_by_key(distance) else {
                    continue;
                };
                let own = self.owners[entry as usize].map(|number| number as usize);
                let own = own.filter(|&number| {
                    Cell {
                        y: cell.y,
                        ..self.patches[number].cell
                    } == cell
                });
                let is_taken = |number: &usize| self.chosen.values().any(|other| other == number);
                let number = own.filter(|number| !is_taken(number));
                if self.chosen.contains_key(&cell) {
                    continue;
                }
                let number = number.unwrap_or_else(|| {
                    self.patches.push(CellGround {
                        cell,
                        spot: entry,
                        is_roomy: false,
                        steps: [None; 4],
                    });
                    self.patches.len() - 1
                });
                self.patches[number].cell = cell;
                self.chosen.insert(cell, number);
            }
        }
        let mut roomy: Vec<usize> = (0..self.patches.len())
            .filter(|&n| self.patches[n].is_roomy)
            .collect();
        roomy.sort_by_key(|&number| self.off_centre(self.patches[number].spot));
        for number in roomy {
            self.chosen
                .entry(self.patches[number].cell)
                .or_insert(number);
        }
    }

    fn is_chosen(&self, number: usize) -> bool {
        self.chosen.get(&self.patches[number].cell) == Some(&number)
    }

    /// Whether the agent can walk in a straight line from one sample to another.
    fn is_straight(&self, from: SampleId, to: SampleId) -> bool {
        let (start, end) = (self.field.at(from).column, self.field.at(to).column);
        let whole = [end[0] - start[0], end[1] - start[1]];
        let sides = [
            if whole[0] > 0 { Side::East } else { Side::West },
            if whole[1] > 0 {
                Side::South
            } else {
                Side::North
            },
        ];
        let (whole, mut gone, mut at) = (whole.map(i32::abs), [0, 0], Some(from));
        while gone != whole {
            let axis = usize::from((2 * gone[0] + 1) * whole[1] > (2 * gone[1] + 1) * whole[0]);
            gone[axis] += 1;
            at = at.and_then(|id| self.field.step(id, sides[axis]));
        }
        at == Some(to)
    }

    fn is_free(&self, [from, to]: [usize; 2], side: Side) -> bool {
        self.patches[from].steps[side as usize].is_none()
            && self.patches[to].steps[side.opposite() as usize].is_none()
    }

    fn join(&mut self, [from, to]: [usize; 2], side: Side, parts: &mut UnionFind<usize>) {
        if self.is_free([from, to], side) {
            self.patches[from].steps[side as usize] = Some(to);
            self.patches[to].steps[side.opposite() as usize] = Some(from);
            parts.union(from, to);
        }
    }

    /// Links cells between which a straight walk leads, and then others until all are joined.
    fn link(&mut self) {
        let field = self.field;
        let mut touching = BTreeSet::new();
        for id in field.ids() {
            for side in [Side::East, Side::South] {
                let to = field.link(id, side).and_then(|to| self.owners[to as usize]);
                if let Some((from, to)) = self.owners[id as usize].zip(to).filter(|(a, b)| a != b) {
                    touching.insert(([from as usize, to as usize], side));
                }
            }
        }
        touching.retain(|(pair, _)| pair.iter().all(|&number| self.is_chosen(number)));
        let mut parts = UnionFind::new(self.patches.len());
        for &([from, to], side) in &touching {
            if self.is_straight(self.patches[from].spot, self.patches[to].spot) {
                self.join([from, to], side, &mut parts);
            }
        }
        for &([from, to], side) in &touching {
            if !parts.equiv(from, to) {
                self.join([from, to], side, &mut parts);
            }
        }
        self.join_islands(&mut parts);
    }

    /// Joins what only a ladder, a fall or a tight passage leads to, each to its nearest cell.
    fn join_islands(&mut self, parts: &mut UnionFind<usize>) {
        let all: Vec<usize> = self.chosen.values().copied().collect();
        let on_rim = |&number: &usize| self.patches[number].steps.contains(&None);
        let rim: Vec<usize> = all.iter().copied().filter(on_rim).collect();
        for &island in &all {
            while !parts.equiv(island, all[0]) {
                let (own, others): (Vec<usize>, Vec<usize>) =
                    rim.iter().partition(|&&number| parts.equiv(number, island));
                let tried = own.iter().step_by(own.len().div_ceil(MOST_TRIED).max(1));
                let pairs = tried.flat_map(|&from| others.iter().map(move |&to| [from, to]));
                let ways = pairs.flat_map(|pair| Side::ALL.map(|side| (pair, side)));
                let cost = |&([from, to], side): &([usize; 2], Side)| {
                    let off = self.patches[to].cell - self.patches[from].cell - side.step();
                    off.x.abs() + off.y.abs() + off.z.abs()
                };
                match ways
                    .filter(|&(pair, side)| self.is_free(pair, side))
                    .min_by_key(cost)
                {
                    Some((pair, side)) => self.join(pair, side, parts),
                    None => break,
                }
            }
        }
    }
}
