//! All that a derivation needs, as plain data that a worker thread can take.

use std::sync::Arc;

use undercroft::Registers;
use undercroft::mission::{DeriveError, Grammar, Mission, NodeId};

#[derive(Clone)]
pub struct Deriver {
    pub grammar: Arc<Grammar>,
    pub registers: Registers,
}

impl Deriver {
    pub fn derive(&self, seed: i64) -> Result<Mission, String> {
        self.grammar
            .derive_with(seed, &self.registers)
            .map_err(|error| explain(&format!("Seed {seed} gave no mission"), &error))
    }

    pub fn resolve(&self, mission: &Mission, node: NodeId, seed: i64) -> Result<Mission, String> {
        self.grammar
            .resolve(mission, node, seed, &self.registers)
            .map_err(|error| explain(&format!("Node {} cannot be resolved", node.0), &error))
    }
}

fn explain(failure: &str, error: &DeriveError) -> String {
    format!("{failure}: {error}.")
}
