//! The released items of `undercroft::side_view`.

use std::collections::BTreeMap;
use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{Add, Sub};
use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;
use undercroft::Unreadable;
use undercroft::side_view::{
    Action, Area, Difficulty, Extender, Grower, JumpModel, Kit, Layer, Level, Matter, Method, Move,
    Openings, Painted, Piece, Placement, Plan, Point, Rect, Role, Route, SideError, Spawn, Tile,
};

implements!(Action: Copy, Debug, Eq);
const _: fn(u8, u8) -> Action = |lift, steer_at| Action::Jump { lift, steer_at };
const _: &[Action] = &[Action::Walk, Action::Fall, Action::Drop, Action::Ride];

implements!(Area: Clone, Debug, PartialEq);
closed! {
    Area {
        name: String,
        kind: &'static str,
        variant: String,
        rect: Rect,
        probability: f64,
    }
}

implements!(Difficulty: Clone, Debug, PartialEq);
fields! {
    Difficulty {
        gaps: Vec<f64>,
        enemies: [i32; 2],
        traps: [i32; 2],
    }
}
const _: fn(Vec<f64>, [i32; 2], [i32; 2]) -> Difficulty = Difficulty::new;
const _: fn() -> Vec<Difficulty> = Difficulty::published;

implements!(Extender: Clone, Debug, Default, PartialEq);
fields! {
    Extender {
        jump: JumpModel,
        size: Point,
        density: i32,
        boredom: f64,
        limits: BTreeMap<String, i32>,
    }
}
const _: fn(&Extender, &Arc<Kit>, i64) -> Result<Level, SideError> = Extender::generate;
const _: fn(&Extender, &Kit) -> Result<Vec<String>, SideError> = Extender::validate;

implements!(Grower: Clone, Debug, Default, PartialEq);
fields! {
    Grower {
        jump: JumpModel,
        iterations: i32,
        bounds: Option<Rect>,
        holes: Vec<Point>,
        start: Point,
        start_openings: Openings,
        type_weights: [f64; 16],
        exit_share: f64,
        table: Vec<Difficulty>,
        platform_difficulty: Vec<i32>,
        enemy_difficulty: Vec<i32>,
        trap_difficulty: Vec<i32>,
        enemy_size: Point,
        trap_size: Point,
    }
}
const _: fn(&Grower, &Arc<Kit>, i64) -> Result<Level, SideError> = Grower::generate;
const _: fn(&Grower, &Kit) -> Result<Vec<String>, SideError> = Grower::validate;

implements!(JumpModel: Copy, Debug, Default, DeserializeOwned, Eq, Serialize);
closed! {
    JumpModel {
        body: Point,
        length: i32,
        height: i32,
        drop_through: bool,
    }
}
const _: fn(&JumpModel) -> Result<(), SideError> = JumpModel::check;
const _: fn(&JumpModel, f64) -> f64 = JumpModel::jump_speed;
const _: fn(&JumpModel, f64) -> f64 = JumpModel::run_speed;

implements!(Kit: Clone, Debug);
const _: fn(Vec<Layer>, Vec<Piece>) -> Result<Kit, SideError> = Kit::new;
const _: fn(&Kit) -> &[Layer] = Kit::layers;
const _: fn(&Kit) -> &[Piece] = Kit::pieces;

implements!(Layer: Clone, Debug, Default, PartialEq);
fields! {
    Layer {
        name: String,
        tiles: Vec<Tile>,
    }
}
const _: fn(String, Vec<Tile>) -> Layer = Layer::new;

implements!(Level: Clone, Debug);
const _: fn(&Arc<Kit>, Plan) -> Result<Level, SideError> = Level::load;
const _: fn(&Level) -> &Kit = Level::kit;
const _: fn(&Level) -> &Plan = Level::plan;
const _: fn(&Level) -> &[String] = Level::warnings;
const _: fn(&Level, usize) -> Rect = Level::piece_rect;
const _: fn(&Level) -> Point = Level::start;
fn _level_exits(this: &Level) -> impl Iterator<Item = Point> {
    Level::exits(this)
}
const _: fn(&Level, Point, Point) -> Option<Vec<Move>> = Level::route;
const _: fn(&Level) -> Vec<Point> = Level::dead_ends;
fn _level_paint(this: &Level, visit: impl FnMut(Painted)) {
    Level::paint(this, visit)
}

implements!(Matter: Copy, Debug, Default, Ord);
const _: &[Matter] = &[Matter::Empty, Matter::OneWay, Matter::Solid, Matter::Hazard];

implements!(Method: Copy, Debug, DeserializeOwned, Eq, Serialize);
const _: &[Method] = &[Method::PlatformGrower, Method::ChunkExtender];

implements!(Move: Copy, Debug, Eq);
fields! {
    Move {
        from: Point,
        to: Point,
        action: Action,
    }
}

