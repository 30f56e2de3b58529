//! Loading a grammar file as a resource, where Godot's own loader would refuse it or lose part of
//! it.

use std::sync::OnceLock;

use godot::classes::file_access::ModeFlags;
use godot::classes::{FileAccess, IResourceFormatLoader, ResourceLoader};
use godot::prelude::*;
use undercroft::mission::Grammar;

use super::grammar_file;
use crate::common::handle::Handle;

/// Takes only the `.json` files that are grammars with a comment or a repeated key, or in UTF-16.
#[derive(GodotClass)]
#[class(tool, init, internal, base = ResourceFormatLoader)]
pub struct UndercroftGrammarLoader {}

#[godot_api]
impl IResourceFormatLoader for UndercroftGrammarLoader {
    fn recognize_path(&self, path: GString, _type: StringName) -> bool {
        text_to_keep(&path).is_some()
    }

    fn handles_type(&self, name: StringName) -> bool {
        name == "JSON"
    }

    fn load(&self, path: GString, _original: GString, _threads: bool, _cache: i32) -> Variant {
        let json = text_to_keep(&path).map(|text| grammar_file::resource_of(&text));
        json.to_variant()
    }
}

fn text_to_keep(path: &GString) -> Option<String> {
    if path.get_extension().to_lower() != "json" || !FileAccess::file_exists(path) {
        return None;
    }
    let text = grammar_file::read_file(path)
        .ok()
        .filter(|it| it.contains("\"symbols\""))?;
    let head = FileAccess::open(path, ModeFlags::READ)?.get_buffer(2);
    let is_wide = head.as_slice().iter().any(|byte| [0, 0xff].contains(byte));
    (Grammar::needs_its_text(&text) || (is_wide && Grammar::parse(&text).is_ok())).then_some(text)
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
