//! Reading shape grammars, and the rooms that they grow.

use serde_json::{Value, json};
use undercroft::style::plan::{Ground, Plan};
use undercroft::style::shapes::{Pieces, Shapes};

use crate::{ALL_PIECES, SHIPPED, shipped};

fn parse(room: &Value, rules: &Value) -> Result<Shapes, String> {
    let text = json!({"rooms": [room], "rules": rules}).to_string();
    Shapes::parse(&text).map_err(|error| error.to_string())
}

fn rooms(shapes: &Shapes, symbol: &str, pieces: Pieces) -> Vec<Plan> {
    let room = |seed| shapes.sample(symbol, pieces, seed).unwrap().plan;
    (0..60).map(room).collect()
}

fn has(plan: &Plan, test: fn(Ground) -> bool) -> bool {
    plan.squares().any(|it| test(it.ground))
}

#[test]
fn a_symbol_gets_a_fitting_room() {
    for name in SHIPPED {
        let shapes = Shapes::parse(&shipped(name)).unwrap();
        assert_eq!(shapes.warnings(), [""; 0]);
        let of = |symbol| rooms(&shapes, symbol, ALL_PIECES);
        let area = |plan: &Plan| plan.squares().count();
        assert!(of("boss").iter().all(|it| area(it) >= 25), "{name}");
        let is_small = |it: &Plan| area(it) <= 42 && it.doorways().len() == 1;
        assert!(of("treasure").iter().all(is_small), "{name}");
        let climbs = |it: &Plan| it.doorways().iter().any(|(cell, _)| cell.y > 0);
        assert!(of("climb").iter().all(climbs), "{name}");
    }
}

#[test]
fn no_doorway_is_in_a_notch() {
    for rows in [[". .", "...", "..."], [".  .", "....", "...."]] {
        let shapes = parse(&json!({ "plan": rows }), &json!([])).unwrap();
        for plan in rooms(&shapes, "", ALL_PIECES) {
            let inner = &plan.rows()[1][1..rows[0].len() - 1];
            assert!(inner.chars().all(|it| it == '.'), "{plan:?}");
        }
    }
}

#[test]
fn pits_and_stairs_come_only_where_the_pieces_allow() {
    let shapes = Shapes::parse(&shipped("halls")).unwrap();
    let bare = Pieces {
        has_stairs: false,
        has_railings: false,
    };
    let kinds: [fn(Ground) -> bool; 2] =
        [|it| it == Ground::Pit, |it| matches!(it, Ground::Stairs(_))];
    for kind in kinds {
        assert!(
            rooms(&shapes, "normal", ALL_PIECES)
                .iter()
                .any(|it| has(it, kind))
        );
        for symbol in ["normal", "climb"] {
            assert!(!rooms(&shapes, symbol, bare).iter().any(|it| has(it, kind)));
        }
    }
}

#[test]
fn a_rule_turns_with_its_connection_and_a_mirror_repeats_it() {
    let room = json!({"plan": [" ...", "a...a", " ..."], "mirror": 1, "dead_end": true});
    let rules = json!([{"replaces": "a", "plan": ["1", "^", "@"]}, {"replaces": "a", "plan": []}]);
    let text = json!({"rooms": [room], "rules": rules}).to_string();
    let middle = |plan: &Plan| plan.rows()[1].replace(['D', 'W', 'E'], ".");
    let plans = rooms(&Shapes::parse(&text).unwrap(), "", ALL_PIECES);
    let rows = std::collections::BTreeSet::from_iter(plans.iter().map(middle));
    assert_eq!(Vec::from_iter(rows), ["...", "1<.....>1"]);
}

#[test]
fn repeats_and_recursion_stay_within_their_limits() {
    let room = json!({
        "plan": [" a", "...", "..."], "steps": [200, 200], "max_size": 9,
        "repeat": [{"columns": [1, 3], "times": [1, 2]}],
    });
    let rules = json!([
        {"replaces": "a", "plan": ["a", "@"], "weight": 1e6},
        {"replaces": "a", "plan": []},
    ]);
    let plans = rooms(&parse(&room, &rules).unwrap(), "", ALL_PIECES);
    let sizes = std::collections::BTreeSet::from_iter(plans.iter().map(Plan::size));
    assert_eq!(Vec::from_iter(sizes), [[3, 9], [5, 9]]);
}

#[test]
fn each_fault_is_named_with_its_room_or_rule() {
    let (open, none) = (json!({"name": "hall", "plan": ["..a"]}), json!([]));
    let with =
        |field: &str, value: Value| json!({"name": "hall", "plan": ["..", ".."], field: value});
    let rule = |plan: Value| json!([{"name": "more", "replaces": "a", "plan": plan}]);
    let repeat =
        |rows: Value, most: u32| with("repeat", json!([{"rows": rows, "times": [1, most]}]));
    for (room, rules, words) in [
        (
            &open,
            &none,
            "room \"hall\": the connection \"a\" has no rule",
        ),
        (
            &open,
            &rule(json!(["a", "@"])),
            "rule \"more\": the connection \"a\" never ends",
        ),
        (
            &open,
            &rule(json!(["."])),
            "rule \"more\": its plan needs one @",
        ),
        (&open, &rule(json!([".", " ", "@"])), "cannot be reached"),
        (
            &with("plan", json!([". a"])),
            &none,
            "has no floor beside it",
        ),
        (
            &with("plan", json!(["..", ".!"])),
            &none,
            "'!' at row 2, column 2",
        ),
        (&with("plan", json!("...")), &none, "must be a list"),
        (&with("wieght", json!(1)), &none, "Did you mean \"weight\"?"),
        (&with("weight", json!(-1)), &none, "\"weight\" must be"),
        (&with("symbols", json!(["boss"])), &none, "no room serves"),
        (
            &with("role", json!("corridor")),
            &none,
            "needs two doorways",
        ),
        (&repeat(json!([3]), 2), &none, "from 1 to 2"),
        (&repeat(json!([1, 2]), 17), &none, "the limit is 32"),
    ] {
        let error = parse(room, rules).unwrap_err();
        assert!(error.contains(words), "{error}");
    }
    let error = Shapes::parse(&crate::grammars::text("cycles")).unwrap_err();
    assert!(error.to_string().contains("is a mission grammar"));
}

#[test]
fn comments_are_allowed_and_likely_mistakes_get_warnings() {
    let text = "\u{feff}{\"rooms\": [{\"plan\": [\"..\"], \"weight\": 1, \"weight\": 2},], // one\r\n\
                \"rules\": [{\"replaces\": \"q\", \"plan\": []}]}";
    let shapes = Shapes::parse(text).unwrap();
    assert!(shapes.warnings()[0].contains("rooms[0].weight is there twice"));
    assert!(shapes.warnings()[1].contains("no plan has the connection \"q\""));
}
