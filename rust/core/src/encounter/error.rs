//! Why rooms could not be filled.

use crate::room::Template;

/// Why no spawns were made: one line for each fault.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", faults.join("\n"))]
pub struct EvolveError {
    faults: Vec<String>,
}

impl EvolveError {
    pub(crate) fn new(fault: String) -> Self {
        Self {
            faults: vec![fault],
        }
    }

    pub(crate) fn unless_empty(faults: Vec<String>) -> Result<(), Self> {
        if faults.is_empty() {
            Ok(())
        } else {
            Err(Self { faults })
        }
    }

    pub fn faults(&self) -> &[String] {
        &self.faults
    }
}

pub(crate) fn about(template: &Template, text: &str) -> String {
    format!("Room \"{}\": {text}.", template.spec().name)
}
