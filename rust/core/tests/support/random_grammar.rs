//! Random grammars for property tests.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde_json::{Value, json};

/// The terminals of `isaac.json` that random rules use, the likelier ones more than once.
const TERMINALS: [&str; 10] = [
    "normal", "normal", "normal", "treasure", "shop", "bomb", "boss", "secret", "secret", "lock",
];
const NON_TERMINALS: [&str; 2] = ["A", "B"];

/// The text of a legal grammar over `isaac.json`'s symbols, with tight, loose and inhibit edges,
/// loops, wildcards and spent keys. Most give missions of 5 to 40 nodes; some give none.
pub fn random_grammar(seed: u64) -> String {
    let mut dice = Dice::new(seed);
    let first = [dice.edge(), dice.edge(), dice.edge()];
    let start = format!(
        "1:entrance {} 3:A {} 4:B {} 2:goal",
        first[0], first[1], first[2]
    );
    let mut rules = vec![json!({"left": "1:Start", "right": start})];
    for symbol in NON_TERMINALS {
        rules.push(json!({"left": format!("1:{symbol}"), "right": "1:normal"}));
    }
    rules.push(json!({"left": "1:A", "right": "1:normal => 2:secret", "max": 2}));
    for _ in 0..dice.rng.random_range(1..=6) {
        rules.push(dice.rule());
    }
    let extra_passes = [0, dice.rng.random_range(0..=2)];
    json!({
        "start": "Start",
        "extra_passes": extra_passes,
        "symbols": {
            "Start": {"terminal": false}, "A": {"terminal": false}, "B": {"terminal": false},
            "entrance": {}, "goal": {}, "normal": {}, "treasure": {}, "shop": {},
            "bomb": {"gate": true}, "boss": {"gate": true}, "secret": {"grants": "key"},
            "lock": {"needs": "key", "spends": dice.rng.random_bool(0.3)},
        },
        "rules": rules,
    })
    .to_string()
}

struct Dice {
    rng: Pcg64Mcg,
    /// The chance of a loose edge, of a second parent and of an inhibit edge.
    chances: [f64; 3],
}

impl Dice {
    fn new(seed: u64) -> Self {
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        // Each feature is absent from some grammars, so that it cannot hide the others.
        let chances = [0.3, 0.25, 0.15].map(|chance| if rng.random() { chance } else { 0.0 });
        Self { rng, chances }
    }

    fn pick(&mut self, names: &[&'static str]) -> &'static str {
        names[self.rng.random_range(0..names.len())]
    }

    fn edge(&mut self) -> &'static str {
        if self.rng.random_bool(self.chances[0]) {
            "->"
        } else {
            "=>"
        }
    }

    fn symbol(&mut self) -> &'static str {
        let names: &[_] = if self.rng.random_bool(0.25) {
            &NON_TERMINALS
        } else {
            &TERMINALS
        };
        self.pick(names)
    }

    fn rule(&mut self) -> Value {
        let mut left = vec![self.pick(&["A", "B", "A", "B", "normal", "?"])];
        for _ in 0..self.rng.random_range(0..=2) {
            left.push(self.pick(&["?", "?", "?", "normal", "B"]));
        }
        let mut right = left.clone();
        for symbol in right.iter_mut().filter(|symbol| **symbol != "?") {
            *symbol = self.symbol();
        }
        // A new node keeps the two sides from being the same.
        for _ in 0..self.rng.random_range(1..=4) {
            right.push(self.symbol());
        }
        let mut order: Vec<usize> = (0..right.len()).collect();
        let fixed = usize::from(self.rng.random_bool(0.9));
        for last in fixed..order.len() {
            order.swap(last, self.rng.random_range(fixed..=last));
        }
        let in_order: Vec<usize> = (0..left.len()).collect();
        let max = self.rng.random_range(1..=3);
        json!({
            "left": self.side(&left, &in_order, 0.3),
            "right": self.side(&right, &order, 1.0),
            "weight": self.rng.random_range(1..=6),
            "min": usize::from(self.rng.random_bool(0.1)),
            "max": max,
        })
    }

    /// Joins the nodes so that each has a parent earlier in `order`.
    fn side(&mut self, symbols: &[&str], order: &[usize], richness: f64) -> String {
        let node = |place: usize| format!("{}:{}", order[place] + 1, symbols[order[place]]);
        let mut chains = vec![node(0)];
        for place in 1..order.len() {
            let [parent, other] = [(); 2].map(|()| self.rng.random_range(0..place));
            chains.push(format!("{} {} {}", node(parent), self.edge(), node(place)));
            if other != parent && self.rng.random_bool(self.chances[1] * richness) {
                chains.push(format!("{} {} {}", node(other), self.edge(), node(place)));
            } else if other != parent && self.rng.random_bool(self.chances[2] * richness) {
                chains.push(format!("{} -| {}", node(other), node(place)));
            }
        }
        chains.join(", ")
    }
}
