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
    Emscripten {
        threads: bool,
    },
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
            Linker::Emscripten { threads } => {
                ensure!(
                    is_installed("emcc"),
                    "install Emscripten, so that emcc is on PATH"
                );
                let mut flags = "-Clink-args=-sSIDE_MODULE=2 -Zlink-native-libraries=no \
                    -Cllvm-args=-enable-emscripten-cxx-exceptions=0 -Zemscripten-wasm-eh=false"
                    .to_owned();
                if threads {
                    flags += " -Clink-args=-pthread -Ctarget-feature=+atomics";
                }
                self.set(self.target.setting("RUSTFLAGS"), flags);
            }
        }
        Ok(())
    }

    /// Prefers one that rustup has installed. Else it is built from source, by our own compiler or
    /// by Debian's. For the web it is always built, since it needs the same flags as we do.
    fn find_standard_library(&mut self) -> Result<()> {
        let ask = |rustc: &str, question: &[&str]| {
            let place = answer(Command::new(rustc).arg("--print").args(question));
            PathBuf::from(place.unwrap_or_default())
        };
        let has_library =
            |triple: &&str| ask("rustc", &["target-libdir", "--target", triple]).exists();
        let has_source = |rustc| {
            ask(rustc, &["sysroot"])
                .join("lib/rustlib/src/rust/library")
                .exists()
        };
        let triples = self.target.rust_targets();
        let is_web = matches!(self.target.linker, Linker::Emscripten { .. });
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
        }
        Ok(())
    }
}
