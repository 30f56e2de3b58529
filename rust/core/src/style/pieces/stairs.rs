//! Measures stairs.

use super::view::{SAMPLES, View, quantile};
use super::{Measure, length, spans, tidied};
use crate::style::mesh::{Mesh, X, Y, Z};

/// Each row that has a tread along the middle, with its height.
fn profile(view: &View) -> Vec<(usize, f32)> {
    let tread = |row: usize| {
        let middle = SAMPLES * 3 / 8..SAMPLES * 5 / 8;
        Some((
            row,
            quantile(middle.filter_map(|column| view.front(column, row)), 0.5)?,
        ))
    };
    (0..SAMPLES).filter_map(tread).collect()
}

/// How much higher the first half of a profile is than the second.
fn climb(profile: &[(usize, f32)]) -> f32 {
    let pairs = profile
        .iter()
        .zip(profile.iter().rev())
        .take(profile.len() / 2);
    pairs.map(|(far, near)| far.1 - near.1).sum()
}

pub(super) fn measure(mesh: Mesh, more_turns: u8) -> Result<Measure, String> {
    let from_above = |turns: u8| View::new(&mesh.clone().turned(turns), [X, Z, Y]);
    let [along_z, along_x] = [0, 1].map(|turns| climb(&profile(&from_above(turns))));
    let guess = match along_z.abs() >= along_x.abs() {
        true => 2 * u8::from(along_z < 0.0),
        false => 1 + 2 * u8::from(along_x < 0.0),
    };
    let turns = (guess + more_turns) % 4;
    let view = from_above(turns);
    let profile = profile(&view);
    let base = view.bounds.min[Y];
    let top = profile.iter().map(|it| it.1).fold(base, f32::max);
    let rise = top - base;
    let is_between = |it: &&(usize, f32)| (0.1..0.9).contains(&((it.1 - base) / rise));
    if rise < 0.1 || profile.iter().filter(is_between).count() < SAMPLES / 8 {
        return Err("has no steps and no slope".to_owned());
    }
    // A landing at either end is left out.
    let last_above = |height: f32| {
        profile
            .iter()
            .rfind(|it| it.1 > height)
            .map_or(0, |it| it.0 + 1)
    };
    let (foot, brink) = (
        last_above(base + 0.02 * rise),
        last_above(top - 0.02 * rise),
    );
    let head = match brink - profile[0].0 > (foot - brink) * 6 / 10 + 1 {
        true => brink - (foot - brink) / 6,
        false => profile[0].0,
    };
    let flight: Vec<_> = profile
        .iter()
        .filter(|it| (head..foot).contains(&it.0))
        .collect();
    let is_on_slope = |column: usize, row: usize| {
        let slope = top - rise * (row - head) as f32 / (foot - head) as f32;
        view.front(column, row)
            .is_some_and(|it| (-0.15..0.36).contains(&((it - slope) / rise)))
    };
    let share = |is_met: &dyn Fn(usize, f32) -> bool| {
        flight.iter().filter(|it| is_met(it.0, it.1)).count() as f32 / flight.len().max(1) as f32
    };
    let is_rail = |column: &usize| {
        let is_over = |row, tread| view.front(*column, row) > Some(tread + 0.12 * rise);
        share(&is_over) > 0.6
    };
    let across = tidied(view.bounds.span(X));
    let rail = (0..SAMPLES * 3 / 8)
        .rfind(is_rail)
        .map_or(0, |column| column + 1);
    let lanes = [rail + 4, SAMPLES / 2, SAMPLES - 5 - rail];
    Ok(Measure {
        turns,
        body: [
            across,
            [base, top],
            [view.edge(1, head), view.edge(1, foot)],
        ],
        whole: spans(view.bounds),
        solid: length(across) * (0.5 - rail as f32 / SAMPLES as f32),
        cover: view.cover(0),
        evenness: share(&|row, _| lanes.iter().all(|&column| is_on_slope(column, row))),
        ..Measure::default()
    })
}
