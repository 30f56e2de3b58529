//! Checks a macOS library for what would make a Mac refuse it, since none can run it here.

use anyhow::{Context, Result, ensure};
use object::macho::{CPU_TYPE_ARM64, LC_CODE_SIGNATURE, LinkeditDataCommand, MachHeader64};
use object::read::macho::{FatArch, MachHeader, MachOFatFile32, MachOFile64};
use object::{Endianness, Object, ObjectSection};

use super::toolchain::MACOS_MAJOR;

/// The library of each of Apple's two processors.
pub fn parts(universal: &[u8]) -> Result<Vec<&[u8]>> {
    let parts = MachOFatFile32::parse(universal)?.arches();
    ensure!(parts.len() == 2, "it must hold both of Apple's processors");
    parts.iter().map(|it| Ok(it.data(universal)?)).collect()
}

pub fn check(part: &[u8]) -> Result<()> {
    let file = MachOFile64::<Endianness>::parse(part)?;
    let (endian, header) = (file.endian(), file.macho_header());
    let version = file.build_version()?.context("it names no macOS")?;
    let major = version.minos.get(endian) >> 16;
    ensure!(major <= MACOS_MAJOR, "it needs macOS {major}");

    let mut is_signed = false;
    for command in file.macho_load_commands()? {
        let command = command?;
        is_signed |= command.cmd() == LC_CODE_SIGNATURE;
        if let Some(library) = command.dylib()? {
            let name = String::from_utf8_lossy(command.string(endian, library.dylib.name)?);
            ensure!(name.starts_with("/usr/lib/"), "it needs {name}");
        }
    }
    ensure!(
        is_signed || header.cputype(endian) != CPU_TYPE_ARM64,
        "Apple silicon loads only signed code"
    );

    // An export signs the library. Where the header has no room, `codesign` writes over the code.
    let header_end = size_of::<MachHeader64<Endianness>>() + header.sizeofcmds(endian) as usize;
    let signed_end = (header_end + size_of::<LinkeditDataCommand<Endianness>>()) as u64;
    let mut sections = file.sections().filter_map(|it| it.file_range());
    ensure!(
        is_signed || sections.all(|(start, _)| start >= signed_end),
        "its header has no room for a signature"
    );

    // godot-rust registers each class from a function that runs when the library is loaded.
    let starters = ["__mod_init_func", "__init_offsets"];
    ensure!(
        starters.iter().any(|it| file.section_by_name(it).is_some()),
        "the linker dropped the functions that register its classes"
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use object::macho::{self, CPU_TYPE_X86_64};

    use super::*;

    /// The parts of a library that are checked.
    #[derive(Clone, Copy)]
    struct Sample {
        processor: u32,
        macos: u32,
        needs: &'static str,
        is_signed: bool,
        header_room: u32,
        section: &'static str,
    }

    const INTEL: Sample = Sample {
        processor: CPU_TYPE_X86_64,
        macos: MACOS_MAJOR,
        needs: "/usr/lib/libSystem.B.dylib",
        is_signed: false,
        header_room: 16,
        section: "__mod_init_func",
    };

    fn words(words: &[u32]) -> Vec<u8> {
        words.iter().flat_map(|it| it.to_le_bytes()).collect()
    }

    fn padded(text: &str, length: usize) -> Vec<u8> {
        format!("{text:\0<length$}").into_bytes()
    }

    fn command(kind: u32, fields: &[Vec<u8>]) -> Vec<u8> {
        let fields = fields.concat();
        [words(&[kind, fields.len() as u32 + 8]), fields].concat()
    }

    impl Sample {
        fn commands(self, section_start: u32) -> Vec<Vec<u8>> {
            let segment = [
                padded("__DATA", 56),
                words(&[1, 0]),
                padded(self.section, 48),
                words(&[section_start, 0, 0, 0, 0, 0, 0, 0]),
            ];
            let version = words(&[macho::PLATFORM_MACOS, self.macos << 16, 0, 0]);
            let library = [words(&[24, 0, 0, 0]), padded(self.needs, 64)];
            let mut commands = vec![
                command(macho::LC_SEGMENT_64, &segment),
                command(macho::LC_BUILD_VERSION, &[version]),
                command(macho::LC_LOAD_DYLIB, &library),
            ];
            if self.is_signed {
                commands.push(command(LC_CODE_SIGNATURE, &[words(&[0, 0])]));
            }
            commands
        }

        fn checked(self, change: impl Fn(&mut Self)) -> Result<(), String> {
            let mut sample = self;
            change(&mut sample);
            let size = sample.commands(0).concat().len() as u32;
            let commands = sample.commands(32 + size + sample.header_room);
            let kind = [macho::MH_MAGIC_64, sample.processor, 0, macho::MH_DYLIB];
            let counts = [commands.len() as u32, size, 0, 0];
            let bytes = [words(&kind), words(&counts), commands.concat()].concat();
            check(&bytes).map_err(|error| error.to_string())
        }
    }

    #[test]
    fn a_library_that_a_mac_would_refuse_is_refused_with_the_cause() {
        let refusal = |change: fn(&mut Sample)| INTEL.checked(change).unwrap_err();
        assert_eq!(INTEL.checked(|_| {}), Ok(()));
        assert!(refusal(|it| it.macos = 15).contains("macOS 15"));
        assert!(refusal(|it| it.needs = "/opt/libz.dylib").contains("/opt/libz.dylib"));
        assert!(refusal(|it| it.processor = CPU_TYPE_ARM64).contains("only signed"));
        assert!(refusal(|it| it.header_room = 8).contains("no room"));
        assert!(refusal(|it| it.section = "__data").contains("register its classes"));
    }

    #[test]
    fn a_signed_library_needs_no_room_in_its_header() {
        let signed = |it: &mut Sample| {
            (it.processor, it.is_signed, it.header_room) = (CPU_TYPE_ARM64, true, 0);
        };
        assert_eq!(INTEL.checked(signed), Ok(()));
    }
}
