//! Everywhere that a jumper might get: by any chain of jumps up to the limits, steered in the air.

use std::collections::BinaryHeap;

use super::airspace::{Airspace, Foothold, Gap};
use super::sure::{DISTANCE_SHARE, HEIGHT_SHARE};
use crate::Side;
use crate::room::geometry::bounds::{Point, X, Y, Z, distance_squared};
use crate::room::geometry::field::{Field, beside};
use crate::room::geometry::lattice::Column;

/// Heights and distances are compared in these parts of a metre.
const PARTS: f32 = 64.0;
const NONE: u32 = u32::MAX;

/// A place that is jumped from.
#[derive(Clone, Copy)]
pub(super) struct Takeoff {
    pub point: Point,
    /// What is stood on, as a position in the room's pieces.
    pub piece: Option<usize>,
    /// The takeoff of the jump that led here.
    from: Option<usize>,
    /// It is no takeoff, but the place where that jump comes down under a lintel. From there it
    /// falls no slower than from the top of a jump.
    is_duck: bool,
}

/// The places that a chain of jumps starts from, and where it ends.
pub(super) struct Route {
    pub takeoffs: Vec<Takeoff>,
    pub end: Point,
}

impl Route {
    /// The number of jumps, and then how long the last one is.
    pub fn effort(&self) -> (usize, i32) {
        let last = self.takeoffs.last().map_or(self.end, |it| it.point);
        let length = distance_squared(last, self.end) * PARTS;
        (self.takeoffs.len(), length as i32)
    }
}

/// A jump as it passes through a gap. The highest comes first, and then the shortest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Flight {
    /// The highest thing that it can get onto here, in `PARTS`.
    top: i32,
    /// Minus the way that it has come, in `PARTS`.
    freshness: i32,
    gap: u32,
    takeoff: u32,
    steps: u32,
}

pub(super) struct Flights<'a> {
    air: &'a Airspace,
    /// How high a jump goes, how far, and how much higher an edge may be that it gets onto.
    limits: [f32; 3],
    takeoffs: Vec<Takeoff>,
    pending: BinaryHeap<Flight>,
    /// The flights that were not outdone when they came, each with the one before it in its gap.
    passed: Vec<(Flight, u32)>,
    /// For each gap, its last in `passed`.
    last: Vec<u32>,
    /// For each gap, the highest place in it that was jumped from.
    stood: Vec<f32>,
}

impl<'a> Flights<'a> {
    pub fn new(air: &'a Airspace) -> Self {
        let body = air.body;
        Self {
            air,
            limits: [body.jump_height, body.jump_distance, body.lift()],
            takeoffs: Vec::new(),
            pending: BinaryHeap::new(),
            passed: Vec::new(),
            last: vec![NONE; air.gaps.len()],
            stood: vec![f32::NEG_INFINITY; air.gaps.len()],
        }
    }

    /// Only jumps as high and as long as easy ones.
    pub fn easy(air: &'a Airspace) -> Self {
        let (height, distance) = (air.body.jump_height, air.body.jump_distance);
        Self {
            limits: [HEIGHT_SHARE * height, DISTANCE_SHARE * distance, 0.0],
            ..Self::new(air)
        }
    }

    /// Adds the samples on the ground that are `is_start`.
    pub fn start_from(&mut self, field: &Field, is_start: &[bool]) {
        for (sample, _) in field.samples.iter().zip(is_start).filter(|it| *it.1) {
            if sample.air == 0 {
                self.start(sample.column, sample.height);
            }
        }
    }

    /// Adds a place that the agent walks to.
    pub fn start(&mut self, column: Column, height: f32) {
        if let Some(gap) = self.air.around(column, height) {
            let under = self.air.footholds(gap, height + 0.01).last();
            self.take_off(gap, height, under.map(|it| it.piece), None);
        }
    }

    /// Follows every jump, and stops at the first that leads to a fall with no end. It may be
    /// called again to go on from there.
    pub fn spread(&mut self) -> Option<Route> {
        self.spread_until(|gap, _| gap.low == f32::NEG_INFINITY)
    }

    /// Stops at the first gap that `is_goal`, which is also given the height that is reached there.
    pub fn spread_until(&mut self, is_goal: impl Fn(&Gap, f32) -> bool) -> Option<Route> {
        let air = self.air;
        let step = air.sheet.lattice.step();
        while let Some(flight) = self.pending.pop() {
            let (number, top) = (flight.gap as usize, flight.top as f32 / PARTS);
            let (gap, from) = (&air.gaps[number], flight.takeoff as usize);
            if let Some(&Foothold { height, piece, .. }) = air.footholds(number, top).last() {
                self.take_off(number, height, Some(piece), Some(from));
            }
            for side in Side::ALL {
                for next in air.in_column(beside(gap.column, side)) {
                    // The body follows a slope, even under a low roof.
                    let other = &air.gaps[next];
                    if gap.low.max(other.low) <= gap.high.min(other.high) + step.min(air.radius) {
                        self.fly(next, from, flight.steps + 1);
                    }
                }
            }
            if is_goal(gap, top) {
                let height = self.takeoffs[from].point[Y].min(top);
                let end = air.sheet.lattice.point(gap.column, height);
                return Some(self.route(from, end));
            }
        }
        None
    }

