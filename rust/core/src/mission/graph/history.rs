//! The derivation that a mission keeps, so that it can be watched step by step.

use std::sync::Arc;

use super::edge::Edge;
use super::node::NodeId;

/// One step of a derivation: the use of a rule, or the placing of a start symbol.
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
