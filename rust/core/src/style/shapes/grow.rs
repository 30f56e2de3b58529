//! Grows one room: chooses its start, and replaces connections until none is left.

use rand::Rng as _;

use super::canvas::Canvas;
use super::pattern::{Connection, Stamp};
use super::{Encounter, Part, Rule, Shapes, Start, doorways};
use crate::random::{Rng, roulette, stream};
use crate::room::RoomRole;
use crate::style::plan::Plan;
use crate::{Cell, Registers, Side};

/// How often a room is grown before the best so far is taken.
const TRIES: usize = 24;
/// The most rules that are tried at one connection before it becomes wall.
const RULES_TRIED: usize = 6;
/// A room offers the search this many doorways. More would give it little, and slow it down.
const DOORWAYS: usize = 7;

/// What a style's pieces allow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pieces {
    pub has_stairs: bool,
    /// Pits need them.
    pub has_railings: bool,
}

/// The room that is wanted.
#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    /// The first of these that some room of the grammar names is used.
    pub symbols: &'a [&'a str],
    pub role: RoomRole,
    /// The fewest doorways.
    pub doorways: usize,
    /// The mission does not go on behind it.
    pub may_be_dead_end: bool,
    pub pieces: Pieces,
    pub registers: &'a Registers,
    /// From 0 to 1: how far through the level the room is.
    pub progress: f64,
}

/// A room with every doorway that the search may use.
#[derive(Clone, Debug)]
pub struct Grown {
    pub plan: Plan,
    /// The name of the grammar's room that it started as.
    pub name: String,
    pub tags: Vec<String>,
    pub encounter: Encounter,
}

struct Growth<'a> {
    shapes: &'a Shapes,
    request: Request<'a>,
    symbol: Option<&'a str>,
    rng: &'a mut Rng,
}

impl Shapes {
    /// The room for a symbol and a seed, as the editor shows it.
    pub fn sample(&self, symbol: &str, pieces: Pieces, seed: i64) -> Option<Grown> {
        let request = Request {
            symbols: &[symbol],
            role: RoomRole::Room,
            doorways: 1,
            may_be_dead_end: true,
            pieces,
            registers: &Registers::default(),
            progress: 0.5,
        };
        self.grow(request, &mut stream(seed, "shapes", 0), |_| true)
    }

    /// A room that `is_new` if it can be. `None` if the grammar has none that the pieces allow.
    pub(crate) fn grow(
        &self,
        request: Request,
        rng: &mut Rng,
        is_new: impl Fn(&Plan) -> bool,
    ) -> Option<Grown> {
        let usable = |role| {
            let starts = self.starts.iter().filter(move |it| it.role == role);
            starts.filter(move |it| it.part.is_usable(request.pieces))
        };
        let names = |symbol: &str| usable(request.role).any(|it| it.part.names(symbol));
        let symbol = request.symbols.iter().copied().find(|it| names(it));
        let mut starts: Vec<&Start> = usable(request.role)
            .filter(|it| symbol.map_or(it.part.symbols.is_empty(), |own| it.part.names(own)))
            .collect();
        if starts.is_empty() {
            starts.extend(usable(RoomRole::Room).filter(|it| it.part.symbols.is_empty()));
        }
        let mut weights: Vec<f64> = starts.iter().map(|it| it.part.weigh(&request)).collect();
        // A register of 0 is only a preference.
        if weights.iter().all(|&weight| weight == 0.0) {
            weights.fill(1.0);
        }
        let mut growth = Growth {
            shapes: self,
            symbol: symbol.or(request.symbols.first().copied()),
            request,
            rng,
        };
        let mut best: Option<((usize, bool), Plan, &Start)> = None;
        let mut start = starts[roulette(growth.rng, weights.iter().copied())?];
        for attempt in 1..=TRIES {
            if let Some(plan) = growth.room(start) {
                let merit = (plan.doorways().len().min(request.doorways), is_new(&plan));
                if best.as_ref().is_none_or(|(most, ..)| merit > *most) {
                    best = Some((merit, plan, start));
                }
                if merit == (request.doorways, true) {
                    break;
                }
            }
            if attempt % 3 == 0 {
                start = starts[roulette(growth.rng, weights.iter().copied())?];
            }
        }
        best.map(|(_, plan, start)| Grown {
            plan,
            name: start.part.name.clone(),
            tags: start.part.tags.clone(),
            encounter: start.encounter,
        })
    }
}