    /// Every foothold that a jump has come to, with its column.
    pub fn footholds(&self) -> impl Iterator<Item = (Column, f32)> {
        self.air.gaps.iter().enumerate().flat_map(|(number, gap)| {
            let top = self.through(number).map(|flight| flight.top).max();
            let top = top.map_or(f32::NEG_INFINITY, |top| top as f32 / PARTS);
            let reached = self.air.footholds(number, top).iter();
            reached.map(|foothold| (gap.column, foothold.height))
        })
    }

    /// The jumps that lead to a place to stand, if any do.
    pub fn to(&self, column: Column, height: f32) -> Option<Route> {
        let end = self.air.sheet.lattice.point(column, height);
        Some(self.route(self.arrival(column, height)?, end))
    }

    pub fn reaches(&self, column: Column, height: f32) -> bool {
        self.arrival(column, height).is_some()
    }

    /// The first takeoff that leads to a place.
    fn arrival(&self, column: Column, height: f32) -> Option<usize> {
        let flights = self.through(self.air.around(column, height)?);
        let high = flights.filter(|flight| flight.top as f32 >= height * PARTS);
        high.map(|flight| flight.takeoff as usize).min()
    }

    fn through(&self, gap: usize) -> impl Iterator<Item = &Flight> {
        let at = |number: u32| self.passed.get(number as usize);
        std::iter::successors(at(self.last[gap]), move |it| at(it.1)).map(|it| &it.0)
    }

    fn route(&self, last: usize, end: Point) -> Route {
        let back = std::iter::successors(Some(last), |&number| self.takeoffs[number].from);
        let mut takeoffs = Vec::from_iter(back.map(|number| self.takeoffs[number]));
        takeoffs.retain(|takeoff| !takeoff.is_duck);
        takeoffs.reverse();
        Route { takeoffs, end }
    }

    fn take_off(&mut self, gap: usize, height: f32, piece: Option<usize>, from: Option<usize>) {
        if height > self.stood[gap] + 1.0 / PARTS {
            self.stood[gap] = height;
            let point = self
                .air
                .sheet
                .lattice
                .point(self.air.gaps[gap].column, height);
            self.takeoffs.push(Takeoff {
                point,
                piece,
                from,
                is_duck: false,
            });
            self.fly(gap, self.takeoffs.len() - 1, 0);
        }
    }

    /// Brings a jump into a gap, unless it is too low by then, or another was higher and shorter.
    fn fly(&mut self, gap: usize, takeoff: usize, steps: u32) {
        let (
            air,
            Takeoff {
                point: from,
                is_duck,
                ..
            },
        ) = (self.air, self.takeoffs[takeoff]);
        let (body, [across, down]) = (air.body, air.sheet.lattice.steps());
        let at = air.gaps[gap].column;
        let [x, z] = [
            at[0] as f32 * across - from[X],
            at[1] as f32 * down - from[Z],
        ];
        // Steps along the axes are at most 1.42 times as long as the way that they follow.
        let way = (x * x + z * z).sqrt();
        let way = way.max(0.7 * steps as f32 * across.min(down));
        let [height, distance, lift] = self.limits;
        let half = distance.max(2.0 * body.radius) / 2.0;
        let (way, rise) = if is_duck {
            (way + half, 0.0)
        } else {
            (way, height)
        };
        let past = ((way - across - down) / half - 1.0).max(0.0);
        let top = from[Y] + lift + rise - height * past * past;
        let Gap { low, high, .. } = air.gaps[gap];
        // What has come down under its start does not rise again.
        let ducks = from[Y] > high && top > high + lift + 1.0 / PARTS;
        let (top, way) = if ducks {
            (high + lift, half)
        } else {
            (top, way)
        };
        let flight = Flight {
            top: (top * PARTS).ceil() as i32,
            freshness: -(way * PARTS) as i32,
            gap: gap as u32,
            takeoff: if ducks { self.takeoffs.len() } else { takeoff } as u32,
            steps: if ducks { 0 } else { steps },
        };
        let outdoes = |it: &Flight| it.top >= flight.top && it.freshness >= flight.freshness;
        if top < low || self.through(gap).any(outdoes) {
            return;
        }
        self.takeoffs.extend(ducks.then(|| Takeoff {
            point: air.sheet.lattice.point(at, high),
            piece: None,
            from: Some(takeoff),
            is_duck: true,
        }));
        self.passed.push((flight, self.last[gap]));
        self.last[gap] = self.passed.len() as u32 - 1;
        self.pending.push(flight);
    }
}
