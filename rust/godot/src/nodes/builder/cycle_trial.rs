//! Whether a builder's rooms can close the cycles of its grammar. The editor asks often, and a
//! trial that fails is slow, so the answers are kept.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use godot::prelude::*;
use undercroft::Registers;
use undercroft::layout::Kit;
use undercroft::mission::Grammar;

use crate::nodes::mission::deriver_beside;
use crate::runtime::deriver::Deriver;
use crate::runtime::workers::in_parallel;

struct Trial {
    kit: Weak<Kit>,
    grammar: Weak<Grammar>,
    settings: (Registers, u32),
    outcome: Result<(), String>,
}

/// The last trial of each kit and grammar that still exist.
static TRIALS: Mutex<Vec<Trial>> = Mutex::new(Vec::new());

pub(super) fn check_cycles(builder: &Node, kit: &Arc<Kit>, max_storeys: u32) -> Result<(), String> {
    let Some(Deriver { grammar, registers }) = deriver_beside(builder) else {
        return Ok(());
    };
    let settings = (registers, max_storeys);
    let is_own = |it: &Trial| {
        it.kit.as_ptr() == Arc::as_ptr(kit) && it.grammar.as_ptr() == Arc::as_ptr(&grammar)
    };
    let mut trials = TRIALS.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(trial) = trials
        .iter()
        .find(|it| is_own(it) && it.settings == settings)
    {
        return trial.outcome.clone();
    }
    let outcome = in_parallel(|| kit.check_cycles(&grammar, &settings.0, max_storeys));
    let outcome = outcome.map_err(|error| {
        format!("These rooms cannot close all the cycles of the grammar, so some or all seeds will fail. In a trial: {error}")
    });
    trials.retain(|it| !is_own(it) && it.kit.strong_count() > 0 && it.grammar.strong_count() > 0);
    trials.push(Trial {
        kit: Arc::downgrade(kit),
        grammar: Arc::downgrade(&grammar),
        settings,
        outcome: outcome.clone(),
    });
    outcome
}
