//! Finding a compiler, a standard library and a linker for a target.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::process::{answer, is_installed};
use crate::{files, python};

/// The oldest glibc that Godot 4 itself runs on.
pub const GLIBC_MINOR: u32 = 28;
/// The first macOS for Apple silicon. Zig's own default is only a few versions old.
pub const MACOS_MAJOR: u32 = 11;
const ZIG: &str = "0.17.1";
const ZIGBUILD: &str = "0.24.1";
const ANDROID_API: u32 = 24;
pub const MINGW: &str = "x86_64-w64-mingw32-gcc";

#[derive(Clone, Copy, PartialEq)]
pub enum Linker {
    /// It links against an old glibc, and for macOS without Apple's SDK.
    Zig,
    Mingw,
    Ndk,
    Emscripten(Wasm),
}

/// What Emscripten links.
#[derive(Clone, Copy, PartialEq)]
pub enum Wasm {
    Library,
    ThreadedLibrary,
    /// A test that Node.js runs.
    Program,
}

impl Wasm {
    fn flags(self) -> String {
        // Godot's web build has no WebAssembly exceptions, and Debian's compiler has no linker.
        let all = "-Cllvm-args=-enable-emscripten-cxx-exceptions=0 -Zemscripten-wasm-eh=false \
            -Clink-self-contained=no";
        // With hidden symbols, two extensions that use godot-rust do not share their variables.
        let library =
            "-Clink-arg=-sSIDE_MODULE=2 -Zlink-native-libraries=no -Zdefault-visibility=hidden";
        match self {
            Self::Library => format!("{all} {library}"),
            Self::ThreadedLibrary => {
                format!("{all} {library} -Clink-arg=-pthread -Ctarget-feature=+atomics")
            }
            // The stack is as large as Godot's.
            Self::Program => format!(
                "{all} -Clink-arg=-sNODERAWFS -Clink-arg=-sALLOW_MEMORY_GROWTH \
                 -Clink-arg=-sSTACK_SIZE=5MB"
            ),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Target {
    pub triple: &'static str,
    linker: Linker,
}

impl Target {
    /// `cargo-zigbuild`'s name for both of Apple's processors in one file.
    pub const UNIVERSAL: &str = "universal2-apple-darwin";

    pub const fn new(triple: &'static str, linker: Linker) -> Self {
        Self { triple, linker }
    }

    fn rust_targets(self) -> Vec<&'static str> {
        match self.triple {
            Self::UNIVERSAL => vec!["aarch64-apple-darwin", "x86_64-apple-darwin"],
            triple => vec![triple],
        }
    }

    /// The name of one of Cargo's settings for this target, as an environment variable.
    pub fn setting(self, name: &str) -> String {
        let triple = self.triple.to_uppercase().replace('-', "_");
        format!("CARGO_TARGET_{triple}_{name}")
    }
}

pub struct Toolchain {
    target: Target,
    cargo: OsString,
    builds_std: bool,
    variables: Vec<(String, OsString)>,
    zigbuild: Option<PathBuf>,
}

impl Toolchain {
    /// The error says what to install.
    pub fn find(target: Target) -> Result<Self> {
        ensure!(cfg!(target_os = "linux"), "it can be built only on Linux");
        let mut found = Self {
            target,
            cargo: env::var_os("CARGO").unwrap_or_else(|| "cargo".into()),
            builds_std: false,
            variables: Vec::new(),
            zigbuild: None,
        };
        found.find_linker()?;
        found.find_standard_library()?;
        Ok(found)
    }

    /// `cargo build` or `cargo test` for the target.
    pub fn cargo(&self, verb: &str) -> Command {
        let mut command = match &self.zigbuild {
            Some(program) => Command::new(program),
            None => Command::new(&self.cargo),
        };
        let is_zig = self.zigbuild.is_some();
        command.arg(if is_zig && verb == "build" {
            "zigbuild"
        } else {
            verb
        });
        let mut triple = self.target.triple.to_owned();
        if is_zig && triple.contains("-linux-gnu") {
            triple += &format!(".2.{GLIBC_MINOR}");
        }
        command.args(["--locked", "--target", &triple]);
        command.args(self.builds_std.then_some("-Zbuild-std"));
        command.envs(self.variables.iter().cloned());
        command.env("CARGO", &self.cargo);
        command.env("CARGO_TARGET_DIR", self.folder());
        command.current_dir(files::root());
        command
    }

    /// The folder that holds the target's `release` and `debug`.
    pub fn output(&self) -> PathBuf {
        self.folder().join(self.target.triple)
    }

    /// Two compilers in one folder would each build the other's macros again.
    fn folder(&self) -> PathBuf {
        super::folder().join(if self.builds_std {
            "built-std"
        } else {
            "installed-std"
        })
    }

    fn set(&mut self, name: impl Into<String>, value: impl Into<OsString>) {
        self.variables.push((name.into(), value.into()));
    }

    fn find_linker(&mut self) -> Result<()> {
        match self.target.linker {
            Linker::Zig => {
                let zig = python::install("ziglang", ZIG)?.join("ziglang/zig");
                self.set("CARGO_ZIGBUILD_ZIG_PATH", zig);
                self.set("MACOSX_DEPLOYMENT_TARGET", format!("{MACOS_MAJOR}.0"));
                let folder = python::install("cargo-zigbuild", ZIGBUILD)?;
                self.zigbuild = Some(folder.join("bin/cargo-zigbuild"));
            }
            Linker::Mingw => ensure!(is_installed(MINGW), "install gcc-mingw-w64-x86-64"),
            Linker::Ndk => {
                let ndk = env::var_os("ANDROID_NDK_HOME");
                let ndk = ndk.context("install Android's NDK, and set ANDROID_NDK_HOME")?;
                let tools = Path::new(&ndk).join("toolchains/llvm/prebuilt/linux-x86_64/bin");
                let clang = format!("{}{ANDROID_API}-clang", self.target.triple);
                self.set(self.target.setting("LINKER"), tools.join(clang));
                // Android 15 may use pages of 16 KB.
                let flags = "-Clink-arg=-Wl,-z,max-page-size=16384";
                self.set(self.target.setting("RUSTFLAGS"), flags);
            }
            Linker::Emscripten(wasm) => {
                ensure!(
                    is_installed("emcc"),
                    "install Emscripten, so that emcc is on PATH"
                );
                self.set(self.target.setting("RUSTFLAGS"), wasm.flags());
            }
        }
        Ok(())
    }

    /// Prefers one that rustup has installed. Else it is built from source, by our own compiler or
    /// by Debian's. For the web it is always built, since it needs the same flags as we do.
    fn find_standard_library(&mut self) -> Result<()> {
        let has_library =
            |triple: &&str| ask("rustc", &["target-libdir", "--target", triple]).exists();
        let has_source = |rustc| {
            ask(rustc, &["sysroot"])
                .join("lib/rustlib/src/rust/library")
                .exists()
        };
        let triples = self.target.rust_targets();
        let is_web = matches!(self.target.linker, Linker::Emscripten(_));
        if !is_web && triples.iter().all(has_library) {
            return Ok(());
        }
        self.builds_std = true;
        self.set("RUSTC_BOOTSTRAP", "1");
        if !has_source("rustc") {
            ensure!(
                has_source("/usr/bin/rustc"),
                "run `rustup component add rust-src`, or install Debian's rustc-web, cargo-web and \
                 rust-web-src"
            );
            self.cargo = "/usr/bin/cargo".into();
            self.set("RUSTC", "/usr/bin/rustc");
            if self.target.triple == Target::UNIVERSAL {
                self.borrow_objcopy()?;
            }
        }
        Ok(())
    }

    /// A macOS library is stripped by `rust-objcopy`. Debian's compiler has none, but ours has.
    fn borrow_objcopy(&mut self) -> Result<()> {
        let tools = ask("rustc", &["target-libdir"]).with_file_name("bin");
        ensure!(
            tools.join("rust-objcopy").exists(),
            "install Rust with rustup, which has rust-objcopy"
        );
        let llvm = ask("rustc", &["sysroot"]).join("lib");
        for (name, folder) in [("PATH", tools), ("LD_LIBRARY_PATH", llvm)] {
            let folders = env::var_os(name);
            let folders = folders.iter().flat_map(env::split_paths);
            self.set(name, env::join_paths(folders.chain([folder]))?);
        }
        Ok(())
    }
}

/// A path that a compiler prints, or an empty one.
fn ask(rustc: &str, question: &[&str]) -> PathBuf {
    let place = answer(Command::new(rustc).arg("--print").args(question));
    PathBuf::from(place.unwrap_or_default())
}
