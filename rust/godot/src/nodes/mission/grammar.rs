//! The node that turns a seed into a mission.

use std::sync::Arc;

use godot::classes::Json;
use godot::prelude::*;
use undercroft::mission::Grammar;

use super::graph::MissionGraph;
use crate::common::convert::{to_packed, to_registers};
use crate::common::hints;
use crate::common::report::{LoggedWarnings, report, warn};
use crate::common::starter;
use crate::nodes::find::sibling;
use crate::nodes::name_warnings;
use crate::read::grammar_file;
use crate::runtime::deriver::Deriver;

/// Generates a mission from a grammar. A mission is a graph of what the player must do.
///
/// As a child of an [UndercroftGenerator], it is the first of the three stages. To use it alone,
/// call [method generate] and pass the result to [method SpaceBuilder.build]. Select it in the
/// editor to edit its rules and watch them work in the Mission panel.
#[derive(GodotClass)]
#[class(tool, init, base = Node)]
pub struct MissionGrammar {
    /// The grammar, as a `.json` file. If this is empty, the addon's `grammars/isaac.json` is used.
    #[export]
    #[var(set = assign_grammar)]
    grammar: Option<Gd<Json>>,
    /// Each of these grammars adds one side mission, which branches off the main mission before the
    /// goal.
    #[export]
    side_grammars: Array<Option<Gd<Json>>>,
    /// Makes some rules more or less likely. It maps a tag to a number or a [Curve], which
    /// multiplies the weight of every rule that has this tag. A curve runs from the start of the
    /// mission to its end.
    #[export]
    #[var(hint = TYPE_STRING, hint_string = hints::TEXT_TO_ANY)]
    registers: VarDictionary,
    /// The error message of the last call. It is empty if that call succeeded.
    #[var(no_set)]
    last_error: GString,
    /// The grammar last read, with a copy of the data that it was read from.
    cache: Option<(VarArray, Arc<Grammar>)>,
    /// The warnings of that grammar.
    file_warnings: Vec<String>,
    /// A new node was given a null grammar, as by a scene whose grammar file cannot be loaded.
    is_grammar_lost: bool,
    logged: LoggedWarnings,
    base: Base<Node>,
}

#[godot_api]
impl INode for MissionGrammar {
    fn get_configuration_warnings(&self) -> PackedStringArray {
        self.validate()
    }
}

#[godot_api]
impl MissionGrammar {
    /// Returns the mission for `seed`. On failure, it returns `null`, and the reason is in
    /// [member last_error].
    #[func]
    fn generate(&mut self, seed: i64) -> Option<Gd<MissionGraph>> {
        let mission = self
            .deriver_with_warnings()
            .and_then(|deriver| deriver.derive(seed));
        mission.iter().filter_map(|it| it.softlock()).for_each(warn);
        report(&mut self.last_error, mission).map(MissionGraph::create)
    }

    /// Returns a copy of `mission` in which the deferred mission node `node` has been rewritten,
    /// using the current [member registers]. Every existing node keeps its id, and all new nodes
    /// descend from `node`. On failure, it returns `null`, and the reason is in
    /// [member last_error].
    #[func]
    fn resolve(
        &mut self,
        mission: Option<Gd<MissionGraph>>,
        node: i64,
        seed: i64,
    ) -> Option<Gd<MissionGraph>> {
        let resolved = self.deriver_with_warnings().and_then(|deriver| {
            let graph = mission.ok_or("The mission to resolve is null. Generate one first.")?;
            let graph = graph.bind();
            deriver.resolve(graph.mission(), graph.id(node)?, seed)
        });
        report(&mut self.last_error, resolved).map(MissionGraph::create)
    }

    /// Reads the file at `path` and makes it the [member grammar]. The file may be in UTF-8 or
    /// UTF-16. If it cannot be read or has errors, this returns `false` and changes nothing. All
    /// the errors are then in [member last_error].
    #[func]
    fn load_file(&mut self, path: GString) -> bool {
        let loaded = report(&mut self.last_error, grammar_file::load(&path));
        let succeeded = loaded.is_some();
        if succeeded {
            self.assign_grammar(loaded);
        }
        succeeded
    }

