//! Checks that a built library asks for nothing that a player's machine may lack.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use object::{BinaryFormat, File, Object, ObjectSection};

use super::macos;
use super::toolchain::GLIBC_MINOR;

/// The DLLs of Windows 10 itself that the library may use.
const SYSTEM_DLLS: [&str; 8] = [
    "advapi32.dll",
    "api-ms-win-core-synch-l1-2-0.dll",
    "bcryptprimitives.dll",
    "kernel32.dll",
    "msvcrt.dll",
    "ntdll.dll",
    "userenv.dll",
    "ws2_32.dll",
];

pub fn check(path: &Path) -> Result<()> {
    let bytes = fs::read(path)?;
    let checked = match path.extension().and_then(|it| it.to_str()) {
        Some("wasm") => Ok(()),
        Some("dylib") => check_universal(&bytes),
        _ => check_library(&bytes),
    };
    checked.with_context(|| format!("{} cannot be shipped", path.display()))
}

fn check_universal(bytes: &[u8]) -> Result<()> {
    for part in macos::parts(bytes)? {
        check_library(part)?;
        macos::check(part)?;
    }
    Ok(())
}

fn check_library(bytes: &[u8]) -> Result<()> {
    let file = File::parse(bytes)?;
    let exports = file.exports()?;
    let has_entry = exports
        .iter()
        .any(|it| it.name().ends_with(b"gdext_rust_init"));
    ensure!(has_entry, "it does not export the entry symbol");
    if file.format() == BinaryFormat::Pe {
        for import in file.imports()? {
            let name = String::from_utf8_lossy(import.library()).to_lowercase();
            ensure!(SYSTEM_DLLS.contains(&&*name), "it needs {name}");
        }
    }
    if let Some(names) = file.section_by_name(".dynstr") {
        let minor = newest_glibc(names.data()?);
        ensure!(minor <= GLIBC_MINOR, "it needs glibc 2.{minor}");
    }
    Ok(())
}

/// The highest N of any `GLIBC_2.N` among a library's dynamic names.
fn newest_glibc(names: &[u8]) -> u32 {
    let names = String::from_utf8_lossy(names);
    let minor = |name: &str| {
        name.strip_prefix("GLIBC_2.")?
            .split('.')
            .next()?
            .parse()
            .ok()
    };
    names.split('\0').filter_map(minor).max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn glibc_versions_compare_as_numbers() {
        assert_eq!(
            newest_glibc(b"\0GLIBC_2.3.4\0GLIBC_2.34\0GLIBC_2.9\0GCC_4.2\0"),
            34
        );
    }

    #[test]
    fn a_program_that_is_not_the_extension_is_refused() {
        let error = check(&std::env::current_exe().unwrap()).unwrap_err();
        assert!(format!("{error:#}").contains("entry symbol"), "{error:#}");
    }
}
