//! Where in the air of a room a body may be, and what it may stand on. Wherever the columns cannot
//! tell, the answer is yes.

use std::ops::Range;

use crate::room::geometry::body::Body;
use crate::room::geometry::bounds::{Bounds, Polygon, Triangle, X, Y, Z, flatness, normal};
use crate::room::geometry::field::{Field, Solid, nearest};
use crate::room::geometry::lattice::{Column, ColumnRect};
use crate::room::geometry::piece::Piece;

/// A round body slides off a ledge that stands out less than this share of its radius.
const NARROWEST: f32 = 0.25;
/// Footholds in one column that are nearer in height than this are one. Metres.
const SAME_HEIGHT: f32 = 0.1;
/// A body may squeeze through a slot that is this much lower than itself. Metres.
const SQUEEZE: f32 = 0.05;
/// A triangle whose slope has a larger cosine is measured at one point. A steeper one is cut.
const GENTLE: f32 = 0.64;

/// The heights in one column between which the feet may be. Either may be infinite.
pub(super) struct Gap {
    pub column: Column,
    pub low: f32,
    pub high: f32,
    footholds: Range<u32>,
}

/// Something to stand on, in or beside a column.
#[derive(Clone, Copy)]
pub(super) struct Foothold {
    pub height: f32,
    /// A position in the room's pieces. One past them is a door.
    pub piece: usize,
    /// From the middle of the column.
    distance: f32,
}

/// The heights in one column at which the body would be in a solid.
#[derive(Clone, Copy)]
struct Block {
    low: f32,
    high: f32,
    /// The edge or tip that is its top, if the body can balance there.
    crest: Option<Foothold>,
}

pub(super) struct Airspace {
    pub sheet: ColumnRect,
    pub body: Body,
    /// The radius of a body that gets from column to column wherever the real one gets through.
    pub radius: f32,
    pub gaps: Vec<Gap>,
    /// For each column, its first gap. They go up.
    starts: Vec<u32>,
    footholds: Vec<Foothold>,
}

/// An airspace while the triangles are added.
struct Columns {
    air: Airspace,
    blocks: Vec<Vec<Block>>,
    ledges: Vec<Vec<Foothold>>,
}

impl Airspace {
    /// The doorways in `open` are in use, with one of `doors` shut in each. What is there in any
    /// state, or can move, is a foothold. Only what is sure to be there is in the way.
    pub fn new(field: &Field, solid: Solid, open: u64, doors: &[Piece]) -> Self {
        let radius = field.body.radius - 0.71 * field.lattice().step();
        Self::for_radius(radius, field, solid, open, doors)
    }

    /// With every doorway in use, only the columns in which the whole body fits.
    pub fn roomy(field: &Field, solid: Solid, doors: &[Piece]) -> Self {
        Self::for_radius(field.body.radius, field, solid, u64::MAX, doors)
    }

    fn for_radius(radius: f32, field: &Field, solid: Solid, open: u64, doors: &[Piece]) -> Self {
        let (sheet, body, step) = (field.sheet, field.body, field.lattice().step());
        let mut columns = Columns {
            air: Self {
                sheet,
                body,
                // No thin wall may lie between two columns unseen.
                radius: radius.max(0.51 * step),
                gaps: Vec::new(),
                starts: Vec::new(),
                footholds: Vec::new(),
            },
            blocks: vec![Vec::new(); sheet.len()],
            ledges: vec![Vec::new(); sheet.len()],
        };
        let least = body.least_flatness();
        for (number, piece) in solid.pieces.iter().enumerate() {
            for triangle in solid.triangles(piece).filter(|it| flatness(it) > least) {
                columns.add_ledges(&triangle, number);
            }
        }
        let pieces = solid.pieces.iter().chain(doors).enumerate();
        for (number, piece) in pieces.filter(|(_, piece)| !piece.is_loose) {
            for triangle in solid.triangles(piece) {
                if piece.presence.holds(open) {
                    columns.add_blocks(&triangle, number);
                }
                if flatness(&triangle) <= least {
                    columns.drop_ledges_under(&triangle);
                }
            }
        }
        columns.finish()
    }

