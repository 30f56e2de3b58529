//! The platforms that `undercroft.gdextension` lists.

use super::toolchain::{Linker, Target, Wasm};
use crate::library::Flavour::{self, Editor, Game, WebThreads, WebUnthreaded};

pub struct Platform {
    pub name: &'static str,
    pub target: Target,
    /// The file that Cargo writes.
    pub built: &'static str,
    /// Its name in the addon. `*` stands for the flavour.
    pub file: &'static str,
    pub flavours: &'static [Flavour],
    /// godot-rust's support for it is experimental. If its build fails, the zip is made without it.
    pub is_experimental: bool,
}

pub const WINDOWS: Target = Target::new("x86_64-pc-windows-gnu", Linker::Mingw);
pub const LINUX: Target = Target::new("x86_64-unknown-linux-gnu", Linker::Zig);
pub const LINUX_ARM64: Target = Target::new("aarch64-unknown-linux-gnu", Linker::Zig);
const SHARED_OBJECT: &str = "libundercroft_godot.so";

pub const PLATFORMS: [Platform; 7] = [
    Platform {
        name: "windows",
        target: WINDOWS,
        built: "undercroft_godot.dll",
        file: "undercroft.*.windows.x86_64.dll",
        flavours: &[Editor, Game],
        is_experimental: false,
    },
    Platform {
        name: "linux",
        target: LINUX,
        built: SHARED_OBJECT,
        file: "undercroft.*.linux.x86_64.so",
        flavours: &[Editor, Game],
        is_experimental: false,
    },
    Platform {
        name: "linux-arm64",
        target: LINUX_ARM64,
        built: SHARED_OBJECT,
        file: "undercroft.*.linux.arm64.so",
        flavours: &[Editor, Game],
        is_experimental: false,
    },
    Platform {
        name: "macos",
        target: Target::new(Target::UNIVERSAL, Linker::Zig),
        built: "libundercroft_godot.dylib",
        file: "undercroft.*.macos.dylib",
        flavours: &[Editor, Game],
        is_experimental: false,
    },
    Platform {
        name: "android",
        target: Target::new("aarch64-linux-android", Linker::Ndk),
        built: SHARED_OBJECT,
        // Android loads only libraries whose names start with `lib`.
        file: "libundercroft.*.android.arm64.so",
        flavours: &[Game],
        is_experimental: true,
    },
    Platform {
        name: "web",
        target: Target::new(WEB, Linker::Emscripten(Wasm::Library)),
        built: "undercroft_godot.wasm",
        file: "undercroft.*.web.wasm",
        flavours: &[WebUnthreaded],
        is_experimental: true,
    },
    Platform {
        name: "web-threads",
        target: Target::new(WEB, Linker::Emscripten(Wasm::ThreadedLibrary)),
        built: "undercroft_godot.wasm",
        file: "undercroft.*.web.threads.wasm",
        flavours: &[WebThreads],
        is_experimental: true,
    },
];

pub const WEB: &str = "wasm32-unknown-emscripten";

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::files;

    #[test]
    fn the_extension_lists_exactly_the_libraries_that_are_built() {
        let path = format!("godot_project/{}/undercroft.gdextension", files::ADDON);
        let text = std::fs::read_to_string(files::root().join(path)).unwrap();
        let listed = text.split('"').filter_map(|it| it.strip_prefix("bin/"));
        let built = PLATFORMS.iter().flat_map(|platform| {
            let flavours = platform.flavours.iter();
            flavours.map(|flavour| platform.file.replace('*', flavour.name()))
        });
        assert_eq!(
            BTreeSet::from_iter(listed.map(str::to_owned)),
            BTreeSet::from_iter(built)
        );
    }
}
