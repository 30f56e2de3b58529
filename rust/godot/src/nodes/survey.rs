//! The survey, for scripts.

use godot::prelude::*;
use serde_json::{Value, json};
use undercroft::survey::{Failure, Spread, Survey};

use crate::common::report::report;
use crate::nodes::builder::{LayoutInput, SpaceBuilder};
use crate::nodes::evolver::RoomEvolver;
use crate::nodes::generator::{Stages, UndercroftGenerator};
use crate::nodes::mission::MissionGrammar;
use crate::runtime::deriver::Deriver;
use crate::runtime::workers::in_parallel;

/// Tries many seeds, and reports which ones fail, which levels are not guaranteed, how the sizes of
/// levels vary, and which rules and rooms are never used.
///
/// It builds no cells or nodes, and does not change the level that is in the scene.
///
/// ```gdscript
/// var survey := LevelSurvey.new()
/// if survey.begin($UndercroftGenerator):
///     survey.run(1000)
///     print(survey.get_summary())
/// ```
#[derive(GodotClass)]
#[class(tool, init, base = RefCounted)]
pub struct LevelSurvey {
    /// The seed that [method run] tries next. It starts at 0, and goes up by 1 for each seed that
    /// is tried.
    #[var]
    next_seed: i64,
    /// The error message of the last call. It is empty if that call succeeded.
    #[var(no_set)]
    last_error: GString,
    survey: Option<Survey>,
}

#[godot_api]
impl LevelSurvey {
    /// Starts a new survey with the current settings of the generator's three stages. If they have
    /// an error that would make every seed fail, it returns `false`, and the reason is in
    /// [member last_error].
    #[func]
    fn begin(&mut self, generator: Option<Gd<UndercroftGenerator>>) -> bool {
        let survey = generator
            .ok_or_else(|| "The generator to survey is null.".to_owned())
            .and_then(|generator| Stages::of(&generator.upcast()))
            .and_then(|all| gather(Some(all.grammar), Some(all.builder), Some(all.evolver)));
        self.survey = report(&mut self.last_error, survey);
        self.survey.is_some()
    }

    /// Works like [method begin], for stages that are not children of a generator. `evolver` may be
    /// `null`. If `builder` is `null`, only missions are surveyed.
    #[func]
    fn begin_stages(
        &mut self,
        grammar: Option<Gd<MissionGrammar>>,
        builder: Option<Gd<SpaceBuilder>>,
        evolver: Option<Gd<RoomEvolver>>,
    ) -> bool {
        self.survey = report(&mut self.last_error, gather(grammar, builder, evolver));
        self.survey.is_some()
    }

    /// Tries `count` more seeds on all processor cores, and adds them to the results. It uses no
    /// nodes, so you may call it from another thread if nothing else uses this survey at the same
    /// time.
    #[func]
    fn run(&mut self, count: i64) {
        let first = self.next_seed;
        let ready = match &mut self.survey {
            None => Err("The survey has not begun. Call begin() first.".to_owned()),
            Some(_) if count < 0 => Err(format!("A survey cannot run {count} seeds.")),
            Some(survey) => Ok(survey),
        };
        if let Some(survey) = report(&mut self.last_error, ready) {
            in_parallel(|| survey.run((0..count).map(|step| first.wrapping_add(step))));
            self.next_seed = first.wrapping_add(count);
        }
    }

    /// Returns the number of seeds that have been tried.
    #[func]
    fn get_seed_count(&self) -> i64 {
        self.ask(|report| report.seeds as i64)
    }

    /// Returns the number of seeds that failed.
    #[func]
    fn get_failure_count(&self) -> i64 {
        self.ask(|report| report.failed() as i64)
    }

    /// Returns the results as a few lines of text.
    #[func]
    fn get_summary(&self) -> GString {
        self.ask(|report| GString::from(&report.to_string()))
    }

    /// Returns the full results as JSON text. It has the keys `seeds`, `failed`, `failures`,
    /// `not_guaranteed`, `doubts`, `unused_rules`, `unused_rooms`, `rejected_layouts` and
    /// `measures`. The keys `nodes`, `mission_route`, `rooms` and `route` each show how one size
    /// varies over the seeds.
    #[func]
    fn to_json(&self) -> GString {
        self.ask(|report| {
            let findings = json!({
                "version": 1,
                "seeds": report.seeds,
                "failed": report.failed(),
                "failures": Value::from_iter(report.failures.iter().map(group)),
                "not_guaranteed": report.not_guaranteed,
                "doubts": Value::from_iter(report.doubts.iter().map(group)),
                "nodes": spread(&report.nodes),
                "mission_route": spread(&report.mission_route),
                "rooms": spread(&report.rooms),
                "route": spread(&report.route),
                "measures": Value::from_iter(report.measures.ratios()),
                "rejected_layouts": report.rejected_layouts,
                "unused_rules": report.unused_rules(),
                "unused_rooms": report.unused_rooms(),
            });
            GString::from(&findings.to_string())
        })
    }
}

impl LevelSurvey {
    fn ask<T: Default>(&self, query: impl FnOnce(&undercroft::survey::Report) -> T) -> T {
        self.survey
            .as_ref()
            .map(Survey::report)
            .map(query)
            .unwrap_or_default()
    }
}

fn group(seeds: &Failure) -> Value {
    json!({
        "cause": seeds.cause,
        "count": seeds.count,
        // As in a saved level: JSON's numbers cannot hold every seed.
        "seed": seeds.seed.to_string(),
        "message": seeds.message,
    })
}

fn spread(spread: &Spread) -> Value {
    json!({
        "least": spread.percentile(0),
        "median": spread.percentile(50),
        "most": spread.percentile(100),
        "counts": Vec::from_iter(spread.counts()),
    })
}

fn gather(
    grammar: Option<Gd<MissionGrammar>>,
    builder: Option<Gd<SpaceBuilder>>,
    evolver: Option<Gd<RoomEvolver>>,
) -> Result<Survey, String> {
    let mut grammar = grammar.ok_or("The MissionGrammar to survey is null.")?;
    let Deriver { grammar, registers } = grammar.bind_mut().deriver()?;
    let survey = Survey::new(grammar, registers);
    let Some(builder) = builder else {
        return Ok(survey);
    };
    let LayoutInput {
        rooms,
        styles,
        settings,
    } = SpaceBuilder::layout_input(&builder)?;
    settings.check().map_err(|error| error.to_string())?;
    let evolver = evolver
        .map(|evolver| evolver.bind().evolver(rooms.intents()))
        .transpose()?;
    if let Some(evolver) = &evolver {
        evolver
            .check(&rooms.kit)
            .map_err(|error| error.to_string())?;
    }
    let survey = survey.with_styles(styles.maker);
    Ok(survey.with_rooms(rooms.kit.clone(), settings, evolver))
}