    /// The numbers of a column's gaps, from the lowest.
    pub fn in_column(&self, column: Column) -> Range<usize> {
        let own = |n: usize| self.starts[n] as usize..self.starts[n + 1] as usize;
        self.sheet.number(column).map_or(0..0, own)
    }

    /// The lowest gap of a column that reaches above `height`.
    pub fn over(&self, column: Column, height: f32) -> Option<usize> {
        self.in_column(column)
            .find(|&n| self.gaps[n].high >= height)
    }

    /// The gap of someone who stands at a place.
    pub fn around(&self, column: Column, height: f32) -> Option<usize> {
        let gap = self.over(column, height);
        gap.filter(|&n| self.gaps[n].low <= height + self.body.lift())
    }

    /// The footholds of a gap that are not above `top`, from the lowest.
    pub fn footholds(&self, gap: usize, top: f32) -> &[Foothold] {
        let Range { start, end } = self.gaps[gap].footholds;
        let own = &self.footholds[start as usize..end as usize];
        &own[..own.partition_point(|it| it.height <= top)]
    }
}

fn length([x, z]: [f32; 2]) -> f32 {
    (x * x + z * z).sqrt()
}

/// The height of a triangle that is not upright, over a point of it.
fn surface(triangle: &Triangle) -> impl Fn([f32; 2]) -> f32 + use<> {
    let (normal, [x, y, z]) = (normal(triangle), triangle[0]);
    let [east, south] = [X, Z].map(|axis| -normal[axis] / normal[Y]);
    let [low, high] = Bounds::around(triangle).span(Y);
    move |at| (y + east * (at[0] - x) + south * (at[1] - z)).clamp(low, high)
}

/// Visits the columns within `reach` of a triangle, each with the triangle's nearest point and the
/// way to that, seen from above.
fn visit_near(
    sheet: ColumnRect,
    triangle: &Triangle,
    reach: f32,
    mut visit: impl FnMut(usize, [f32; 2], [f32; 2]),
) {
    let [across, down] = sheet.lattice.steps();
    sheet.visit(triangle, [reach; 2], |number, [x, z]| {
        let at = [x as f32 * across, z as f32 * down];
        let way = nearest(triangle, at);
        if way[0] * way[0] + way[1] * way[1] <= reach * reach {
            visit(number, [at[0] + way[0], at[1] + way[1]], way);
        }
    });
}

impl Columns {
    /// How far from the middle of a column something to stand on may be.
    fn ledge_reach(&self) -> f32 {
        (1.0 - NARROWEST) * self.air.body.radius + self.air.sheet.lattice.step() / 2.0
    }

    fn add_ledges(&mut self, triangle: &Triangle, piece: usize) {
        let (reach, surface) = (self.ledge_reach(), surface(triangle));
        visit_near(self.air.sheet, triangle, reach, |number, point, way| {
            let (height, distance) = (surface(point), length(way));
            let ledge = Foothold {
                height,
                piece,
                distance,
            };
            let own = &mut self.ledges[number];
            let is_same = |it: &&mut Foothold| (it.height - height).abs() < SAME_HEIGHT;
            match own.iter_mut().find(is_same) {
                Some(same) if (distance, -height) < (same.distance, -same.height) => *same = ledge,
                Some(_) => {}
                None => own.push(ledge),
            }
        });
    }

    /// Takes away the ledges that a wall leaves too little of.
    fn drop_ledges_under(&mut self, triangle: &Triangle) {
        let (sheet, body, radius) = (self.air.sheet, self.air.body, self.air.radius);
        let (narrowest, bounds) = (NARROWEST * body.radius, Bounds::around(triangle));
        let reach = self.ledge_reach() + narrowest;
        let [across, down] = sheet.lattice.steps();
        sheet.visit(triangle, [reach; 2], |number, [x, z]| {
            self.ledges[number].retain(|ledge| {
                let slab = [SAME_HEIGHT, body.height / 2.0].map(|it| ledge.height + it);
                let needed = ledge.distance + narrowest;
                // The column's own blocks tell of what is nearer than its radius.
                if needed <= radius || bounds.max[Y] <= slab[0] || bounds.min[Y] >= slab[1] {
                    return true;
                }
                let part = Polygon::new(triangle).between(Y, slab);
                length(nearest(
                    part.corners(),
                    [x as f32 * across, z as f32 * down],
                )) >= needed
            });
        });
    }

