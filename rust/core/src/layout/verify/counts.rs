//! Whether each room is used as often as its `min_count` asks.

use crate::layout::error::SpaceError;
use crate::layout::kit::Kit;
use crate::layout::placed::Layout;

/// A level that has still to grow may fall short.
pub(in crate::layout) fn check_counts(kit: &Kit, layout: &Layout) -> Result<(), SpaceError> {
    let mut uses = vec![0; kit.templates().len()];
    layout
        .rooms()
        .iter()
        .for_each(|room| uses[room.template.0] += 1);
    let specs = kit.templates().iter().map(|it| it.spec());
    let mut short = specs
        .zip(uses)
        .filter(|(spec, uses)| *uses < spec.min_count);
    match short.next().filter(|_| layout.reserved().is_empty()) {
        None => Ok(()),
        Some((spec, _)) => {
            let message = format!(
                "The level has too few places for room \"{}\", whose min_count is {}. Lower that, \
                 or make the mission larger.",
                spec.name, spec.min_count
            );
            Err(SpaceError::new("min_count not met", message))
        }
    }
}