impl Part {
    fn names(&self, symbol: &str) -> bool {
        self.symbols.iter().any(|own| own == symbol)
    }

    fn is_usable(&self, pieces: Pieces) -> bool {
        self.weight > 0.0 && self.pattern.suits(pieces)
    }

    fn weigh(&self, request: &Request) -> f64 {
        self.weight * request.registers.factor(&self.tags, request.progress)
    }
}

impl Growth<'_> {
    fn room(&mut self, start: &Start) -> Option<Plan> {
        let stamp = start.part.pattern.stamp(self.rng);
        let axis = self
            .rng
            .random_bool(start.mirror)
            .then_some(stamp.width - 1);
        let mut steps = self
            .rng
            .random_range(start.steps.0 as u32..=start.steps.1 as u32);
        let mut canvas = Canvas::new(stamp, start.max_size);
        while !canvas.open.is_empty() {
            let next = self.rng.random_range(0..canvas.open.len() as u32);
            let at = canvas.open.swap_remove(next as usize);
            let twin = axis.and_then(|axis| {
                let twin = mirrored(at, axis);
                canvas.open.retain(|&other| other != twin || twin == at);
                Some(twin).filter(|it| !canvas.is_free(it.cell - it.side.step()))
            });
            if canvas.is_free(at.cell) && self.replace(&mut canvas, at, twin, steps == 0) {
                steps = steps.saturating_sub(1);
            }
        }
        let (plan, corner) = canvas.plan().ok()?;
        let drawn: Vec<Cell> = canvas.doorways.iter().map(|&it| it - corner).collect();
        let count = match start.role {
            RoomRole::Corridor => 2,
            _ if start.is_dead_end && self.request.may_be_dead_end => self.request.doorways,
            _ => DOORWAYS.max(self.request.doorways + 2),
        };
        doorways::add(&plan, &drawn, count, self.rng)
    }

    /// Applies a rule that fits at a connection, and mirrored at its `twin`. Returns whether the
    /// room has grown.
    fn replace(
        &mut self,
        canvas: &mut Canvas,
        at: Connection,
        twin: Option<Connection>,
        must_finish: bool,
    ) -> bool {
        let weigh = |Rule { part, replaces, .. }: &Rule| {
            let applies = *replaces == at.letter
                && part.is_usable(self.request.pieces)
                && (part.symbols.is_empty() || self.symbol.is_some_and(|it| part.names(it)))
                && !(must_finish && part.pattern.connections().next().is_some());
            if applies {
                part.weigh(&self.request)
            } else {
                0.0
            }
        };
        let mut weights: Vec<f64> = self.shapes.rules.iter().map(weigh).collect();
        for _ in 0..RULES_TRIED {
            let Some(chosen) = roulette(self.rng, weights.iter().copied()) else {
                break;
            };
            weights[chosen] = 0.0;
            let rule = &self.shapes.rules[chosen];
            let stamp = rule.part.pattern.stamp(self.rng);
            if stamp.letters.is_empty() {
                break;
            }
            let (is_flipped, mut grown) = (self.rng.random(), canvas.clone());
            let own = stamp.placed(at, is_flipped);
            let mut add = |stamp: &Stamp, at| grown.add(stamp, at, rule.merges);
            let fits = add(&own, at)
                && twin.is_none_or(|twin| {
                    let other = stamp.placed(twin, !is_flipped);
                    match twin == at {
                        true => other.letters.iter().all(|it| own.letters.contains(it)),
                        false => add(&other, twin),
                    }
                });
            if fits {
                *canvas = grown;
                return true;
            }
        }
        false
    }
}

/// `axis` is the sum of the columns of two cells that mirror each other.
fn mirrored(own: Connection, axis: i32) -> Connection {
    let is_sideways = matches!(own.side, Side::West | Side::East);
    Connection {
        cell: Cell::new(axis - own.cell.x, 0, own.cell.z),
        side: if is_sideways {
            own.side.opposite()
        } else {
            own.side
        },
        ..own
    }
}