implements!(Openings: Copy, Debug, Default, Display, Ord);
const _: Openings = Openings::NONE;
const _: Openings = Openings::ALL;
const fn _openings_from_bits(bits: u8) -> Openings {
    Openings::from_bits(bits)
}
const fn _openings_bits(this: Openings) -> u8 {
    Openings::bits(this)
}
const _: fn(&str) -> Option<Openings> = Openings::parse;

implements!(Painted: Copy, Debug, Eq);
closed! {
    Painted {
        layer: usize,
        tile: u32,
        cell: Point,
    }
}

implements!(Piece: Clone, Debug, PartialEq);
fields! {
    Piece {
        name: String,
        role: Role,
        weight: f64,
        tiles: Vec<Painted>,
        spawns: Vec<Spawn>,
        anchors: Vec<Point>,
        routes: Vec<Route>,
        areas: Vec<Area>,
    }
}
const _: fn(String, Role) -> Piece = Piece::new;

implements!(Placement: Copy, Debug, DeserializeOwned, Eq, Serialize);
fields! {
    Placement {
        scene: usize,
        cell: Point,
        iteration: usize,
    }
}

implements!(Plan: Clone, Debug, DeserializeOwned, Eq, Serialize);
fields! {
    Plan {
        method: Method,
        jump: JumpModel,
        bounds: Rect,
        pieces: Vec<Placement>,
        platforms: Vec<Rect>,
        ground: Vec<Rect>,
        spawns: Vec<Spawn>,
    }
}
const _: fn(&Plan) -> i64 = Plan::seed;
const _: fn(&str) -> Result<Plan, SideError> = Plan::from_json;
const _: fn(&Plan) -> String = Plan::to_json;

implements!(Point: Add<Output = Point>, Copy, Debug, Default, DeserializeOwned, Display, From<[i16; 2]>, Hash, Ord, Serialize, Sub<Output = Point>);
closed! {
    Point {
        x: i32,
        y: i32,
    }
}
const fn _point_new(x: i32, y: i32) -> Point {
    Point::new(x, y)
}
implements!([i32; 2]: From<Point>);

implements!(Rect: Copy, Debug, Default, DeserializeOwned, Eq, Serialize);
closed! {
    Rect {
        cell: Point,
        size: Point,
    }
}
const fn _rect_new(x: i32, y: i32, width: i32, height: i32) -> Rect {
    Rect::new(x, y, width, height)
}
const _: fn(Rect, Point) -> bool = Rect::contains;

implements!(Role: Copy, Debug, Eq);
const _: fn(Openings, Point) -> Role = |openings, size| Role::Room { openings, size };
const _: fn(bool, bool) -> Role = |precise, extend_down| Role::Chunk {
    precise,
    extend_down,
};

implements!(Route: Clone, Debug, PartialEq);
closed! {
    Route {
        name: String,
        ends: [Point; 2],
        collectible_chance: f64,
    }
}

implements!(SideError: Clone, Error, From<Unreadable>, PartialEq);
const _: fn(String, String, String) -> SideError = |name, value, allowed| SideError::Setting {
    name,
    value,
    allowed,
};
const _: fn(String, String) -> SideError = |piece, problem| SideError::Piece { piece, problem };
const _: fn(Openings) -> SideError = SideError::NoTemplate;
const _: fn(String, String, Point, Point) -> SideError =
    |piece, route, from, to| SideError::Unjumpable {
        piece,
        route,
        from,
        to,
    };
const _: fn(String) -> SideError = SideError::NoAnchor;
const _: fn(i64, i64, i64, i32, &'static str) -> SideError =
    |width, height, cells, side, remedy| SideError::TooLarge {
        width,
        height,
        cells,
        side,
        remedy,
    };
const _: fn(String, &'static str, &'static str) -> SideError =
    |layer, kind, purpose| SideError::NoTile {
        layer,
        kind,
        purpose,
    };
const _: fn(Point) -> SideError = SideError::NothingFits;
const _: fn(String) -> SideError = SideError::Unfinishable;
const _: fn(String) -> SideError = SideError::Saved;
const _: fn(Unreadable) -> SideError = SideError::Unreadable;
const _: &[SideError] = &[SideError::NoBoard];

implements!(Spawn: Clone, Debug, DeserializeOwned, Eq, Serialize);
fields! {
    Spawn {
        kind: String,
        variant: String,
        cell: Point,
        size: Point,
        travel: Point,
        piece: Option<usize>,
    }
}
const _: &str = Spawn::START;
const _: &str = Spawn::EXIT;
const _: &str = Spawn::ENEMY;
const _: &str = Spawn::TRAP;
const _: &str = Spawn::COLLECTIBLE;
const _: &str = Spawn::MOVING_PLATFORM;
const _: fn(&str, Point) -> Spawn = Spawn::new;

implements!(Tile: Clone, Debug, Default, PartialEq);
fields! {
    Tile {
        id: [u16; 4],
        matter: Matter,
        terrain: Option<u32>,
        joins: u8,
        compared: u8,
        probability: f64,
    }
}
