//! What a designer is told about a grammar that cannot be used.

use serde_json::{Value, json};
use undercroft::mission::Grammar;

use crate::{document, grammars, outline, parse};

const ILLEGAL: [(&str, &str, &str); 9] = [
    ("LeftMoreThanRight", "1:a => 2:b", "1:c"),
    ("EmptyLeft", " ", "1:a"),
    ("IsolatedNode", "1:a", "1:a => 2:b, 3:c"),
    ("IsolatedConnection", "1:a", "1:b =>"),
    (
        "ExactlyDuplicated",
        "1:a => 2:?, 1 -> 3:b",
        "1:a -> 3:b, 1 => 2:?",
    ),
    ("MultipleRelations", "1:a", "1:a => 2:b, 2 -| 1"),
    ("CyclicLink", "1:a", "1:a => 2:b => 3:c => 4:d -> 2"),
    ("OrphanNode", "1:a", "1:a => 2:b, 3:c => 2"),
    ("OverflowedAnyNode", "1:a", "1:? => 2:b"),
];

fn faults(document: &Value) -> Vec<String> {
    let error = Grammar::parse(&document.to_string()).unwrap_err();
    error.faults().iter().map(ToString::to_string).collect()
}

fn with_rule(rule: Value) -> Value {
    document(json!([{"left": "1:S", "right": "1:a"}, rule]))
}

#[track_caller]
fn assert_only(document: &Value, expected: &str) {
    let faults = faults(document);
    assert!(
        faults.len() == 1 && faults[0].contains(expected),
        "{faults:#?}"
    );
}

#[test]
fn each_illegal_rule_is_reported_by_its_name_alone() {
    for (name, left, right) in ILLEGAL {
        let document = with_rule(json!({"name": "Odd", "left": left, "right": right}));
        assert_only(&document, &format!("rule \"Odd\": {name}: "));
    }
}

#[test]
fn all_faults_are_reported_at_once_with_their_rules() {
    let rules = ILLEGAL.map(|(_, left, right)| json!({"left": left, "right": right}));
    let error = Grammar::parse(&document(json!(rules)).to_string()).unwrap_err();
    assert_eq!(error.faults().len(), 10);
    for (position, (name, ..)) in ILLEGAL.iter().enumerate() {
        assert!(error.faults()[position].message.contains(name));
        assert_eq!(error.faults()[position].rule, Some(position));
    }
    assert!(
        error
            .to_string()
            .lines()
            .last()
            .unwrap()
            .starts_with("symbol \"S\": no rule can finish")
    );
}

#[test]
fn a_broken_pattern_gives_its_column() {
    for (right, expected) in [
        ("1:a 2:b", "right side, column 5: expected \"=>\""),
        ("1:a > 2:b", "column 5: expected \"=>\""),
        (
            "1:a => b",
            "column 8: expected a node such as 1:room, but found \"b\"",
        ),
        (
            "1:a => 2:",
            "column 10: expected a symbol or \"?\", but the text ends",
        ),
        ("1:鍵 => 1:b", "column 8: node 1 is both \"鍵\" and \"b\""),
        ("99999999999:a", "column 1: expected a node number"),
        ("1:a => 2", "column 8: node 2 is never named"),
        ("=> 1:b", "IsolatedConnection: the edge at column 1"),
        ("1:b => 1", "CyclicLink"),
        ("1:b -| 2:c", "OrphanNode"),
        (
            "1:a => 2:gaol",
            "column 8: the symbol \"gaol\" is not declared. Did you mean \"goal\"?",
        ),
        (
            "1:a => 2:dragon",
            "\"dragon\" is not declared. Add it to \"symbols\"",
        ),
    ] {
        assert_only(&with_rule(json!({"left": "1:a", "right": right})), expected);
    }
}

#[test]
fn spacing_and_script_do_not_matter() {
    let document = json!({
        "start": " 始 ",
        "symbols": {"始": {"terminal": false}, "mini-boss": {}, "clé ": {}},
        "rules": [{"left": "1 : 始", "right": "\t1:mini-boss->2:clé\u{a0}=>3:clé,\r\n"}],
    });
    assert_eq!(
        outline(&parse(&document).derive(0).unwrap()),
        "clé=>clé mini-boss->clé"
    );
}

#[test]
fn names_that_differ_only_in_how_an_accent_is_stored_are_explained() {
    let mut document = with_rule(json!({"left": "1:a", "right": "1:cle\u{301}"}));
    document["symbols"]["clé"] = json!({});
    assert_only(&document, "stores an accent as a character of its own");
}

#[test]
fn broken_json_gives_its_line_and_column() {
    let message = Grammar::parse("{\n  \"start\": \"始\" \"rules\": []\n}")
        .unwrap_err()
        .to_string();
    assert!(
        message.contains("at line 2, column 16: expected `,` or `}`"),
        "{message}"
    );
    for text in ["", "[]", "null", &"[".repeat(100_000)] {
        assert_eq!(Grammar::parse(text).unwrap_err().faults().len(), 1);
    }
}

