//! The pinned levels on each platform that can be emulated here.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use zip::ZipArchive;

use crate::cross::platform::{LINUX_ARM64, PLATFORMS, WEB, WINDOWS};
use crate::cross::toolchain::{Linker, MINGW, Target, Toolchain, Wasm};
use crate::process::{self, cargo, is_installed};
use crate::{cross, files, package};

const PINNED: [&str; 7] = [
    "-p",
    "undercroft",
    "--test",
    "pinned",
    "--quiet",
    "--",
    "--nocapture",
];
/// Its pointers have 32 bits.
const LINUX_ARM32: Target = Target::new("armv7-unknown-linux-gnueabihf", Linker::Zig);

enum Emulator {
    Wine,
    Node,
    /// Its program, the target's C library, and the Debian packages that hold that library.
    Qemu([&'static str; 3]),
}

const EMULATED: [(&str, Target, Emulator); 4] = [
    ("windows", WINDOWS, Emulator::Wine),
    (
        "linux-arm64",
        LINUX_ARM64,
        Emulator::Qemu([
            "qemu-aarch64",
            "/usr/aarch64-linux-gnu",
            "libc6-arm64-cross",
        ]),
    ),
    (
        "linux-arm32",
        LINUX_ARM32,
        Emulator::Qemu(["qemu-arm", "/usr/arm-linux-gnueabihf", "libc6-armhf-cross"]),
    ),
    (
        "web",
        Target::new(WEB, Linker::Emscripten(Wasm::Program)),
        Emulator::Node,
    ),
];

/// Tries the platforms whose name holds `filter`.
pub fn run(filter: &str) -> Result<()> {
    process::run(cargo(&["test"]).args(PINNED))?;
    let mut summary = vec!["this machine: the pinned levels are equal".to_owned()];
    let chosen = Vec::from_iter(EMULATED.iter().filter(|it| it.0.contains(filter)));
    ensure!(!chosen.is_empty(), "no platform's name holds `{filter}`");
    for (name, target, emulator) in chosen {
        let tools = emulator
            .runner()
            .and_then(|it| Ok((it, Toolchain::find(*target)?)));
        let (runner, toolchain) = match tools {
            Ok(tools) => tools,
            Err(error) => {
                summary.push(format!("{name}: SKIPPED, {error:#}"));
                continue;
            }
        };
        let mut test = toolchain.cargo("test");
        test.env(target.setting("RUNNER"), runner)
            .arg("--release")
            .args(PINNED);
        if let Emulator::Wine = emulator {
            prepare_wine()?;
            in_wine_prefix(&mut test);
            summary.push(format!(
                "{name}: {} libraries load",
                load_libraries(&toolchain)?
            ));
        }
        process::run(&mut test).with_context(|| format!("the pinned levels failed on {name}"))?;
        summary.push(format!("{name}: the pinned levels are equal"));
    }
    println!("{}", summary.join("\n"));
    Ok(())
}

impl Emulator {
    /// The command that runs a program. The error says what to install.
    fn runner(&self) -> Result<String> {
        match self {
            Self::Wine => {
                ensure!(is_installed("wine"), "install wine and wine64");
                Ok("wine".to_owned())
            }
            Self::Node => {
                ensure!(is_installed("node"), "install Node.js");
                Ok("node".to_owned())
            }
            Self::Qemu([program, libraries, package]) => {
                let is_there = is_installed(program) && Path::new(libraries).join("lib").exists();
                ensure!(is_there, "install qemu-user and {package}");
                Ok(format!("{program} -L {libraries}"))
            }
        }
    }
}

fn wine_prefix() -> PathBuf {
    files::target().join("wine")
}

fn in_wine_prefix(command: &mut Command) -> &mut Command {
    command
        .env("WINEPREFIX", wine_prefix())
        .env("WINEDEBUG", "-all");
    // Otherwise Wine offers to download Mono and Gecko.
    command.env("WINEDLLOVERRIDES", "mscoree,mshtml=")
}

fn prepare_wine() -> Result<()> {
    let random = wine_prefix().join("drive_c/windows/system32/bcryptprimitives.dll");
    if !random.exists() {
        process::run(in_wine_prefix(
            Command::new("wine").args(["wineboot", "--init"]),
        ))?;
    }
    if !random.exists() {
        compile("bcryptprimitives.c", &random, &["-shared"])?;
    }
    Ok(())
}

fn compile(source: &str, output: &Path, flags: &[&str]) -> Result<()> {
    let source = files::root().join("rust/xtask/wine").join(source);
    process::run(
        Command::new(MINGW)
            .args(flags)
            .arg(source)
            .arg("-o")
            .arg(output),
    )
}

/// Loads the Windows libraries of the zip, or new ones if it has none. Returns their number.
fn load_libraries(toolchain: &Toolchain) -> Result<usize> {
    let mut libraries = unpack_dlls()?;
    if libraries.is_empty() {
        let built = cross::build(&PLATFORMS[0], toolchain)?;
        libraries.extend(built.into_iter().map(|library| library.path));
    }
    let loader = wine_prefix().join("load.exe");
    compile("load.c", &loader, &[])?;
    for library in &libraries {
        let mut wine = Command::new("wine");
        process::run(in_wine_prefix(wine.arg(&loader).arg(library)))
            .with_context(|| format!("{} does not load", library.display()))?;
    }
    Ok(libraries.len())
}

fn unpack_dlls() -> Result<Vec<PathBuf>> {
    let Ok(file) = File::open(package::path()) else {
        return Ok(Vec::new());
    };
    let (mut zip, mut unpacked) = (ZipArchive::new(file)?, Vec::new());
    for index in 0..zip.len() {
        let mut entry = zip.by_index(index)?;
        if entry.name().ends_with(".dll") {
            let path = wine_prefix().join(format!("library{index}.dll"));
            io::copy(&mut entry, &mut File::create(&path)?)?;
            unpacked.push(path);
        }
    }
    Ok(unpacked)
}
