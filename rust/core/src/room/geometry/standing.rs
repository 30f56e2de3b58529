//! Samples a room again after it was read, for navigation and for the editor.

use super::bounds::Point;
use super::field::{Field, Purpose, Solid};
use super::reach::{AgentReach, WhenUnsure};
use super::{RoomGeometry, walk};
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

    /// The places that the agent can get to, from [`Self::origin`], and how far apart they are.
    pub fn standing_places(&self, template: &Template) -> (Vec<Point>, [f32; 2]) {
        let solid = self.solid(template);
        let lattice = walk::lattice(solid, self.cell_size, self.body);
        let field = Field::new(solid, lattice, self.body, Purpose::Guarantees);
        let entries = &field.entries[template.entrance().unwrap_or(0)];
        let is_reached = AgentReach::new(&field, &self.links).from(entries, WhenUnsure::Blocks, 0);
        let stands = field
            .ids()
            .filter(|&id| is_reached[id as usize] && field.at(id).air == 0);
        (stands.map(|id| field.point(id)).collect(), lattice.steps())
    }
}
