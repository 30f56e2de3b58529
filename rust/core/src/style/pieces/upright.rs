//! Measures walls, doorways and railings.

use super::view::{SAMPLES, View, quantile};
use super::{Measure, Opening, Role, joined, length, middle, spans, tidied};
use crate::style::mesh::{Keep, Mesh, X, Y, Z};

const FROM_FRONT: [usize; 3] = [X, Y, Z];

pub(super) fn measure(parts: &[Mesh], role: Role, more_turns: u8) -> Result<Measure, String> {
    let turns = (facing(&joined(parts)) + more_turns) % 4;
    let parts: Vec<Mesh> = parts.iter().map(|it| it.clone().turned(turns)).collect();
    let leaves = match role {
        Role::Doorway => leaves(&parts),
        _ => Vec::new(),
    };
    let view = without(&parts, &leaves);
    let bounds = view.bounds;
    let opening = opening(&view);
    let (across, mut heights) = match role {
        Role::Wall => (view.body(0), [bounds.min[Y], view.body(1)[1]]),
        _ => (bounds.span(X), bounds.span(Y)),
    };
    // A wall that reaches a little below its origin has a foundation.
    if (-0.12 * length(heights)..0.0).contains(&heights[0]) {
        heights[0] = 0.0;
    }
    let is_upright = length(across).min(length(heights)) > 0.1;
    let face = quantile(view.side(0), 0.5).filter(|_| is_upright);
    let face = face.ok_or("has no upright face")?;
    if role == Role::Doorway && opening.is_none() {
        return Err("has no opening, and no door that is a mesh of its own".to_owned());
    }
    let back = quantile(view.side(1), 0.5);
    let back = back.filter(|&back| back <= face && view.cover(1) > 0.7 * view.cover(0));
    // Neither loose stones at its foot nor a cornice should stop the player.
    let rows = SAMPLES / 5..SAMPLES * 3 / 5;
    let chest = rows.flat_map(|row| (0..SAMPLES).map(move |column| (column, row)));
    let solid = quantile(
        chest.filter_map(|(column, row)| view.front(column, row)),
        0.9,
    );
    let deepest = quantile(view.side(0), 0.0).unwrap_or(face);
    Ok(Measure {
        turns,
        body: [
            tidied(across),
            tidied(heights),
            [back.unwrap_or(deepest), face],
        ],
        whole: spans(bounds),
        solid: solid.unwrap_or(face).max(face),
        cover: view.cover(0),
        evenness: view.evenness(face, 0.12 * length(across)),
        has_back: back.is_some(),
        is_cracked: view.is_cracked(),
        opening,
        leaves,
        ..Measure::default()
    })
}

/// The turns after which it runs along X, with its front toward +Z.
fn facing(mesh: &Mesh) -> u8 {
    let bounds = mesh.bounds();
    let above_stones = bounds.min[Y] + 0.35 * bounds.size()[Y];
    let size = mesh
        .clone()
        .cut(Keep::Above(Y, above_stones))
        .bounds()
        .size();
    let along = u8::from(size[Z] > 1.05 * size[X]);
    let view = View::new(&mesh.clone().turned(along), FROM_FRONT);
    let [near, far] = [0, 1].map(|side| quantile(view.side(side), 0.5).unwrap_or(0.0));
    let slack = 0.02 * view.bounds.size()[X];
    let relief = [view.bounds.max[Z] - near, far - view.bounds.min[Z]];
    // The front is the side that is there, or has more detail, or sticks out, or faces the origin.
    let signs = [
        [0, 1].map(|side| view.cover(side)),
        view.faces.map(|count| count as f32 + 4.0),
        relief.map(|it| it + 2.0 * slack),
        [(-near).max(0.0) + slack, far.max(0.0) + slack],
    ];
    let mut clear = signs
        .into_iter()
        .filter(|[a, b]| a.max(*b) > 1.4 * a.min(*b));
    along + 2 * u8::from(clear.next().is_some_and(|[front, back]| back > front))
}

fn without(parts: &[Mesh], leaves: &[usize]) -> View {
    let kept = (0..parts.len()).filter(|n| !leaves.contains(n));
    View::new(&joined(kept.map(|n| &parts[n])), FROM_FRONT)
}

/// The parts that stand in an opening of the others.
fn leaves(parts: &[Mesh]) -> Vec<usize> {
    let whole = joined(parts).bounds();
    let margin = whole.size().map(|it| 0.02 * it);
    let is_inner = |&n: &usize| {
        let own = parts[n].bounds();
        own.min[X] > whole.min[X] + margin[X]
            && own.max[X] < whole.max[X] - margin[X]
            && own.max[Y] < whole.max[Y] - margin[Y]
    };
    let mut leaves: Vec<usize> = (0..parts.len()).filter(is_inner).collect();
    let Some(Opening { across, top, .. }) = opening(&without(parts, &leaves)) else {
        return Vec::new();
    };
    // Posts and a lintel may be parts of their own too. They keep to the edge of the opening.
    leaves.retain(|&n| {
        let [x, y, _] = parts[n].bounds().middle();
        (x - middle(across)).abs() < 0.4 * length(across)
            && y - whole.min[Y] < 0.85 * (top - whole.min[Y])
    });
    leaves
}

/// The widest hole that reaches down to a sill, and has a jamb on each side.
fn opening(view: &View) -> Option<Opening> {
    const SILL: usize = SAMPLES / 10;
    let is_free = |column: usize| (SILL..SAMPLES * 3 / 10).all(|row| !view.is_covered(column, row));
    let columns: Vec<usize> = (0..SAMPLES).collect();
    let runs = columns.split(|&column| !is_free(column));
    let runs = runs.filter_map(|run| Some([*run.first()?, run.last()? + 1]));
    let [left, right] = runs
        .filter(|&[left, right]| left > 0 && right < SAMPLES && right - left >= SAMPLES / 6)
        .max_by_key(|[left, right]| right - left)?;
    let top = (SILL..SAMPLES).find(|&row| view.is_covered(left.midpoint(right), row));
    let top = top.unwrap_or(SAMPLES);
    let highest = |column: usize| {
        let row = (0..SAMPLES).rfind(|&row| view.is_covered(column, row));
        row.map_or(0, |row| row + 1)
    };
    let is_walled = (2..SAMPLES - 2).all(|column| highest(column) >= SAMPLES * 7 / 8);
    let shoulder = highest(left - 1).min(highest(right)).saturating_sub(1);
    Some(Opening {
        across: [view.edge(0, left), view.edge(0, right)],
        top: view.edge(1, top),
        shoulder: (!is_walled).then(|| view.edge(1, shoulder.min(top + 1))),
    })
}
