//! What is allowed in a grammar, but is probably a mistake.

use super::Grammar;
use crate::names::{Names, is_list};

/// `repeats` are the places of the keys that the text has twice.
pub(super) fn find(grammar: &Grammar, repeats: &[String]) -> Vec<String> {
    let mut warnings = Vec::new();
    for place in repeats {
        warnings.push(format!(
            "the key {place} is there twice, and only the last one counts. Remove or rename one."
        ));
    }
    let terminals = || grammar.symbols.iter().filter(|it| it.terminal);
    if terminals().all(|it| &*it.name != "goal") {
        let goal = Names::from_iter(["goal"]);
        warnings.extend(terminals().filter_map(|symbol| {
            let (name, remedy) = (&symbol.name, goal.slip(&symbol.name)?);
            Some(format!(
                "the symbol \"{name}\" does not mark the level's goal. {remedy}"
            ))
        }));
    }
    let needed: Names = terminals()
        .filter_map(|it| it.node.needs.as_deref())
        .collect();
    warnings.extend(terminals().filter_map(|symbol| {
        let item = symbol.node.grants.as_deref()?;
        let (name, remedy) = (&symbol.name, needed.slip(item)?);
        Some(format!(
            "the symbol \"{name}\" grants \"{item}\", which no lock needs. {remedy}"
        ))
    }));
    for rule in &grammar.rules {
        warnings.extend(rule.tags.iter().filter(|tag| is_list(tag)).map(|tag| {
            format!(
                "the rule \"{}\" has the one tag \"{tag}\". Put each tag in quotes of its own.",
                rule.name
            )
        }));
    }
    warnings
}
