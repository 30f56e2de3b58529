//! Why rooms could not be filled.

use crate::room::Template;

/// Why no spawns were made: one line for each fault.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", errors.join("\n"))]
pub struct EvolveError {
    errors: Vec<String>,
}

impl EvolveError {
    pub(crate) fn new(error: String) -> Self {
        Self {
            errors: vec![error],
        }
    }

    pub(crate) fn unless_empty(errors: Vec<String>) -> Result<(), Self> {
        if errors.is_empty() {
            Ok(())
        } else {
            Err(Self { errors })
        }
    }

    pub fn faults(&self) -> &[String] {
        &self.errors
    }
}

pub(crate) fn about(template: &Template, text: &str) -> String {
    format!("Room \"{}\": {text}.", template.spec().name)
}
