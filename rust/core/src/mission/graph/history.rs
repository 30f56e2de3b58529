//! The derivation that a mission keeps, so that it can be watched step by step.

use std::sync::Arc;

use super::{Edge, Mission, NodeId};

/// One use of a rule, or the planting of a start symbol.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The rule's name. `None` for the start symbol of the main mission or of a side mission.
    pub rule: Option<Arc<str>>,
    /// The nodes of the rule's right side, each with the symbol that it had after this step.
    pub nodes: Vec<(NodeId, Arc<str>)>,
    pub(crate) removed: Vec<Edge>,
    pub(crate) added: Vec<Edge>,
}

impl Mission {
    /// The symbols, by node, and the edges after the first `count` of [`Mission::steps`].
    pub fn after_steps(&self, count: usize) -> (Vec<&str>, Vec<Edge>) {
        if count >= self.steps.len() {
            let symbols = self.nodes().iter().map(|node| node.symbol.as_str());
            return (symbols.collect(), self.edges().to_vec());
        }
        let mut symbols = Vec::new();
        let mut edges = std::collections::BTreeMap::new();
        for step in &self.steps[..count] {
            for (NodeId(id), symbol) in &step.nodes {
                symbols.resize(symbols.len().max(id + 1), "");
                symbols[*id] = symbol;
            }
            for edge in &step.removed {
                edges.remove(&(edge.from, edge.to));
            }
            edges.extend(step.added.iter().map(|edge| ((edge.from, edge.to), *edge)));
        }
        (symbols, edges.into_values().collect())
    }
}
