//! Measures pillars and corners.

use super::view::{SAMPLES, View};
use super::{Measure, length, middle, spans};
use crate::style::mesh::{Keep, Mesh, X, Y, Z};

/// The box around a piece's shaft, without its foot and its head.
fn shaft(mesh: &Mesh) -> Result<[[f32; 2]; 3], String> {
    let bounds = mesh.bounds();
    let at = |share: f32| bounds.min[Y] + share * bounds.size()[Y];
    let part = mesh.clone().cut(Keep::Above(Y, at(0.25)));
    let part = part.cut(Keep::Below(Y, at(0.6))).bounds();
    match part.size().into_iter().all(|side| side > 0.02) {
        true => Ok([part.span(X), bounds.span(Y), part.span(Z)]),
        false => Err("is too flat or too thin to stand as a post".to_owned()),
    }
}

pub(super) fn pillar(mesh: Mesh, turns: u8) -> Result<Measure, String> {
    let mesh = mesh.turned(turns);
    let body = shaft(&mesh)?;
    Ok(Measure {
        turns,
        body,
        whole: spans(mesh.bounds()),
        solid: length(body[X]).max(length(body[Z])) / 2.0,
        cover: View::new(&mesh, [X, Y, Z]).cover(0),
        ..Measure::default()
    })
}

/// Finds the quarter of a post that faces +X and +Z. If the piece has arms, its elbow is the post.
pub(super) fn corner(mesh: Mesh, more_turns: u8) -> Result<Measure, String> {
    let from_above = |turns: u8| View::new(&mesh.clone().turned(turns), [X, Z, Y]);
    // The covered samples on the line from the far corner to the one at +X and +Z.
    let diagonal = |view: &View| {
        let is_high = |&n: &usize| view.front(n, n) > Some(view.bounds.middle()[Y]);
        Vec::from_iter((0..SAMPLES).filter(is_high))
    };
    let lean = |&turns: &u8| {
        let covered = diagonal(&from_above(turns));
        covered.first().map_or(0, |first| first / 4)
    };
    let turns = ((0..4).rev().max_by_key(lean).unwrap_or(0) + more_turns) % 4;
    let (view, turned) = (from_above(turns), mesh.clone().turned(turns));
    let [across, heights, along] = shaft(&turned)?;
    let inner = diagonal(&view)
        .first()
        .copied()
        .filter(|&it| it > SAMPLES * 3 / 8);
    let quarter = |direction: usize, span: [f32; 2]| match inner {
        Some(n) => [
            view.edge(direction, n.midpoint(SAMPLES))
                .min(span[1] - 0.02),
            span[1],
        ],
        None => [middle(span), span[1]],
    };
    Ok(Measure {
        turns,
        body: [quarter(0, across), heights, quarter(1, along)],
        whole: spans(view.bounds),
        cover: View::new(&turned, [X, Y, Z])
            .cover(0)
            .min(View::new(&turned, [Z, Y, X]).cover(0)),
        // It has arms, and no more than two.
        has_back: inner.is_some(),
        ..Measure::default()
    })
}
