//! The thesis's experiment: many runs on one room, as tables and as a heat map.

use std::borrow::Cow;
use std::io::Write;

use rayon::prelude::*;

use super::Encounter;
use crate::Cell;
use crate::encounter::error::{EvolveError, EvolveErrorKind};
use crate::encounter::fill::rng_of;
use crate::encounter::pattern::{Kind, PerKind};
use crate::encounter::score::Object;
use crate::encounter::search::Method;
use crate::layout::RoomId;

const MAX_RUNS: usize = 100_000;
/// Runs times cells times objects. It keeps an experiment on a great hall from running for hours.
const MAX_EFFORT: usize = 50_000_000;
/// Individuals in one pair of tables. This many take a few hundred megabytes.
const MAX_INDIVIDUALS: usize = 2_100_000;
/// The thesis's first population, and its 100 generations.
const THESIS_POPULATIONS: usize = 101;

/// Where each kind lands, over many runs.
#[derive(Clone, Debug, PartialEq)]
pub struct HeatMap {
    shares: Vec<(Cell, PerKind<f64>)>,
}

impl HeatMap {
    /// Each cell that can be reached, with the share of the runs that put this kind there.
    pub fn shares(&self, kind: Kind) -> impl Iterator<Item = (Cell, f64)> + '_ {
        self.shares
            .iter()
            .map(move |(cell, shares)| (*cell, shares[kind as usize]))
    }
}

impl Encounter<'_> {
    fn check_runs(&self, method: Method, runs: usize, most: usize) -> Result<(), EvolveError> {
        self.check(method)?;
        let effort = self.cell_values.used_room.len() * self.scorer().limits.max.max(1);
        let most = most.min(MAX_EFFORT / effort);
        let (kind, text) = if self.intent.profile.is_none() {
            let text = "it has no profile, so there is nothing to try. Give it one";
            (EvolveErrorKind::InvalidProfile, text.to_owned())
        } else if !(1..=most).contains(&runs) {
            let text =
                format!("for this room and method, the number of runs must be from 1 to {most}");
            (EvolveErrorKind::InvalidSetting, text)
        } else {
            return Ok(());
        };
        Err(EvolveError::in_room(
            kind,
            self.cell_values.used_room.template,
            &text,
        ))
    }

    /// Evolves the room `runs` times. Run number `n`, from 0, has the seed `seed + n`.
    pub fn heat_map(&self, method: Method, runs: usize, seed: i64) -> Result<HeatMap, EvolveError> {
        self.check_runs(method, runs, MAX_RUNS / individuals(method).div_ceil(200))?;
        let (room_entries, used_room) = (self.room_entries(), &self.cell_values.used_room);
        let scorer = self.scorer().with_entries(room_entries.as_ref());
        let nothing = || vec![[0_u32; 3]; used_room.len()];
        let add_run = |mut counts: Vec<PerKind<u32>>, run: usize| {
            let mut rng = rng_of(seed.wrapping_add(run as i64), RoomId(0));
            for object in method.run(&scorer, &mut rng, &mut |_, _, _| {}) {
                counts[object.cell][object.kind as usize] += 1;
            }
            counts
        };
        let parts: Vec<_> = (0..runs).into_par_iter().fold(nothing, add_run).collect();
        let share = |cell: usize, kind: usize| {
            f64::from(parts.iter().map(|part| part[cell][kind]).sum::<u32>()) / runs as f64
        };
        let cells = used_room.reachable();
        let shares = cells.map(|cell| {
            (
                used_room.cell(cell),
                [0, 1, 2].map(|kind| share(cell, kind)),
            )
        });
        Ok(HeatMap {
            shares: shares.collect(),
        })
    }

    /// Writes every individual of every generation of `runs` runs as two CSV tables.
    ///
    /// - `scores`: room, run, generation, individual, pattern, score. The pattern `total` is the
    ///   sum. - `positions`: room, run, generation, individual, cell, kind. A cell is `(x, y, z)`.
    ///
    /// Scores are on the room's fixed scale whatever the method, so that they compare.
    pub fn write_tables(
        &self,
        method: Method,
        runs: usize,
        seed: i64,
        [scores, positions]: [&mut dyn Write; 2],
    ) -> Result<(), EvolveError> {
        self.check_runs(method, runs, MAX_INDIVIDUALS / individuals(method))?;
        let writers = [
            csv::Writer::from_writer(scores),
            csv::Writer::from_writer(positions),
        ];
        self.write_runs(method, runs, seed, writers)
            .map_err(|error| {
                let text = format!("its tables could not be written: {error}");
                EvolveError::in_room(
                    EvolveErrorKind::Output,
                    self.cell_values.used_room.template,
                    &text,
                )
            })
    }

    fn write_runs(
        &self,
        method: Method,
        runs: usize,
        seed: i64,
        [mut scores, mut positions]: [csv::Writer<impl Write>; 2],
    ) -> csv::Result<()> {
        scores.write_record([
            "room",
            "run",
            "generation",
            "individual",
            "pattern",
            "score",
        ])?;
        positions.write_record(["room", "run", "generation", "individual", "cell", "kind"])?;
        let (room_entries, used_room) = (self.room_entries(), &self.cell_values.used_room);
        let scorer = self.scorer().with_entries(room_entries.as_ref());
        let room = &*as_text(&used_room.template.spec().name);
        for run in 0..runs {
            let mut write = |generation, individual, objects: &[Object]| {
                let score = scorer.score(objects);
                let parts = score
                    .patterns
                    .iter()
                    .map(|part| (part.pattern.name(), part.score));
                for (pattern, value) in parts.chain([("total", score.total)]) {
                    scores.serialize((room, run, generation, individual, pattern, value))?;
                }
                objects.iter().try_for_each(|object| {
                    let (cell, kind) =
                        (used_room.cell(object.cell).to_string(), object.kind.name());
                    positions.serialize((room, run, generation, individual, cell, kind))
                })
            };
            let mut outcome = Ok(());
            let mut rng = rng_of(seed.wrapping_add(run as i64), RoomId(0));
            method.run(&scorer, &mut rng, &mut |generation, individual, objects| {
                if outcome.is_ok() {
                    outcome = write(generation, individual, objects);
                }
            });
            outcome?;
        }
        Ok(scores.flush().and(positions.flush())?)
    }
}

/// About how many individuals one run makes.
fn individuals(method: Method) -> usize {
    match method {
        Method::Thesis { population } => population.max(1).saturating_mul(THESIS_POPULATIONS),
        _ => 100,
    }
}

/// A name that no spreadsheet will take for a formula.
fn as_text(name: &str) -> Cow<'_, str> {
    if name.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{name}").into()
    } else {
        name.into()
    }
}
