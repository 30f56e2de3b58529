//! The survey, against running each seed by hand.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde_json::json;
use undercroft::Registers;
use undercroft::mission::Grammar;
use undercroft::space::Settings;
use undercroft::survey::{Report, Survey};

use crate::{grammars, kits, parse};

fn survey(grammar: Grammar, seeds: std::ops::Range<i64>) -> Report {
    let kit = Arc::new(kits::named("starter"));
    let survey = Survey::new(Arc::new(grammar), Registers::default());
    let mut survey = survey.with_rooms(kit, Settings::default(), None);
    survey.run(seeds);
    survey.report().clone()
}

#[test]
fn failures_are_counted_by_cause_and_unused_rules_and_rooms_are_listed() {
    let grammar = parse(&json!({
        "start": "S",
        "symbols": {"S": {"terminal": false}, "entrance": {}, "goal": {}, "dragon": {}, "normal": {}},
        "rules": [
            {"left": "1:S", "right": "1:entrance => 2:normal => 3:goal", "weight": 3},
            {"left": "1:S", "right": "1:entrance => 2:dragon"},
            {"name": "Idle", "left": "1:goal => 2:goal", "right": "1 -> 2"},
            {"name": "Off", "left": "1:goal", "right": "1:normal", "enabled": false},
        ],
    }));
    let is_short = |&seed: &i64| grammar.derive(seed).unwrap().nodes().len() == 2;
    let short: Vec<i64> = (10..110).filter(is_short).collect();
    let report = survey(grammar, 10..110);
    assert_eq!(
        (report.seeds, report.failed(), report.failures.len()),
        (100, short.len(), 1)
    );
    assert_eq!(report.failures[0].seed, short[0]);
    assert!(report.failures[0].message.contains("dragon"));
    assert_eq!(
        *report.nodes.counts(),
        BTreeMap::from([(2, short.len()), (3, 100 - short.len())])
    );
    let percentiles = [0, short.len(), short.len() + 1, 100].map(|p| report.nodes.percentile(p));
    assert_eq!(percentiles, [2, 2, 3, 3].map(Some));
    assert!(report.route.percentile(0) >= Some(3));
    assert!(report.route.percentile(100) <= report.rooms.percentile(100));
    assert_eq!(report.unused_rules(), ["Idle"]);
    let unused = report.unused_rooms().join(" ");
    assert!(
        unused.contains("boss") && !unused.contains("entrance"),
        "{unused}"
    );
    assert!(
        report
            .to_string()
            .starts_with(&format!("{} of 100 seeds gave a level", 100 - short.len()))
    );
}

#[test]
fn deferred_nodes_are_resolved_too() {
    let report = survey(grammars::named("deferred"), 0..30);
    assert_eq!(report.failures, []);
    assert_eq!(report.unused_rules(), [""; 0]);
    assert_eq!(*report.nodes.counts(), BTreeMap::from([(8, 30)]));
}

#[test]
fn threads_do_not_change_the_report() {
    let [one, four] = [1, 4].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| survey(grammars::named("isaac"), 0..60))
    });
    assert_eq!(one, four);
}
