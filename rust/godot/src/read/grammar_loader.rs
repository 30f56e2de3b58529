//! Loading a grammar file as a resource, where Godot's own loader would refuse it or lose part of
//! it.

use std::sync::OnceLock;

use godot::classes::{Engine, FileAccess, IResourceFormatLoader, Json, ResourceLoader};
use godot::prelude::*;
use undercroft::decode_text;
use undercroft::mission::Grammar;

use super::grammar_file;
use crate::common::handle::Handle;

/// A text that has all the words of one of these is taken for a grammar, even if it is damaged.
const MARKS: [&[&str]; 4] = [
    &["\"rooms\"", "\"plan\""],
    &["symbols"],
    &["\"rules\"", "\"left\""],
    &["\"start\"", "\"doors\""],
];

/// Takes only the `.json` files that are grammars with a comment or a repeated key, or that are
/// damaged or not in UTF-8. If Godot refused such a file, a MissionGrammar would be left with the
/// default grammar.
#[derive(GodotClass)]
#[class(tool, init, internal, base = ResourceFormatLoader)]
pub struct UndercroftGrammarLoader {}

#[godot_api]
impl IResourceFormatLoader for UndercroftGrammarLoader {
    fn recognize_path(&self, path: GString, _type: StringName) -> bool {
        resource_to_keep(&path).is_some()
    }

    fn handles_type(&self, name: StringName) -> bool {
        name == "JSON"
    }

    fn load(&self, path: GString, _original: GString, _threads: bool, _cache: i32) -> Variant {
        let json = resource_to_keep(&path);
        let has_no_data = |json: &&Gd<Json>| json.get_data().is_nil();
        let damaged = json
            .as_ref()
            .filter(has_no_data)
            .filter(|json| !Grammar::needs_its_text(&json.get_parsed_text().to_string()));
        if let Some(json) = damaged.filter(|_| !Engine::singleton().is_editor_hint()) {
            let (line, problem) = (json.get_error_line() + 1, json.get_error_message());
            godot_error!("{path} is not valid JSON at line {line}: {problem}.");
        }
        json.to_variant()
    }
}

fn resource_to_keep(path: &GString) -> Option<Gd<Json>> {
    if path.get_extension().to_lower() != "json" || !FileAccess::file_exists(path) {
        return None;
    }
    let bytes = grammar_file::read_bytes(path).ok()?;
    let (bytes, decoded) = (bytes.as_slice(), decode_text(bytes.as_slice()));
    let text = decoded
        .clone()
        .unwrap_or_else(|_| String::from_utf8_lossy(bytes).into_owned());
    MARKS
        .iter()
        .find(|words| words.iter().all(|word| text.contains(word)))?;
    let mut json = grammar_file::resource_of(&text);
    if let Err(error) = decoded {
        json.set_meta(grammar_file::MISREAD, &error.to_string().to_variant());
        return Some(json);
    }
    let is_wide = bytes.iter().take(2).any(|byte| [0, 0xff].contains(byte));
    (is_wide || json.get_data().is_nil() || Grammar::needs_its_text(&text)).then_some(json)
}

/// Godot's list of loaders keeps it alive.
static LOADER: OnceLock<Handle<UndercroftGrammarLoader>> = OnceLock::new();

pub fn register_loader() {
    let loader = UndercroftGrammarLoader::new_gd();
    let mut loaders = ResourceLoader::singleton();
    loaders
        .add_resource_format_loader_ex(&loader)
        .at_front(true)
        .done();
    LOADER.get_or_init(|| Handle::new(&loader));
}

pub fn unregister_loader() {
    if let Some(loader) = LOADER.get().and_then(|it| it.get()) {
        ResourceLoader::singleton().remove_resource_format_loader(&loader);
    }
}