    fn add_blocks(&mut self, triangle: &Triangle, piece: usize) {
        let (sheet, radius) = (self.air.sheet, self.air.radius);
        let tall = (self.air.body.height - SQUEEZE).max(2.1 * radius);
        let half = 0.51 * sheet.lattice.step();
        let (bounds, flatness) = (Bounds::around(triangle), flatness(triangle));
        let is_small = bounds.size()[X].max(bounds.size()[Z]) <= half;
        let surface = (flatness.abs() > GENTLE).then(|| surface(triangle));
        visit_near(sheet, triangle, radius, |number, point, way| {
            // The body's ends are round.
            let squared = (radius * radius - way[0] * way[0] - way[1] * way[1]).max(0.0);
            let curve = radius - squared.sqrt();
            let holds_all = |it: &Block| {
                let top = bounds.max[Y] - curve;
                it.low <= bounds.min[Y] - tall + curve
                    && (it.high > top || (it.high == top && it.crest.is_some()))
            };
            if self.blocks[number].iter().any(holds_all) {
                return;
            }
            let [low, high] = match &surface {
                Some(surface) => [surface(point); 2],
                None if is_small => bounds.span(Y),
                None => {
                    let [x, z] = point.map(|it| [it - half, it + half]);
                    let part = Polygon::new(triangle).between(X, x).between(Z, z);
                    part.bounds().span(Y)
                }
            };
            let is_edge = flatness < 0.02 || high > bounds.max[Y] - 0.01;
            let is_crest = is_edge && way[0].abs().max(way[1].abs()) <= half;
            let block = Block {
                low: low - tall + curve,
                high: high - curve,
                crest: is_crest.then_some(Foothold {
                    height: high,
                    piece,
                    distance: 0.0,
                }),
            };
            if block.low < block.high {
                merge(&mut self.blocks[number], block);
            }
        });
    }

    fn finish(self) -> Airspace {
        let mut air = self.air;
        for (number, (mut blocks, mut ledges)) in
            self.blocks.into_iter().zip(self.ledges).enumerate()
        {
            air.starts.push(air.gaps.len() as u32);
            blocks.sort_by(|a, b| a.low.total_cmp(&b.low));
            ledges.extend(blocks.iter().filter_map(|block| block.crest));
            ledges.sort_by(|a, b| a.height.total_cmp(&b.height));
            let lows = [f32::NEG_INFINITY].into_iter();
            let lows = lows.chain(blocks.iter().map(|block| block.high));
            let highs = blocks.iter().map(|block| block.low).chain([f32::INFINITY]);
            for (low, high) in lows.zip(highs) {
                let (first, heights) = (air.footholds.len() as u32, low - air.body.radius..=high);
                let own = ledges.iter().filter(|it| heights.contains(&it.height));
                air.footholds.extend(own);
                air.gaps.push(Gap {
                    column: air.sheet.column(number),
                    low,
                    high,
                    footholds: first..air.footholds.len() as u32,
                });
            }
        }
        air.starts.push(air.gaps.len() as u32);
        air
    }
}

/// Adds a block to those of a column, which stay apart.
fn merge(blocks: &mut Vec<Block>, mut new: Block) {
    blocks.retain(|old| {
        let is_apart = old.high < new.low || old.low > new.high;
        if !is_apart {
            if old.high > new.high || (old.high == new.high && old.crest.is_some()) {
                (new.high, new.crest) = (old.high, old.crest);
            }
            new.low = new.low.min(old.low);
        }
        is_apart
    });
    blocks.push(new);
}
