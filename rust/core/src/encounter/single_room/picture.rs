//! A room from above, as SVG, with an encounter or a heat map on it. North is up.

use super::Encounter;
use super::experiment::HeatMap;
use crate::encounter::floor::UsedRoom;
use crate::encounter::pattern::Kind;
use crate::encounter::spawn::Spawn;
use crate::region::Region;
use crate::{Cell, Side};

/// The side of a cell, in pixels. Everything else is drawn in cells.
const PIXELS: i32 = 28;
const INK: &str = "#2b2a33";

fn colour(kind: Kind) -> &'static str {
    match kind {
        Kind::Enemy => "#d1362f",
        Kind::Treasure => "#e0a100",
        Kind::Trap => "#7b45c9",
    }
}

/// Draws one room any number of times, from left to right.
struct Svg<'a> {
    used_room: &'a UsedRoom<'a>,
    bounds: Region,
    /// The heights that get a plan each, if some cells lie over others.
    storeys: Vec<i32>,
    panels: i32,
    body: String,
}

impl Encounter<'_> {
    /// The room with its main path and these spawns: enemies as red pointers, treasures as gold
    /// boxes and traps as violet crosses. Higher floors are lighter.
    pub fn draw(&self, spawns: &[Spawn]) -> String {
        let mut svg = Svg::new(&self.cell_values.used_room);
        svg.plan([].into_iter(), Kind::Enemy);
        for spawn in spawns.iter().filter(|spawn| spawn.waypoints.len() > 1) {
            svg.patrol_route(&spawn.waypoints);
        }
        spawns.iter().for_each(|spawn| svg.spawn(spawn));
        svg.finish()
    }

    /// A plan for each kind that ever landed. The cell that got it most often is fully coloured.
    pub fn draw_heat(&self, heat: &HeatMap) -> String {
        let mut svg = Svg::new(&self.cell_values.used_room);
        for &kind in Kind::ALL {
            let peak = heat
                .shares(kind)
                .map(|(_, share)| share)
                .fold(0.0, f64::max);
            if peak > 0.0 {
                let landed = heat.shares(kind).filter(|&(_, share)| share > 0.0);
                svg.plan(landed.map(|(cell, share)| (cell, share / peak)), kind);
            }
        }
        if svg.panels == 0 {
            svg.plan([].into_iter(), Kind::Enemy);
        }
        svg.finish()
    }
}

impl<'a> Svg<'a> {
    fn new(used_room: &'a UsedRoom<'a>) -> Self {
        let cells = || used_room.reachable().map(|cell| used_room.cell(cell));
        let origin = used_room.cell(used_room.origin);
        let mut columns: Vec<(i32, i32)> = cells().map(|cell| (cell.x, cell.z)).collect();
        columns.sort_unstable();
        let mut storeys = Vec::new();
        if columns.windows(2).any(|pair| pair[0] == pair[1]) {
            storeys.extend(cells().map(|cell| cell.y));
            storeys.sort_unstable();
            storeys.dedup();
        }
        Self {
            used_room,
            bounds: Region::around(cells()).unwrap_or(Region::between(origin, origin)),
            storeys,
            panels: 0,
            body: String::new(),
        }
    }

    /// The centre of a cell in the latest panel.
    fn centre(&self, cell: Cell) -> (i32, i32) {
        let (size, at) = (self.bounds.size(), cell - self.bounds.min);
        let row = self
            .storeys
            .iter()
            .filter(|&&height| height > cell.y)
            .count() as i32;
        (
            1 + at.x + (self.panels - 1) * (size.x + 1),
            1 + at.z + row * (size.z + 1),
        )
    }

    /// Draws a shape that is given about the origin, with its front toward the top.
    fn stamp(&mut self, cell: Cell, facing: Side, outline: &str, style: &str) {
        let (x, y) = self.centre(cell);
        let turn = match facing {
            Side::North => String::new(),
            _ => format!("rotate(-{})", 90 * facing as u32),
        };
        self.body +=
            &format!("<path transform=\"translate({x} {y}){turn}\" d=\"{outline}\" {style}/>\n");
    }

