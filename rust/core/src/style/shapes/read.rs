//! From JSON to checked [`Shapes`].

use std::collections::BTreeSet;

use serde_json::Value;

use super::{Encounter, Part, Pieces, Rule, Shapes, Start, read_pattern};
use crate::mission::{ErrorList, Fields, GrammarError, read_json};
use crate::names::is_list;
use crate::room::RoomRole;

const VERSION: f64 = 1.0;
/// The most rooms, and the most rules.
const MAX_ENTRIES: usize = 1000;
const MAX_STEPS: usize = 200;
const MAX_WEIGHT: f64 = 1e6;
const USUAL_STEPS: (usize, usize) = (2, 6);
const USUAL_SIZE: usize = 13;

const FILE_FIELDS: [&str; 4] = ["version", "description", "rooms", "rules"];
const PART_FIELDS: [&str; 7] = [
    "name",
    "description",
    "symbols",
    "weight",
    "tags",
    "plan",
    "repeat",
];
const ROOM_FIELDS: [&str; 6] = [
    "role",
    "encounter",
    "mirror",
    "steps",
    "max_size",
    "dead_end",
];
const RULE_FIELDS: [&str; 2] = ["replaces", "merges"];

impl Shapes {
    /// Reads JSON, which may have comments and trailing commas, and reports all its errors at once.
    pub fn parse(text: &str) -> Result<Self, GrammarError> {
        let (value, repeats) = read_json(text)?;
        let mut errors = ErrorList::default();
        let mut shapes = Self {
            starts: Vec::new(),
            rules: Vec::new(),
            warnings: Vec::new(),
        };
        match value["version"].as_f64() {
            Some(version) if version > VERSION && value["start"].is_null() => {
                errors.add(format_args!(
                    "the shape grammar has format version {version}, and this release reads \
                     version {VERSION}. Update Undercroft"
                ));
            }
            _ if value["start"].is_string() => errors.add(
                "this is a mission grammar. Give it to a MissionGrammar, and give the style a \
                 file like addons/undercroft/shapes/halls.json",
            ),
            _ => shapes.read(&value, &mut errors),
        }
        if errors.count() == 0 {
            shapes.check_flow(&mut errors);
        }
        errors.finish()?;
        shapes.warnings = shapes.find_warnings(&repeats);
        Ok(shapes)
    }

    fn read(&mut self, value: &Value, errors: &mut ErrorList) {
        let Some(fields) = Fields::new(value, &FILE_FIELDS, errors) else {
            return;
        };
        fields.get("version", "1", errors, |it| {
            it.as_f64().filter(|&version| version == VERSION)
        });
        fields.text("description", errors);
        fields.require("rooms", "[{\"plan\": [\"...\", \"...\"]}]", errors);
        let [rooms, rules] = ["rooms", "rules"].map(|name| {
            let wanted = format_args!("a list of at most {MAX_ENTRIES} {name}");
            let list = fields.get(name, wanted, errors, |value| {
                value.as_array().filter(|all| all.len() <= MAX_ENTRIES)
            });
            list.into_iter().flatten().enumerate()
        });
        let starts = rooms.filter_map(|(position, room)| read_start(position, room, errors));
        self.starts.extend(starts);
        let rules = rules.filter_map(|(position, rule)| read_rule(position, rule, errors));
        self.rules.extend(rules);
    }

    fn parts(&self) -> impl Iterator<Item = (&'static str, &Part)> {
        let rules = self.rules.iter().map(|it| ("rule", &it.part));
        self.starts.iter().map(|it| ("room", &it.part)).chain(rules)
    }

    /// Every symbol must get a room, and every connection must come to an end.
    fn check_flow(&self, errors: &mut ErrorList) {
        errors.about_grammar();
        let bare = Pieces {
            has_stairs: false,
            has_railings: false,
        };
        let is_plain = |Start { part, role, .. }: &Start| {
            let is_usable = part.weight > 0.0 && part.pattern.suits(bare);
            *role == RoomRole::Room && part.symbols.is_empty() && is_usable
        };
        if !self.starts.iter().any(is_plain) {
            errors.add(
                "no room serves the symbols that the others do not name. Add a room that has no \
                 \"symbols\", no \"role\", no pit, no stairs and a weight above 0",
            );
        }
        let rules = || self.rules.iter().filter(|it| it.part.weight > 0.0);
        let mut can_end = BTreeSet::new();
        while let Some(rule) = rules().find(|rule| {
            let mut left = rule.part.pattern.connections();
            !can_end.contains(&rule.replaces) && left.all(|it| can_end.contains(&it))
        }) {
            can_end.insert(rule.replaces);
        }
        for (noun, part) in self.parts().filter(|(_, part)| part.weight > 0.0) {
            errors.about(format!("{noun} \"{}\": ", part.name));
            for letter in BTreeSet::from_iter(part.pattern.connections()).difference(&can_end) {
                let problem = match rules().any(|rule| rule.replaces == *letter) {
                    true => "never ends, since each of its rules makes another that never does",
                    false => "has no rule",
                };
                errors.add(format_args!(
                    "the connection \"{letter}\" {problem}. Add a rule that replaces it and has \
                     no connection, such as {{\"replaces\": \"{letter}\", \"plan\": []}}"
                ));
            }
        }
    }

