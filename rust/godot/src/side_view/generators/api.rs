//! The methods and signals that both generators have.

/// A Godot class cannot inherit from another Rust class, so each gets its own copy of these.
macro_rules! generator_api {
    ($class:ident) => {
        #[godot_api]
        impl INode2D for $class {
            // Not `ready`, which a script on the node would replace.
            fn on_notification(&mut self, what: godot::classes::notify::CanvasItemNotification) {
                if what == godot::classes::notify::CanvasItemNotification::READY
                    && self.generate_on_ready
                    && self.state.level.is_none()
                    && !godot::classes::Engine::singleton().is_editor_hint()
                {
                    let (this, seed) = (self.to_gd(), self.seed);
                    let _unbound = self.base_mut();
                    shared::start(this, seed);
                }
            }

            fn get_configuration_warnings(&self) -> PackedStringArray {
                shared::warnings(self, &self.state)
            }
        }

        #[godot_api]
        impl $class {
            /// A new level stands. A handler may query, regenerate or free the generator.
            #[signal]
            fn generated(level: Gd<SideLevel>);

            /// [method generate] or [method load_level] failed, and the last level still stands.
            #[signal]
            fn failed(message: GString);

            /// Makes a level and builds it under this node, in the place of the last one. If it
            /// fails, it returns null and sets [member last_error]. During a physics step, the
            /// spawns enter the tree at the end of that step.
            #[func(gd_self)]
            fn generate(this: Gd<Self>, seed: i64) -> Option<Gd<SideLevel>> {
                shared::generate(this, seed)
            }

            /// The level that [method generate] would make, with nothing built. Use it to try
            /// many seeds quickly.
            #[func(gd_self)]
            fn lay_out(this: Gd<Self>, seed: i64) -> Option<Gd<SideLevel>> {
                shared::lay_out(this, seed)
            }

            /// Builds a level from [method SideLevel.to_json]. If a patch has blocked a spawn,
            /// that spawn moves. If the level can no longer be finished, it is made again from its
            /// seed. [member last_warnings] tells of both.
            #[func(gd_self)]
            fn load_level(this: Gd<Self>, json: GString) -> Option<Gd<SideLevel>> {
                shared::load_level(this, &json)
            }

            /// Removes the level. Your own children of this node stay.
            #[func(gd_self)]
            fn clear(this: Gd<Self>) {
                shared::clear(this);
            }

            /// What is wrong with the scenes and settings, and what would be corrected. Empty if
            /// all is well. Logs nothing.
            #[func(gd_self)]
            fn validate(this: Gd<Self>) -> PackedStringArray {
                shared::validate(this)
            }

            #[func]
            fn get_level(&self) -> Option<Gd<SideLevel>> {
                self.state.level.clone()
            }

            #[func]
            fn get_last_error(&self) -> GString {
                self.state.last_error.clone()
            }

            #[func]
            fn get_last_warnings(&self) -> PackedStringArray {
                self.state.last_warnings.clone()
            }
        }
    };
}

pub(super) use generator_api;
