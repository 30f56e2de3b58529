//! Starts the editor's tools.

use godot::classes::{EditorPlugin, GDScript, IEditorPlugin};
use godot::prelude::*;

use crate::common::starter::addon_path;

// Godot enables an extension's plugin by itself, so unzipping the addon is all a user has to do.
#[derive(GodotClass)]
#[class(tool, init, internal, base = EditorPlugin)]
struct UndercroftEditorPlugin {
    tools: Option<Gd<Node>>,
    base: Base<EditorPlugin>,
}

#[godot_api]
impl IEditorPlugin for UndercroftEditorPlugin {
    fn ready(&mut self) {
        let path = addon_path("editor/plugin.gd");
        self.tools = try_load::<GDScript>(&path)
            .ok()
            .and_then(|mut script| script.try_instantiate(&[]).ok())
            .and_then(|tools| tools.try_to::<Gd<Node>>().ok());
        match self.tools.clone() {
            Some(tools) => self.base_mut().add_child(&tools),
            None => godot_error!(
                "Undercroft's editor tools did not load from {path}. Unpack the whole zip \
                 again, and keep the addon's files together."
            ),
        }
    }

    // The editor asks only the plugins that it knows of, so these two are passed on.
    fn save_external_data(&mut self) {
        if let Some(mut tools) = self.tools.clone() {
            let _unbound = self.base_mut();
            tools.call("_save_external_data", &[]);
        }
    }

    fn get_unsaved_status(&self, for_scene: GString) -> GString {
        let ask = |mut tools: Gd<Node>| tools.call("_get_unsaved_status", vslice![for_scene]);
        let status = self.tools.clone().map(ask);
        status.and_then(|it| it.try_to().ok()).unwrap_or_default()
    }
}
