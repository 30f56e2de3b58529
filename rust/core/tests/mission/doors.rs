//! Nodes that are doors, and the other traits of version 2.

use serde_json::{Value, json};
use undercroft::mission::{Grammar, Mission};

fn derive(right: &str, version: u32) -> Result<Mission, String> {
    let mut symbols = json!({"S": {"terminal": false}, "a": {}, "goal": {}});
    let traits: [(&str, Value); 7] = [
        ("key", json!({"grants": "k"})),
        ("both", json!({"grants": ["j", "k"], "room": "a"})),
        ("locked", json!({"door": "two_way", "needs": "k"})),
        ("drop", json!({"door": "one_way"})),
        ("back", json!({"door": "shortcut", "reversed": true})),
        ("hidden", json!({"door": "secret"})),
        ("odd", json!({"door": "trapdoor"})),
    ];
    for (symbol, traits) in traits {
        if right.contains(&format!(":{symbol}")) {
            symbols[symbol] = traits;
        }
    }
    let rules = json!([{"left": "1:S", "right": right}]);
    let text = json!({"version": version, "start": "S", "symbols": symbols, "rules": rules});
    let grammar = Grammar::parse(&text.to_string()).map_err(|it| it.to_string())?;
    grammar.derive(1).map_err(|it| it.to_string())
}

#[test]
fn missions_that_no_order_of_play_can_lose_are_accepted() {
    for right in [
        "1:a => 2:drop => 3:key => 4:locked => 5:goal",
        "1:a => 2:both => 3:locked => 4:goal",
        "1:a => 2:drop => 3:a => 4:locked => 5:goal, 1 => 6:back => 3, 1 => 7:key",
        "1:a => 2:hidden => 3:a, 1 => 4:goal",
    ] {
        derive(right, 2).unwrap_or_else(|error| panic!("{right}: {error}"));
    }
}

#[test]
fn each_fault_is_named() {
    for (right, version, words) in [
        (
            "1:a => 2:key => 3:drop => 4:a => 5:locked => 6:goal",
            2,
            "without the item of \"key\" (node 1)",
        ),
        (
            "1:a => 2:drop => 3:a, 1 => 4:goal",
            2,
            "passes \"drop\" (node 1)",
        ),
        (
            "1:a => 2:hidden => 3:goal",
            2,
            "secret door, such as \"hidden\"",
        ),
        (
            "1:a => 2:drop => 3:hidden => 4:goal",
            2,
            "between two rooms",
        ),
        ("1:a => 2:goal => 3:drop", 2, "between two rooms"),
        ("1:a => 2:odd => 3:goal", 2, "\"one_way\""),
        ("1:a => 2:drop => 3:goal", 1, "version 2"),
        ("1:a => 2:both => 3:goal", 1, "version 2"),
    ] {
        let error = derive(right, version).unwrap_err();
        assert!(error.contains(words), "{right}: {error}");
    }
}

#[test]
fn a_key_behind_its_own_door_is_blamed_on_that_door_and_not_on_the_way_back() {
    let error = |way_in: Value| {
        let grammar = json!({
            "version": 2, "start": "porch",
            "rooms": {"porch": "a", "hall": "a", "vault": "key", "tomb": "goal"},
            "doors": [["porch", "hall"], ["hall", "tomb"], ["vault", "hall", "drop"], way_in],
            "symbols": {"a": {}, "goal": {}, "key": {"grants": "crank"}, "drop": {"door": "one_way"},
                "barred": {"door": "two_way", "needs": "crank"}},
        });
        let grammar = Grammar::parse(&grammar.to_string()).unwrap();
        grammar.derive(1).unwrap_err().to_string()
    };
    let locked = error(json!(["porch", "vault", "barred"]));
    assert!(
        locked.contains("\"porch to vault\" needs \"crank\""),
        "{locked}"
    );
    let turned = error(json!(["vault", "porch", "drop"]));
    assert!(turned.contains("which way the doors"), "{turned}");
}
