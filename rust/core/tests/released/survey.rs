//! The released items of `undercroft::survey`.

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::sync::Arc;

use undercroft::Registers;
use undercroft::evolve::Evolver;
use undercroft::mission::Grammar;
use undercroft::space::{Kit, Settings};
use undercroft::survey::{Failure, Report, Spread, Survey};

implements!(Failure: Clone, Debug, Eq);
fields! {
    Failure {
        cause: String,
        count: usize,
        seed: i64,
        message: String,
    }
}

implements!(Report: Clone, Debug, Default, Display, Eq);
fields! {
    Report {
        seeds: usize,
        failures: Vec<Failure>,
        nodes: Spread,
        mission_route: Spread,
        rooms: Spread,
        route: Spread,
    }
}
const _: fn(&Report) -> usize = Report::failed;
const _: fn(&Report) -> Vec<String> = Report::unused_rules;
const _: fn(&Report) -> Vec<String> = Report::unused_rooms;

implements!(Spread: Clone, Debug, Default, Eq);
const _: fn(&Spread) -> &BTreeMap<usize, usize> = Spread::counts;
const _: fn(&Spread, usize) -> Option<usize> = Spread::percentile;

implements!(Survey);
const _: fn(Arc<Grammar>, Registers) -> Survey = Survey::new;
const _: fn(Survey, Arc<Kit>, Settings, Option<Evolver>) -> Survey = Survey::with_rooms;
fn _survey_run(this: &mut Survey, seeds: impl IntoIterator<Item = i64>) {
    Survey::run(this, seeds)
}
const _: fn(&Survey) -> &Report = Survey::report;
