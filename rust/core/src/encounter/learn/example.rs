//! A room that a designer filled by hand.

use crate::Cell;
use crate::encounter::pattern::Kind;
use crate::encounter::profile::Reservation;
use crate::room::Template;

/// A room, and the objects that a designer put in it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Example<'a> {
    pub room: &'a Template,
    pub reserved: Vec<Reservation>,
    /// In the room's own cells.
    pub layout: Vec<(Cell, Kind)>,
}

impl<'a> Example<'a> {
    pub fn new(room: &'a Template, layout: Vec<(Cell, Kind)>) -> Self {
        Self {
            room,
            reserved: Vec::new(),
            layout,
        }
    }
}
