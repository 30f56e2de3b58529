//! Why some nodes and edges are not a mission.

/// The most nodes that a mission may have.
pub const MAX_NODES: usize = 10_000;

/// The most edges that a mission may have.
pub(crate) const MAX_EDGES: usize = 100_000;

/// Nodes and edges that are not a mission.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MissionError {
    #[error("the mission has no nodes")]
    Empty,
    #[error("the mission is past the limit of {MAX_NODES} nodes and {MAX_EDGES} edges")]
    TooLarge,
    #[error("a mission edge names node {0}, which does not exist")]
    UnknownNode(usize),
    #[error("mission node {position} has the id {id}, but ids must count up from 0")]
    WrongId { position: usize, id: usize },
    #[error("more than one edge joins mission nodes {0} and {1}")]
    DoubleEdge(usize, usize),
    #[error("the mission has a cycle that leads to node {0}")]
    Cycle(usize),
    #[error("the mission has more than one root: nodes {0} and {1} have no parent")]
    SecondRoot(usize, usize),
    #[error("the door \"{0}\" does not stand between two rooms")]
    MisplacedDoor(String),
}
