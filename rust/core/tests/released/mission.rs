//! The released items of `undercroft::mission`.

use std::error::Error;
use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;
use undercroft::Registers;
use undercroft::mission::{
    DeriveError, Edge, EdgeKind, Fault, Grammar, GrammarError, Keys, MAX_NODES, Mission,
    MissionError, Node, NodeId, Pattern, PatternError, PatternNode, Step,
};

implements!(DeriveError: Clone, Eq, Error);
const _: fn(&DeriveError) -> String = DeriveError::cause;

implements!(Edge: Copy, Debug, DeserializeOwned, Eq, Serialize);
closed! {
    Edge {
        from: NodeId,
        to: NodeId,
        kind: EdgeKind,
    }
}

implements!(EdgeKind: Copy, Debug, DeserializeOwned, Eq, Hash, Serialize);
const _: fn(EdgeKind) = |it| match it {
    EdgeKind::Tight | EdgeKind::Loose | EdgeKind::Inhibit => {}
};

implements!(Fault: Clone, Eq, Error);
fields! {
    Fault {
        rule: Option<usize>,
        message: String,
    }
}

implements!(Grammar: Clone, Debug);
const _: fn(&Grammar, i64) -> Result<Mission, DeriveError> = Grammar::derive;
const _: fn(&Grammar, i64, &Registers) -> Result<Mission, DeriveError> = Grammar::derive_with;
const _: fn(&Grammar, &Mission, NodeId, i64, &Registers) -> Result<Mission, DeriveError> =
    Grammar::resolve;
const _: usize = Grammar::MAX_BYTES;
const _: fn(&str) -> Result<Grammar, GrammarError> = Grammar::parse;
const _: fn(usize) -> Result<(), GrammarError> = Grammar::check_size;
const _: fn(Grammar, Vec<Grammar>) -> Grammar = Grammar::with_sides;
fn _grammar_terminals(this: &Grammar) -> impl Iterator<Item = &str> {
    Grammar::terminals(this)
}

implements!(GrammarError: Clone, Eq, Error);
const _: fn(&GrammarError) -> &[Fault] = GrammarError::faults;

implements!(Keys<'static>: Copy, Debug, Eq);
const _: fn(&'static [NodeId]) -> Keys = Keys::All;
const _: fn(&'static [NodeId]) -> Keys = Keys::Any;
const _: fn(&'static [NodeId]) -> Keys = Keys::Spent;
const _: fn(Keys) = |it| match it {
    Keys::All(..) | Keys::Any(..) | Keys::Spent(..) => {}
};

const _: usize = MAX_NODES;

implements!(Mission: Clone, Debug, DeserializeOwned, PartialEq, Serialize);
const _: fn(Vec<Node>, Vec<Edge>) -> Result<Mission, MissionError> = Mission::new;
const _: fn(&Mission) -> &[Node] = Mission::nodes;
const _: fn(&Mission) -> &[Edge] = Mission::edges;
const _: fn(&Mission, NodeId) -> &Node = Mission::node;
const _: fn(&Mission) -> NodeId = Mission::root;
const _: fn(&Mission) -> NodeId = Mission::goal;
fn _mission_parents(
    this: &Mission,
    id: NodeId,
) -> impl ExactSizeIterator<Item = (NodeId, EdgeKind)> + Clone {
    Mission::parents(this, id)
}
fn _mission_children(
    this: &Mission,
    id: NodeId,
) -> impl ExactSizeIterator<Item = (NodeId, EdgeKind)> + Clone {
    Mission::children(this, id)
}
const _: fn(&Mission, NodeId) -> Keys<'_> = Mission::keys;
const _: fn(&Mission) -> &[NodeId] = Mission::order;
const _: fn(&Mission, NodeId) -> usize = Mission::depth;
const _: fn(&Mission, NodeId) -> f64 = Mission::progress;
const _: fn(&Mission) -> &[Step] = Mission::steps;
const _: fn(&Mission, usize) -> (Vec<&str>, Vec<Edge>) = Mission::after_steps;

implements!(MissionError: Clone, Eq, Error);
const _: fn(usize) -> MissionError = MissionError::UnknownNode;
const _: fn(usize, usize) -> MissionError = |position, id| MissionError::WrongId { position, id };
const _: fn(usize, usize) -> MissionError = MissionError::DoubleEdge;
const _: fn(usize) -> MissionError = MissionError::Cycle;
const _: fn(usize, usize) -> MissionError = MissionError::SecondRoot;
const _: &[MissionError] = &[MissionError::Empty, MissionError::TooLarge];

implements!(Node: Clone, Debug, Default, DeserializeOwned, Eq, Serialize);
fields! {
    Node {
        symbol: String,
        gate: bool,
        grants: Option<String>,
        needs: Option<String>,
        spends: bool,
        spawn: Option<String>,
        deferred: bool,
        side: usize,
    }
}
const _: fn(&str) -> Node = Node::new;

implements!(NodeId: Copy, Debug, DeserializeOwned, Hash, Ord, Serialize);
const _: fn(usize) -> NodeId = NodeId;

implements!(Pattern: Clone, Debug, Default, Eq);
fields! {
    Pattern {
        nodes: Vec<PatternNode>,
        edges: Vec<(usize, usize, EdgeKind)>,
        dangling: Vec<usize>,
    }
}
const _: fn(&str) -> Result<Pattern, PatternError> = Pattern::parse;

implements!(PatternError: Clone, Eq, Error);

implements!(PatternNode: Clone, Debug, Eq);
fields! {
    PatternNode {
        number: u32,
        symbol: Option<String>,
        column: usize,
    }
}

implements!(Step: Clone, Debug, Eq);
fields! {
    Step {
        rule: Option<Arc<str>>,
        nodes: Vec<(NodeId, Arc<str>)>,
    }
}
