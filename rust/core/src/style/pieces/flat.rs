//! Measures floors and ceilings.

use super::view::{View, quantile};
use super::{Measure, Role, length, spans, tidied};
use crate::style::mesh::{Mesh, X, Y, Z};

pub(super) fn measure(
    mesh: Mesh,
    role: Role,
    turns: u8,
    is_flipped: bool,
) -> Result<Measure, String> {
    let lying = View::new(&mesh, [X, Z, Y]);
    let [up, down] = [0, 1].map(|side| lying.cover(side));
    // A ceiling is measured with the side that is seen facing up.
    let is_upside_down = match role {
        Role::Ceiling => down > 0.8 * up && 2 * lying.faces[1] >= lying.faces[0],
        _ => down > 2.0 * up,
    };
    let tips = 2 * u8::from(is_upside_down != is_flipped);
    let view = View::new(&mesh.tipped(tips).turned(turns), [X, Z, Y]);
    let [across, along] = [(0, X), (1, Z)].map(|(direction, axis)| match view.cover(0) > 0.7 {
        true => tidied(view.body(direction)),
        false => tidied(view.bounds.span(axis)),
    });
    let narrowest = length(across).min(length(along));
    let is_wide = narrowest > 0.1 && narrowest > 0.3 * view.bounds.size()[Y];
    let top = quantile(view.side(0), 0.6).filter(|_| is_wide && view.cover(0) > 0.3);
    let top = top.ok_or("has no wide, level surface")?;
    Ok(Measure {
        tips,
        turns,
        body: [across, [view.bounds.min[Y], top], along],
        whole: spans(view.bounds),
        cover: view.cover(0),
        evenness: view.evenness(top, 0.04 * narrowest),
        has_back: view.cover(1) > 0.5,
        is_cracked: view.is_cracked() || view.cover(0) < 0.7,
        ..Measure::default()
    })
}
