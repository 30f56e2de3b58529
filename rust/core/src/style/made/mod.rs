//! Lays a mission out with rooms that styles make for it.
//!
//! 1. `pool` grows a plan for each mission node that gets no authored room, and adds `corridors`.
//! 2. The ordinary search places those plans and the authored rooms.
//! 3. `draft` keeps the plans that were placed, with only the doorways that are in use, and joins
//!    each row of corridors into one room. `profile` chooses each room's encounter.
//! 4. The caller gives those plans their pieces, reads them as it reads any room, and has the
//!    [`Draft`] verified with the result.

mod corridors;
mod draft;
mod pool;
mod profile;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::plan::Plan;
use super::shapes::{Pieces, Shapes};
use crate::encounter::Profile;
use crate::layout::{Kit, Layout, Settings, SpaceError};
use crate::mission::Mission;
use crate::room::{RoomRole, RoomSpec, Template};
use pool::Pool;

pub use draft::Draft;

/// A style, as far as the layout needs to know it.
#[derive(Clone, Debug)]
pub struct Style {
    /// What messages and saved levels call it.
    pub name: String,
    pub shapes: Arc<Shapes>,
    /// With none, it makes rooms for every symbol.
    pub symbols: Vec<String>,
    pub themes: Vec<String>,
    pub weight: f64,
    pub profiles: Vec<Profile>,
    pub pieces: Pieces,
    pub cell_size: [f32; 3],
    /// The height of its walls, in cells.
    pub wall_steps: i32,
    pub open_sky: bool,
}

/// All that a style needs to make one room again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MadeRoom {
    /// Its style's position among the builder's, and that style's name.
    pub style: usize,
    pub style_name: String,
    /// The room of the shape grammar that it started as.
    pub shape: String,
    pub plan: Plan,
    /// Chooses among the style's pieces.
    pub seed: u32,
    pub role: RoomRole,
    /// That of its mission node, if it has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub symbol: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub tags: Vec<String>,
    /// A position among the style's profiles.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub profile: Option<usize>,
}

impl MadeRoom {
    /// A name for the room that is so many'th among the made rooms of its level.
    pub fn name(&self, number: usize) -> String {
        format!(
            "{}#{number} {}",
            self.style_name,
            self.shape.replace('/', " ")
        )
    }

    /// Gives a room's properties the values of this one. No search chooses it again.
    pub fn describe(self: &Arc<Self>, spec: &mut RoomSpec) {
        spec.symbols = Vec::from_iter(self.symbol.clone());
        spec.tags = self.tags.clone();
        (spec.role, spec.weight) = (self.role, 0.0);
        spec.has_encounter = self.profile.is_some();
        spec.made = Some(Arc::clone(self));
    }
}

impl Style {
    pub fn makes(&self, symbol: &str) -> bool {
        self.symbols.is_empty() || self.symbols.iter().any(|own| own == symbol)
    }

    /// A small room with each thing that the agent must get past. It stands for the style in a kit,
    /// so that what is wrong with the style is known before any level is made.
    pub fn sample(&self) -> Plan {
        let rows = match self.pieces.has_stairs {
            true => [" N", "W.>E", " S"],
            false => [" N", "W..E", " S"],
        };
        Plan::parse(&rows).expect("the sample is a plan")
    }

    /// The template of a room that has no pieces yet.
    pub fn template(&self, mut spec: RoomSpec, plan: &Plan) -> Arc<Template> {
        (spec.cell_size, spec.open_sky) = (self.cell_size, self.open_sky);
        spec.themes = self.themes.clone();
        Arc::new(Template::of_plan(spec, plan, self.wall_steps))
    }
}

/// The styles of one builder.
#[derive(Clone, Debug, Default)]
pub struct Maker {
    pub styles: Vec<Style>,
}

impl Maker {
    /// Places the rooms of `kit`, and rooms that are made for `mission`, around those of `earlier`
    /// if there is one. If that fails, it tries once more with a wider choice of new plans.
    pub fn lay_out(
        &self,
        kit: &Kit,
        mission: &Mission,
        earlier: Option<&Layout>,
        settings: &Settings,
        seed: i64,
    ) -> Result<Draft, SpaceError> {
        settings.check()?;
        let attempt = |is_wide| {
            let pool = Pool::new(self, kit, (mission, earlier), settings, (seed, is_wide));
            let found = pool.kit()?.search(mission, earlier, settings, seed)?;
            Ok(Draft::new(&pool, found, seed))
        };
        attempt(false).or_else(|_: SpaceError| attempt(true))
    }
}
