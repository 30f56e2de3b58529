use undercroft::mission::Grammar;

const TEXT: &str = r#"{
  "start": "Start",
  "symbols": {"Start": {"terminal": false}, "entrance": {}, "key": {"grants": "bomb"},
    "lock": {"needs": "bomb"}, "goal": {}},
  "rules": [{"left": "1:Start", "right": "1:entrance => 2:key => 3:lock => 4:goal"}]
}"#;

#[test]
fn comments_and_trailing_commas_change_nothing() {
    let loose = TEXT
        .replace("{}}", "{}, /* \"x\": {} */ }")
        .replace("}]", "},] // the end");
    let [plain, loose] = [TEXT, &loose].map(|text| Grammar::parse(text).unwrap());
    assert_eq!(loose.derive(1).unwrap(), plain.derive(1).unwrap());
    assert_eq!([plain.warnings(), loose.warnings()].concat(), [""; 0]);
}

#[test]
fn each_likely_mistake_gets_a_warning() {
    for (from, to, part) in [
        (
            "\"goal\": {}",
            "\"goal\": {}, \"goal\": {}",
            "the key symbols.goal is there twice",
        ),
        (
            "goal",
            "Goal",
            "\"Goal\" does not mark the level's goal. Did you mean \"goal\"?",
        ),
        (
            "\"entrance\": {}",
            "\"entrance\": {\"grants\": \"Bomb\"}",
            "Did you mean \"bomb\"?",
        ),
        (
            "\"left\"",
            "\"tags\": [\"hard, rare\"], \"left\"",
            "the one tag \"hard, rare\"",
        ),
    ] {
        let grammar = Grammar::parse(&TEXT.replace(from, to)).unwrap();
        assert!(
            matches!(grammar.warnings(), [only] if only.contains(part)),
            "{:?}",
            grammar.warnings()
        );
    }
}
