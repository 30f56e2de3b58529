//! A style's shape grammar, read from its `JSON` resource.

use std::sync::Arc;

use godot::classes::Json;
use godot::prelude::*;
use undercroft::style::shapes::{Pieces, Shapes};

use super::pack::Pack;
use crate::common::starter::load_starter;
use crate::read::grammar_file;

const USUAL_FILE: &str = "shapes/halls.json";

pub struct ShapeFile {
    pub shapes: Arc<Shapes>,
    pub warnings: Vec<String>,
    /// The designer's resource, and what it held.
    source: Option<(Gd<Json>, Result<String, String>)>,
}

impl ShapeFile {
    /// With no resource, it reads the usual file. Each line of the error is one mistake.
    pub fn read(json: Option<&Gd<Json>>) -> Result<Self, String> {
        let usual = || load_starter::<Json>(USUAL_FILE);
        let own = json.cloned().map_or_else(usual, Ok)?;
        let (shapes, warnings) =
            grammar_file::read_as(&own, "RoomStyle.shapes", Shapes::parse, Shapes::warnings)?;
        Ok(Self {
            shapes: Arc::new(shapes),
            source: json.map(|it| (it.clone(), grammar_file::text_of(it))),
            warnings,
        })
    }

    pub fn is_current(&self, json: Option<&Gd<Json>>) -> bool {
        self.source == json.map(|it| (it.clone(), grammar_file::text_of(it)))
    }
}

impl Pack {
    /// What the shape grammar may draw.
    pub fn pieces(&self) -> Pieces {
        Pieces {
            has_stairs: self.abilities().has_stairs,
            has_railings: self.abilities().has_railings,
        }
    }
}