    fn find_warnings(&self, repeats: &[String]) -> Vec<String> {
        let twice = |place| {
            format!(
                "the key {place} is there twice, and only the last one counts. Remove or rename one."
            )
        };
        let mut warnings: Vec<String> = repeats.iter().map(twice).collect();
        let drawn = self.parts().flat_map(|(_, it)| it.pattern.connections());
        let drawn: BTreeSet<char> = drawn.collect();
        for Rule { part, replaces, .. } in &self.rules {
            warnings.extend((!drawn.contains(replaces)).then(|| {
                format!(
                    "the rule \"{}\" has no effect, since no plan has the connection \
                     \"{replaces}\". Draw it beside some floor.",
                    part.name
                )
            }));
        }
        for (noun, part) in self.parts() {
            let lists = part.symbols.iter().chain(&part.tags);
            warnings.extend(lists.filter(|it| is_list(it)).map(|list| {
                format!(
                    "the {noun} \"{}\" has the one name \"{list}\". Put each name in quotes of \
                     its own.",
                    part.name
                )
            }));
        }
        warnings
    }
}

fn read_part<'a>(
    (noun, position): (&str, usize),
    value: &'a Value,
    own_fields: &[&str],
    errors: &mut ErrorList,
) -> Option<(Part, Fields<'a>)> {
    let number = format!("{noun} {}", position + 1);
    let given = value["name"].as_str().map(str::trim);
    errors.about(match given.filter(|it| !it.is_empty()) {
        Some(name) => format!("{noun} \"{name:.200}\": "),
        None => format!("{number}: "),
    });
    let fields = Fields::new(value, &[&PART_FIELDS, own_fields].concat(), errors)?;
    fields.text("description", errors);
    let wanted = format_args!("a number from 0 to {MAX_WEIGHT}");
    let weight = fields.get("weight", wanted, errors, |value| {
        value.as_f64().filter(|it| (0.0..=MAX_WEIGHT).contains(it))
    });
    let pattern = read_pattern::read(&fields, noun == "rule", errors);
    let part = Part {
        name: fields.name("name", errors).unwrap_or(number),
        symbols: fields.names("symbols", errors).unwrap_or_default(),
        tags: fields.names("tags", errors).unwrap_or_default(),
        weight: weight.unwrap_or(1.0),
        pattern: pattern.unwrap_or_default(),
    };
    Some((part, fields))
}

fn choice<T: Copy>(
    fields: &Fields,
    name: &str,
    options: &[(&str, T)],
    errors: &mut ErrorList,
) -> Option<T> {
    let words = Vec::from_iter(options.iter().map(|it| it.0)).join("\", \"");
    fields.get(name, format_args!("one of \"{words}\""), errors, |value| {
        let word = value.as_str()?.trim();
        let mut options = options.iter();
        Some(options.find(|it| it.0.eq_ignore_ascii_case(word))?.1)
    })
}

fn read_start(position: usize, value: &Value, errors: &mut ErrorList) -> Option<Start> {
    let (part, fields) = read_part(("room", position), value, &ROOM_FIELDS, errors)?;
    let roles = [
        ("room", RoomRole::Room),
        ("corridor", RoomRole::Corridor),
        ("filler", RoomRole::Filler),
        ("cap", RoomRole::Cap),
    ];
    let role = choice(&fields, "role", &roles, errors).unwrap_or_default();
    let encounters = [
        ("fight", Encounter::Fight),
        ("treasure", Encounter::Treasure),
        ("none", Encounter::None),
    ];
    let usual = match role {
        RoomRole::Room | RoomRole::Filler => Encounter::Fight,
        _ => Encounter::None,
    };
    if role != RoomRole::Room && !part.symbols.is_empty() {
        errors
            .add("a corridor, a filler or a cap has no \"symbols\". Remove them, or the \"role\"");
    }
    let doorways = part.pattern.letters().filter(|&it| it == 'D').count();
    if role == RoomRole::Corridor && doorways != 2 && !part.pattern.rows.is_empty() {
        errors.add(format_args!(
            "a corridor needs two doorways, and it has {doorways}. Draw a D at each end"
        ));
    }
    let mirror = fields.get("mirror", "a chance from 0 to 1", errors, |value| {
        let chance = value.as_f64().or(value.as_bool().map(f64::from));
        chance.filter(|it| (0.0..=1.0).contains(it))
    });
    let max_size = fields.count("max_size", read_pattern::MAX_SIZE, errors);
    Some(Start {
        encounter: choice(&fields, "encounter", &encounters, errors).unwrap_or(usual),
        mirror: mirror.unwrap_or(0.0),
        steps: fields
            .range("steps", MAX_STEPS, errors)
            .unwrap_or(USUAL_STEPS),
        max_size: max_size.unwrap_or(USUAL_SIZE) as i32,
        is_dead_end: fields
            .flag("dead_end", errors)
            .unwrap_or(role == RoomRole::Cap),
        role,
        part,
    })
}

fn read_rule(position: usize, value: &Value, errors: &mut ErrorList) -> Option<Rule> {
    let (part, fields) = read_part(("rule", position), value, &RULE_FIELDS, errors)?;
    fields.require("replaces", "\"a\"", errors);
    let wanted = "one letter from a to z, except o and v";
    let replaces = fields.get("replaces", wanted, errors, |value| {
        let letter = value.as_str()?.trim().parse().ok();
        letter.filter(|&it| super::pattern::is_connection(it))
    });
    Some(Rule {
        merges: fields.flag("merges", errors).unwrap_or(false),
        replaces: replaces?,
        part,
    })
}
