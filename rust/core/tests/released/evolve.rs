//! The released items of `undercroft::evolve`.

use std::error::Error;
use std::fmt::Debug;
use std::hash::Hash;
use std::io::Write;

use serde::Serialize;
use serde::de::DeserializeOwned;
use undercroft::evolve::{
    Encounter, EvolveError, Evolved, Evolver, HeatMap, Intent, Kind, Method, Pattern, PatternScore,
    Profile, Reservation, Score, Spawn,
};
use undercroft::mission::NodeId;
use undercroft::space::{Kit, Layout, RoomId, Template};
use undercroft::{Cell, Side};

implements!(Encounter<'static>);
const _: fn(&'static Template, &'static Intent) -> Result<Encounter<'static>, EvolveError> =
    Encounter::new;
const _: fn(&Encounter<'static>) -> Vec<Cell> = Encounter::main_path;
const _: fn(&Encounter<'static>) -> Vec<Cell> = Encounter::free_cells;
const _: fn(&Encounter<'static>, Method, i64) -> Result<Evolved, EvolveError> = Encounter::evolve;
const _: fn(&Encounter<'static>, &[(Cell, Kind)]) -> Result<Score, EvolveError> = Encounter::score;
const _: fn(&Encounter<'static>, &[(Cell, Kind)]) -> bool = Encounter::allows;
const _: fn(&Encounter<'static>, Method, usize, i64) -> Result<HeatMap, EvolveError> =
    Encounter::heat_map;
const _: fn(
    &Encounter<'static>,
    Method,
    usize,
    i64,
    [&mut dyn Write; 2],
) -> Result<(), EvolveError> = Encounter::write_tables;
const _: fn(&Encounter<'static>, &[Spawn]) -> String = Encounter::draw;
const _: fn(&Encounter<'static>, &HeatMap) -> String = Encounter::draw_heat;

implements!(EvolveError: Clone, Eq, Error);
const _: fn(&EvolveError) -> &[String] = EvolveError::faults;

implements!(Evolved: Clone, Debug, Default, Eq);
fields! {
    Evolved {
        spawns: Vec<Spawn>,
        warnings: Vec<String>,
    }
}

implements!(Evolver: Clone, Debug, Default, PartialEq);
const _: fn(Vec<Intent>, Method, Vec<f64>) -> Evolver = Evolver::new;
const _: fn(&Evolver, &Kit) -> Result<(), EvolveError> = Evolver::check;
const _: fn(&Evolver, &Kit, &Layout, i64) -> Result<Evolved, EvolveError> = Evolver::evolve;
const _: fn(&Evolver, &Kit, &Layout, &[RoomId], i64) -> Result<Evolved, EvolveError> =
    Evolver::evolve_rooms;
const _: fn(&Evolver, &Kit, &Layout, usize, &[Spawn], i64) -> Result<Evolved, EvolveError> =
    Evolver::extend;

implements!(HeatMap: Clone, Debug, PartialEq);
fn _heat_map_shares(this: &HeatMap, kind: Kind) -> impl Iterator<Item = (Cell, f64)> + '_ {
    HeatMap::shares(this, kind)
}

implements!(Intent: Clone, Debug, Default, PartialEq);
fields! {
    Intent {
        profile: Option<Profile>,
        reserved: Vec<Reservation>,
    }
}
const _: fn(Option<Profile>, Vec<Reservation>) -> Intent = Intent::new;

implements!(Kind: Copy, Debug, Hash, Ord);
const _: &[Kind] = &[Kind::Enemy, Kind::Treasure, Kind::Trap];
const _: &[Kind] = Kind::ALL;
const fn _kind_name(this: Kind) -> &'static str {
    Kind::name(this)
}
const _: fn(&str) -> Option<Kind> = Kind::named;

implements!(Method: Copy, Debug, Default, Eq);
const _: fn(usize) -> Method = |population| Method::Thesis { population };
const _: &[Method] = &[Method::Tuned, Method::Random];

implements!(Pattern: Copy, Debug, DeserializeOwned, Eq, Hash, Serialize);
const _: &[Pattern] = &[
    Pattern::Guard,
    Pattern::Block,
    Pattern::Intercept,
    Pattern::Patrol,
    Pattern::Support,
    Pattern::HighGround,
    Pattern::Ambush,
    Pattern::Trap,
];
const _: &[Pattern] = Pattern::ALL;
const fn _pattern_name(this: Pattern) -> &'static str {
    Pattern::name(this)
}

implements!(PatternScore: Copy, Debug, PartialEq);
fields! {
    PatternScore {
        pattern: Pattern,
        raw: f64,
        full: f64,
        score: f64,
    }
}

implements!(Profile: Clone, Debug, Default, PartialEq);
fields! {
    Profile {
        min_objects: i32,
        max_objects: i32,
        patrol_radius: i32,
        walking_distance: bool,
        variety: f64,
        root: f64,
    }
}
const _: fn(&Profile, Pattern) -> f64 = Profile::weight;
const _: fn(&mut Profile, Pattern, f64) = Profile::set_weight;
const _: fn(&Profile, Kind) -> (i32, Option<i32>) = Profile::limits;
const _: fn(&mut Profile, Kind, i32, Option<i32>) = Profile::set_limits;

implements!(Reservation: Clone, Debug, Eq);
fields! {
    Reservation {
        cell: Cell,
        facing: Side,
        size: [i32; 3],
        spawn_kind: String,
    }
}
const _: fn(Cell, Side, [i32; 3], &str) -> Reservation = Reservation::new;

implements!(Score: Clone, Debug, PartialEq);
fields! {
    Score {
        total: f64,
        patterns: Vec<PatternScore>,
    }
}

implements!(Spawn: Clone, Debug, DeserializeOwned, Eq, Hash, Serialize);
fields! {
    Spawn {
        room: RoomId,
        kind: String,
        cell: Cell,
        facing: Side,
        pattern: Option<Pattern>,
        waypoints: Vec<Cell>,
        node: Option<NodeId>,
        item: Option<String>,
        locks: Vec<NodeId>,
        keys: Vec<NodeId>,
        keys_needed: usize,
        spends: bool,
        door: Option<usize>,
        opening: Option<[i32; 2]>,
    }
}
const _: fn(RoomId, &str, Cell, Side) -> Spawn = Spawn::new;
const _: fn(&Spawn) -> bool = Spawn::is_evolved;
