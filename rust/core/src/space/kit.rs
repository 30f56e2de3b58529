//! A set of rooms that can be joined to each other.

use std::sync::Arc;

use super::fault::{Fault, KitError};
use super::{Layout, Settings, SpaceError, Template};
use crate::mission::Mission;

/// A room's position in the list that its kit was made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TemplateId(pub usize);

/// Rooms of one cell size, each of whose doorways some other can join.
#[derive(Clone, Debug)]
pub struct Kit {
    templates: Vec<Arc<Template>>,
}

impl Kit {
    pub fn new(templates: Vec<Arc<Template>>) -> Result<Self, KitError> {
        let first = templates.first().ok_or_else(KitError::empty_kit)?.spec();
        let mut faults = Vec::new();
        for spec in templates.iter().map(|template| template.spec()) {
            if spec.cell_size != first.cell_size {
                let fault = Fault::CellSize(spec.cell_size, first.name.clone(), first.cell_size);
                faults.push((&*spec.name, fault));
            }
        }
        if !faults.is_empty() {
            return Err(KitError::of(faults));
        }
        Ok(Self { templates })
    }

    pub fn templates(&self) -> &[Arc<Template>] {
        &self.templates
    }

    pub fn template(&self, id: TemplateId) -> &Template {
        &self.templates[id.0]
    }

    /// Builds a mission from these rooms. The same inputs and seed give the same layout.
    pub fn lay_out(
        &self,
        _mission: &Mission,
        _settings: &Settings,
        _seed: i64,
    ) -> Result<Layout, SpaceError> {
        Err(SpaceError::new(
            "no search",
            "The layout search is not written yet.".to_owned(),
        ))
    }
}
