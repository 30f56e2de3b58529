//! Grammars and missions, through the crate's public surface.

use undercroft::mission::Grammar;

#[test]
fn shipped_grammars_derive() {
    for text in [
        include_str!("../../../../godot_project/addons/undercroft/grammars/isaac.json"),
        include_str!("../../../../godot_project/addons/undercroft/grammars/temple.json"),
    ] {
        let grammar = Grammar::parse(text).unwrap();
        for seed in 0..1000 {
            let mission = grammar.derive(seed).unwrap();
            assert_eq!(mission.node(mission.goal()).symbol, "goal");
        }
    }
}