    /// Returns every error in the grammars and registers, each with a way to fix it. If there are
    /// none, it tries to generate one mission, and returns the reason if that fails. All warnings
    /// follow the errors. The result is empty if there is no problem. Nothing is logged.
    #[func]
    fn validate(&self) -> PackedStringArray {
        let grammar = self.sources().and_then(|sources| read_all(&sources));
        let file_warnings = grammar
            .as_ref()
            .map(|(grammar, file_warnings)| self.warnings(grammar, file_warnings));
        let file_warnings = file_warnings.unwrap_or_default();
        let errors = match (
            grammar.map(|it| Arc::new(it.0)),
            to_registers(&self.registers),
        ) {
            (Ok(grammar), Ok(registers)) => [Deriver { grammar, registers }.derive(0).err(), None],
            (grammar, registers) => [grammar.err(), registers.err()],
        };
        to_packed(
            errors
                .iter()
                .flatten()
                .chain(&file_warnings)
                .flat_map(|message| message.lines()),
        )
    }

    #[func(rename = _set_grammar)]
    fn assign_grammar(&mut self, grammar: Option<Gd<Json>>) {
        let is_new = self.grammar.is_none() && self.base().get_name().is_empty();
        self.is_grammar_lost = is_new && grammar.is_none();
        self.grammar = grammar;
        self.base_mut().update_configuration_warnings();
    }
}

impl MissionGrammar {
    /// The grammars and registers as they are now. Logs nothing.
    pub fn deriver(&mut self) -> Result<Deriver, String> {
        let sources = self.sources()?;
        // A script can change a resource's data in place, and no signal is emitted for that.
        let contents = |json: &Gd<Json>| [json.get_data(), json.get_parsed_text().to_variant()];
        let data: VarArray = sources.iter().flat_map(contents).collect();
        let grammar = match &self.cache {
            Some((known, grammar)) if *known == data => grammar.clone(),
            _ => {
                let grammar;
                (grammar, self.file_warnings) = read_all(&sources)?;
                let grammar = Arc::new(grammar);
                self.cache = Some((data.duplicate_deep(), grammar.clone()));
                grammar
            }
        };
        let registers = to_registers(&self.registers)?;
        Ok(Deriver { grammar, registers })
    }

    /// As [`Self::deriver`], and logs each warning the first time.
    pub fn deriver_with_warnings(&mut self) -> Result<Deriver, String> {
        let deriver = self.deriver()?;
        self.logged
            .warn_once(self.warnings(&deriver.grammar, &self.file_warnings));
        Ok(deriver)
    }

    fn warnings(&self, grammar: &Grammar, file_warnings: &[String]) -> Vec<String> {
        let lost = self.is_grammar_lost.then(|| {
            "MissionGrammar.grammar was set to null, so the addon's isaac.json is used. This \
             happens when its file is missing or empty. Assign the file again."
                .to_owned()
        });
        [
            lost.as_slice(),
            file_warnings,
            &name_warnings::of_rule_registers(&self.registers, grammar),
        ]
        .concat()
    }

    /// The main grammar, and then those of the side missions.
    fn sources(&self) -> Result<Vec<Gd<Json>>, String> {
        let sides = self
            .side_grammars
            .iter_shared()
            .enumerate()
            .map(|(index, side)| {
                side.ok_or_else(|| {
                    format!("side_grammars[{index}] is empty. Give it a grammar, or remove it.")
                })
            });
        let main = self.grammar.clone().map_or_else(starter::grammar, Ok);
        std::iter::once(main).chain(sides).collect()
    }
}

fn read_all(sources: &[Gd<Json>]) -> Result<(Grammar, Vec<String>), String> {
    let (mut grammars, mut warnings, mut errors) = (Vec::new(), Vec::new(), Vec::new());
    for (position, json) in sources.iter().enumerate() {
        let role = match position {
            0 => "grammar".to_owned(),
            _ => format!("side_grammars[{}]", position - 1),
        };
        match grammar_file::read(json, &role) {
            Ok((grammar, more)) => {
                grammars.push(grammar);
                warnings.extend(more);
            }
            Err(message) => errors.push(message),
        }
    }
    if !errors.is_empty() {
        return Err(errors.join("\n"));
    }
    Ok((grammars.remove(0).with_sides(grammars), warnings))
}

/// The grammar and registers of the MissionGrammar beside a stage. It is `None` if there is no such
/// node, or if its grammar has errors. That node reports them itself.
pub fn deriver_beside(stage: &Node) -> Option<Deriver> {
    sibling::<MissionGrammar>(stage)?.bind_mut().deriver().ok()
}

/// The grammar of [`deriver_beside`].
pub fn grammar_beside(stage: &Node) -> Option<Arc<Grammar>> {
    Some(deriver_beside(stage)?.grammar)
}
