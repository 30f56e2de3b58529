//! Samples a room again after it was read, for navigation and for the editor.

use super::bounds::Point;
use super::field::{Field, Purpose, Solid};
use super::reach::{AgentReach, WhenUnsure};
use super::{RoomGeometry, jump, walk};
use crate::room::template::Template;

impl RoomGeometry {
    pub(crate) fn solid<'a>(&'a self, template: &'a Template) -> Solid<'a> {
        Solid {
            pieces: &self.pieces,
            origin: self.origin,
            doorways: template.doorways(),
            portals: template.portals(),
            links: &self.links,
        }
    }

    /// The places that the agent can walk to, and those that it may jump to, from
    /// [`Self::origin`]. Also how far apart they are.
    pub fn standing_places(&self, template: &Template) -> ([Vec<Point>; 2], [f32; 2]) {
        let solid = self.solid(template);
        let lattice = walk::lattice(solid, self.cell_size, self.body);
        let field = Field::new(solid, lattice, self.body, Purpose::Guarantees);
        let entries = &field.entries.concat();
        let is_reached = AgentReach::new(&field, &self.links).from(entries, WhenUnsure::Blocks, 0);
        let stands = field
            .ids()
            .filter(|&id| is_reached[id as usize] && field.at(id).air == 0);
        let walked = stands.map(|id| field.point(id)).collect();
        let jumped = (self.body.jumps()).then(|| jump::places(&field, solid, &is_reached));
        ([walked, jumped.unwrap_or_default()], lattice.steps())
    }
}
