//! Finds out beforehand whether a kit can close the cycles that a grammar makes.

use super::error::{SpaceError, SpaceErrorKind};
use super::kit::Kit;
use super::settings::Settings;
use crate::Registers;
use crate::mission::{EdgeKind, Grammar, Mission, NodeId};

/// The trial ends after this many seeds, or before it has met more than this many mission nodes.
const SEEDS: i64 = 8;
const MOST_NODES: usize = 400;

impl Kit {
    /// Lays out those of a grammar's first few missions that have a cycle. Returns the error of
    /// the first for which the rooms have the wrong shapes. Other errors are left to other checks.
    #[doc(hidden)]
    pub fn check_cycles(
        &self,
        grammar: &Grammar,
        registers: &Registers,
        max_storeys: u32,
    ) -> Result<(), SpaceError> {
        use SpaceErrorKind::{CannotTurn, CycleNotClosed, Storeys, TooFewDoorways};
        let settings = Settings {
            max_storeys,
            candidates: 1,
            ..Settings::default()
        };
        let mut nodes = 0;
        for seed in 0..SEEDS {
            let Ok(mission) = grammar.derive_with(seed, registers) else {
                break;
            };
            nodes += mission.nodes().len();
            if nodes > MOST_NODES {
                break;
            }
            match has_cycle(&mission).then(|| self.lay_out(&mission, &settings, seed)) {
                Some(Err(error))
                    if [CycleNotClosed, Storeys, CannotTurn, TooFewDoorways]
                        .contains(&error.kind()) =>
                {
                    return Err(error);
                }
                Some(Err(_)) => break,
                _ => {}
            }
        }
        Ok(())
    }
}

fn has_cycle(mission: &Mission) -> bool {
    let mut nodes = (0..mission.nodes().len()).map(NodeId);
    nodes.any(|node| mission.parents_by(node, EdgeKind::Tight).count() > 1)
}
