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
            /// Emitted when a new level has been built. A connected function may query the level,
            /// generate another one, or free the generator.
            #[signal]
            fn generated(level: Gd<SideLevel>);

            /// Emitted when [method generate] or [method load_level] fails. `message` gives the
            /// reason. The previous level stays in the scene.
            #[signal]
            fn failed(message: GString);

            /// Generates the level for `seed`, builds it under this node in place of the previous
            /// level, and returns it. On failure, it returns `null`, and the reason is in
            /// [member last_error].
            ///
            /// If you call it during a physics step, the spawns enter the tree at the end of that
            /// step.
            #[func(gd_self)]
            fn generate(this: Gd<Self>, seed: i64) -> Option<Gd<SideLevel>> {
                shared::generate(this, seed)
            }

            /// Returns the level that [method generate] would give, without building any nodes. Use
            /// it to try many seeds quickly.
            #[func(gd_self)]
            fn lay_out(this: Gd<Self>, seed: i64) -> Option<Gd<SideLevel>> {
                shared::lay_out(this, seed)
            }

            /// Builds and returns a level from the text that [method SideLevel.to_json] gave.
            /// Returns `null` on failure.
            ///
            /// The scenes may have changed since the level was saved. A spawn that is now blocked
            /// is moved. If the level can no longer be finished, it is generated again from its
            /// seed. [member last_warnings] reports both cases.
            #[func(gd_self)]
            fn load_level(this: Gd<Self>, json: GString) -> Option<Gd<SideLevel>> {
                shared::load_level(this, &json)
            }

            /// Removes the level. Children that you added to this node yourself are not removed.
            #[func(gd_self)]
            fn clear(this: Gd<Self>) {
                shared::clear(this);
            }

            /// Returns the problems with the scenes and settings, including those that would be
            /// corrected automatically. The result is empty if there are none. Nothing is logged.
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
