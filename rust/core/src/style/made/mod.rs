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
use crate::encounter::{Evolver, Intent, Profile};
use crate::layout::{Kit, Layout, Settings, SpaceError, SpaceErrorKind, TemplateId};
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
    /// Why its sample is not guaranteed.
    pub doubts: Vec<String>,
}

/// All that a style needs to make one room again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MadeRoom {
    /// Its style's position among the builder's, and that style's name.
    pub style: usize,
    pub style_name: String,
    /// What messages and saved levels call it: its style, its shape and its room's id.
    pub name: String,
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
    /// A corridor piece that the repair of a save may use as often as it likes.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_spare: bool,
}

impl MadeRoom {
    /// A small room with each thing that the agent must get past. It stands for a style in a kit,
    /// so that what is wrong with the style is known before any level is made.
    pub fn sample(style: usize, name: &str, pieces: Pieces) -> Self {
        let middle = if pieces.has_stairs { "W.>E" } else { "W..E" };
        let plan = Plan::parse(&[" N", middle, " S"]).expect("the sample is a plan");
        Self::bare(style, name, plan)
    }

    fn bare(style: usize, name: &str, plan: Plan) -> Self {
        Self {
            style,
            style_name: name.to_owned(),
            name: name.to_owned(),
            plan,
            seed: 0,
            role: RoomRole::Room,
            symbol: None,
            tags: Vec::new(),
            profile: None,
            is_spare: false,
        }
    }

    /// Gives a room's properties the values of this one. No search chooses it again, unless it is
    /// spare.
    pub fn describe(self: &Arc<Self>, spec: &mut RoomSpec) {
        spec.symbols = Vec::from_iter(self.symbol.clone());
        spec.tags = self.tags.clone();
        (spec.role, spec.weight) = (self.role, f64::from(self.is_spare));
        spec.has_encounter = self.profile.is_some();
        spec.made = Some(Arc::clone(self));
    }
}

impl Style {
    pub fn makes(&self, symbol: &str) -> bool {
        self.symbols.is_empty() || self.symbols.iter().any(|own| own == symbol)
    }

    /// The template of a room that has no pieces yet.
    pub fn template(&self, mut spec: RoomSpec, plan: &Plan) -> Template {
        (spec.cell_size, spec.open_sky) = (self.cell_size, self.open_sky);
        spec.themes = self.themes.clone();
        Template::of_plan(spec, plan, self.wall_steps)
    }
}

fn kit_of(templates: Vec<Arc<Template>>) -> Result<Kit, SpaceError> {
    Kit::new(templates).map_err(|error| {
        SpaceError::new(
            SpaceErrorKind::MissingRoom,
            "rooms do not join",
            error.to_string(),
        )
    })
}

/// The styles of one builder. With none, it lays out only the rooms of the kit.
#[derive(Clone, Debug, Default)]
pub struct Maker {
    pub styles: Vec<Style>,
}

impl Maker {
    /// The corridor pieces with which the rooms of a save can be joined again.
    pub fn spare_corridors(&self) -> impl Iterator<Item = MadeRoom> {
        self.styles.iter().enumerate().flat_map(|(slot, style)| {
            let pieces = corridors::of(style.pieces).enumerate();
            pieces.map(move |(number, (shape, _, plan))| MadeRoom {
                name: format!("{}/spare {shape} {number}", style.name),
                role: RoomRole::Corridor,
                is_spare: true,
                ..MadeRoom::bare(slot, &style.name, plan)
            })
        })
    }

    /// `evolver` with the profile of each made room of a [`Draft::planned_kit`].
    pub(crate) fn evolver(&self, evolver: &Evolver, kit: &Kit) -> Evolver {
        let intent = |(id, template): (usize, &Arc<Template>)| match &template.spec().made {
            Some(made) => {
                let profile = made.profile.map(|it| &self.styles[made.style].profiles[it]);
                Intent::new(profile.cloned(), Vec::new())
            }
            None => evolver.intent(TemplateId(id)).clone(),
        };
        let intents = kit.templates().iter().enumerate().map(intent);
        evolver.clone().with_intents(intents.collect())
    }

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
        if self.styles.is_empty() {
            return Ok(Draft::of(kit.search(mission, earlier, settings, seed)?));
        }
        settings.check()?;
        let attempt = |is_wide| {
            let pool = Pool::new(self, kit, (mission, earlier), settings, (seed, is_wide));
            let found = pool.kit()?.search(mission, earlier, settings, seed)?;
            Ok(Draft::new(&pool, found, seed))
        };
        attempt(false).or_else(|_: SpaceError| attempt(true))
    }
}
