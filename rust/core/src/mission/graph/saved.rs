//! A mission as a saved level holds it.

use std::borrow::Cow;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::edge::Edge;
use super::error::MissionError;
use super::node::{Node, is_default};
use super::{Mission, Uses};

#[derive(Serialize, Deserialize)]
struct SavedMission<'a> {
    nodes: Vec<SavedNode<'a>>,
    edges: Cow<'a, [Edge]>,
    #[serde(default, skip_serializing_if = "is_default")]
    rule_uses: Cow<'a, Uses>,
    #[serde(default, skip_serializing_if = "is_default")]
    allow_softlocks: bool,
}

#[derive(Serialize, Deserialize)]
struct SavedNode<'a> {
    id: usize,
    #[serde(flatten)]
    node: Cow<'a, Node>,
}

impl Serialize for Mission {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let nodes = self.nodes().iter().map(Cow::Borrowed).enumerate();
        SavedMission {
            nodes: nodes.map(|(id, node)| SavedNode { id, node }).collect(),
            edges: Cow::Borrowed(self.edges()),
            rule_uses: Cow::Borrowed(&self.uses),
            allow_softlocks: self.allows_softlocks,
        }
        .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Mission {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let saved = SavedMission::deserialize(deserializer)?;
        let mut nodes = Vec::with_capacity(saved.nodes.len());
        for (position, SavedNode { id, node }) in saved.nodes.into_iter().enumerate() {
            if id != position {
                return Err(de::Error::custom(MissionError::WrongId { position, id }));
            }
            nodes.push(node.into_owned());
        }
        let mut mission = Self::new(nodes, saved.edges.into_owned()).map_err(de::Error::custom)?;
        mission.uses = saved.rule_uses.into_owned();
        mission.allows_softlocks = saved.allow_softlocks;
        Ok(mission)
    }
}

impl Mission {
    /// Whether it holds anything that the first format of saved levels lacks.
    pub(crate) fn needs_version_2(&self) -> bool {
        let is_newer = |node: &Node| {
            let names = [&node.room, &node.fallback, &node.theme, &node.name];
            node.door.is_some()
                || !node.also_grants.is_empty()
                || names.iter().any(|it| it.is_some())
        };
        self.allows_softlocks || self.nodes().iter().any(is_newer)
    }
}
