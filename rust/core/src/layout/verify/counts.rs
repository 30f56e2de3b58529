//! Whether each room is used as often as its `min_count` asks.

use crate::layout::error::{SpaceError, SpaceErrorKind};
use crate::layout::kit::Kit;
use crate::layout::parts::TemplateId;
use crate::layout::placed::Layout;

/// A level that has still to grow may fall short.
pub(in crate::layout) fn check_counts(kit: &Kit, layout: &Layout) -> Result<(), SpaceError> {
    let mut uses = vec![0; kit.templates().len()];
    layout
        .rooms()
        .iter()
        .for_each(|room| uses[room.template.0] += 1);
    let specs = kit.templates().iter().map(|it| it.spec());
    let numbered = (0..).map(TemplateId).zip(specs);
    let mut short = numbered.filter(|(id, spec)| uses[id.0] < spec.min_count);
    match short.next().filter(|_| layout.reserved().is_empty()) {
        None => Ok(()),
        Some((id, spec)) => {
            let message = format!(
                "The level has too few places for room \"{}\", whose min_count is {}. Lower that, \
                 or make the mission larger.",
                spec.name, spec.min_count
            );
            Err(
                SpaceError::new(SpaceErrorKind::MinCount, "min_count not met", message)
                    .with_template(id),
            )
        }
    }
}