    fn plan(&mut self, heat: impl Iterator<Item = (Cell, f64)>, kind: Kind) {
        const SQUARE: &str = "M-.5-.5h1v1h-1z";
        self.panels += 1;
        let (used_room, template) = (self.used_room, self.used_room.template);
        for at in used_room.reachable().map(|cell| used_room.cell(cell)) {
            let light = 240 - 50 * (self.bounds.max.y - at.y) / (self.bounds.size().y - 1).max(2);
            let fill = format!("#{light:02x}{:02x}{:02x}", light - 3, light - 10);
            self.stamp(
                at,
                Side::North,
                SQUARE,
                &format!("fill=\"{fill}\" stroke=\"#fff\""),
            );
            if let Some(climb) = template.floor().stairs(at) {
                self.stamp(
                    at,
                    climb,
                    "M-.4-.3h.8M-.3 0h.6M-.2 .3h.4",
                    "stroke=\"#8a8578\"",
                );
            }
        }
        for (cell, share) in heat {
            let opacity = 0.08 + 0.92 * share;
            let style = format!("fill=\"{}\" opacity=\"{opacity:.2}\"", colour(kind));
            self.stamp(cell, Side::North, SQUARE, &style);
        }
        let way = "stroke=\"#2f7fd1\" stroke-width=\".1\"";
        for step in &used_room.path {
            if let Some(back) = used_room.toward_origin(step.cell) {
                self.stamp(used_room.cell(step.cell), back, "M0 0v-1", way);
            }
        }
        let wall = format!("stroke=\"{INK}\" stroke-width=\".1\"");
        for cell in used_room.reachable() {
            let at = used_room.cell(cell);
            for side in Side::ALL
                .into_iter()
                .filter(|&side| used_room.step(cell, side) == used_room.len())
            {
                let mut doorways = template.doorways().iter().filter(|door| door.side == side);
                match doorways.find(|door| door.threshold().any(|own| own == at)) {
                    None => self.stamp(at, side, "M-.5-.5h1", &wall),
                    Some(door)
                        if door
                            .threshold()
                            .any(|own| own == used_room.cell(used_room.origin)) =>
                    {
                        self.stamp(at, side, "M-.25-.8h.5l-.25 .45z", "fill=\"#2e9b57\"");
                    }
                    Some(_) => self.stamp(at, side, "M-.25-.4h.5l-.25-.45z", "fill=\"#2f7fd1\""),
                }
            }
        }
    }

    fn patrol_route(&mut self, waypoints: &[Cell]) {
        let points = waypoints.iter().map(|&cell| self.centre(cell));
        let points: Vec<String> = points.map(|(x, y)| format!("{x},{y}")).collect();
        self.body += &format!(
            "<polygon points=\"{}\" stroke=\"{}\" stroke-dasharray=\".1 .16\" opacity=\".6\"/>\n",
            points.join(" "),
            colour(Kind::Enemy)
        );
    }

    fn spawn(&mut self, spawn: &Spawn) {
        let Some(kind) = Kind::named(&spawn.kind) else {
            return;
        };
        let outline = match kind {
            Kind::Enemy => "M0-.44L.26-.1A.3 .3 0 1 1-.26-.1z",
            Kind::Treasure => "M-.33-.22h.66v.46h-.66zM-.07-.3h.14v.2h-.14z",
            Kind::Trap => "M0-.12l.3-.18-.18 .3 .18 .3-.3-.18-.3 .18 .18-.3-.18-.3z",
        };
        let style = format!("fill=\"{}\" stroke=\"{INK}\"", colour(kind));
        self.stamp(spawn.cell, spawn.facing, outline, &style);
    }

    fn finish(self) -> String {
        let size = self.bounds.size();
        let width = self.panels * (size.x + 1);
        let height = self.storeys.len().max(1) as i32 * (size.z + 1);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{}\" height=\"{}\" \
             viewBox=\"0 0 {width} {height}\">\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n\
             <g fill=\"none\" stroke-width=\".04\" stroke-linecap=\"round\">\n{}</g>\n</svg>\n",
            width * PIXELS,
            height * PIXELS,
            self.body
        )
    }
}
