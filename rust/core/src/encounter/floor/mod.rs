mod cell_values;
pub(super) mod clear_space;
mod cuts;
pub(super) mod entrance;
mod mission_spots;
mod sight;
mod used_room;

pub(super) use cell_values::{Tables, add_scaled, view};
pub(super) use cuts::{Cuts, has_way_round};
pub(super) use sight::Sight;
pub(super) use used_room::{FAR, Site, Usage, Walk, middle};