#[test]
fn senseless_values_and_unknown_fields_are_named() {
    for (field, value, expected) in [
        (
            "weight",
            json!(-1),
            "\"weight\" must be a number from 0 to 1000000000, not -1",
        ),
        ("weight", json!("2"), "not \"2\""),
        ("weight", json!(1e300), "\"weight\" must be"),
        ("min", json!(1.5), "\"min\" must be a whole number"),
        ("min", json!(4), "\"min\" is 4, above \"max\" of 3"),
        ("max", json!(-1), "\"max\" must be a whole number"),
        ("tags", json!("fight"), "\"tags\" must be a list of names"),
        ("enabled", json!(1), "\"enabled\" must be true or false"),
        (
            "wieght",
            json!(1),
            "unknown field \"wieght\". Did you mean \"weight\"?",
        ),
        (
            "colour",
            json!(1),
            "unknown field \"colour\". The fields are name, left",
        ),
    ] {
        let mut rule = json!({"left": "1:a", "right": "1:b", "max": 3});
        rule[field] = value;
        assert_only(&with_rule(rule), expected);
    }
    for (field, value, expected) in [
        ("version", json!(3), "format version 3"),
        ("size", json!([5, 4]), "\"size\" must be [low, high]"),
        ("size", json!([1, 10_001]), "from 0 to 10000"),
        (
            "extra_passes",
            json!(3),
            "\"extra_passes\" must be [low, high]",
        ),
        ("start", json!(null), "\"start\" is missing"),
        ("start", json!("s"), "Did you mean \"S\"?"),
        ("Rules", json!([]), "Did you mean \"rules\"?"),
    ] {
        let mut document = with_rule(json!({"left": "1:a", "right": "1:b"}));
        document[field] = value;
        assert_only(&document, expected);
    }
}

#[test]
fn faulty_symbols_are_named() {
    for (name, traits, expected) in [
        (
            "door",
            json!({"needs": "gem"}),
            "it needs \"gem\", which is never granted",
        ),
        (
            "door",
            json!({"spends": true}),
            "it \"spends\", but needs no item",
        ),
        (
            "door",
            json!({"gaet": true}),
            "unknown field \"gaet\". Did you mean \"gate\"?",
        ),
        (
            "door",
            json!({"terminal": true, "deferred": true}),
            "only a non-terminal",
        ),
        ("Later", json!({"terminal": false}), "no rule can finish"),
        ("Later", json!({"deferred": true}), "no rule can finish"),
        ("two words", json!({}), "a rule cannot spell this name"),
        ("a ", json!({}), "it is declared twice"),
    ] {
        let mut document = with_rule(json!({"left": "1:a", "right": "1:b"}));
        document["symbols"][name] = traits;
        let expected = format!("symbol \"{}\": {expected}", name.trim());
        assert!(
            faults(&document)[0].starts_with(&expected),
            "{:#?}",
            faults(&document)
        );
    }
}

#[test]
fn a_grammar_that_can_never_end_is_refused_unrun() {
    let endless = document(json!([{"left": "1:S", "right": "1:a => 2:S"}]));
    assert_only(&endless, "symbol \"S\": no rule can finish");
    let keyless = document(json!([
        {"left": "1:S", "right": "1:a => 2:lock"},
        {"left": "1:a", "right": "1:key", "enabled": false},
    ]));
    assert_only(&keyless, "no rule in use makes a symbol that grants it");
}

#[test]
fn a_rule_may_not_resolve_a_symbol_by_moving_what_is_built() {
    for (left, right, expected) in [
        (
            "1:normal => 2:Wing",
            "1 => 2:shop",
            "Put the deferred symbol alone",
        ),
        (
            "1:Wing",
            "2:normal => 1:shop",
            "Make the deferred node the root",
        ),
    ] {
        let mut document: Value = serde_json::from_str(&grammars::text("deferred")).unwrap();
        document["rules"][2] = json!({"left": left, "right": right});
        assert_only(&document, expected);
    }
}

#[test]
fn switching_off_a_feature_is_no_fault() {
    let mut isaac: Value = serde_json::from_str(&grammars::text("isaac")).unwrap();
    for rule in 3..=5 {
        isaac["rules"][rule]["enabled"] = json!(false);
    }
    assert_eq!(crate::count(&parse(&isaac).derive(0).unwrap(), "lock"), 0);
}

#[test]
fn limits_are_stated() {
    let chain = |nodes| {
        (1..=nodes)
            .map(|n| format!("{n}:a"))
            .collect::<Vec<_>>()
            .join(" => ")
    };
    let long = |nodes| document(json!([{"left": "1:S", "right": chain(nodes)}]));
    assert_eq!(
        parse(&long(10_000)).derive(0).unwrap().nodes().len(),
        10_000
    );
    assert_only(&long(10_001), "right side is past the limit of 10000 nodes");
    parse(&with_rule(json!({"left": chain(64), "right": chain(65)})));
    assert_only(
        &with_rule(json!({"left": chain(65), "right": chain(66)})),
        "limit of 64 nodes",
    );
    assert_only(
        &with_rule(json!({"left": "1:a", "right": chain(2), "min": 10_000})),
        "past the limit of 10000 nodes",
    );
    let mut wordy = with_rule(json!({"name": "名".repeat(201), "left": "1:a", "right": "1:b"}));
    wordy["symbols"]["名".repeat(201)] = json!({});
    assert_eq!(
        faults(&wordy)
            .iter()
            .filter(|fault| fault.contains("200 characters"))
            .count(),
        2
    );
    let padded = grammars::text("isaac") + &" ".repeat(Grammar::MAX_BYTES);
    assert!(
        Grammar::parse(&padded)
            .unwrap_err()
            .to_string()
            .contains("limit of 16 MB")
    );
    let many = document(json!(vec![json!({"left": "", "right": "1:S"}); 500]));
    assert_eq!(faults(&many).last().unwrap(), "and 300 more errors");
}
