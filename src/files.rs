//! Reading sources and writing results.

use crate::arguments::Source;
use crate::console::{Console, Exit, REJECTED, reason};
use nanoc_core::Diagnostic;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;
use tempfile::TempPath;

/// The name and the text of each source.
pub fn read(
    source: &Source,
    limit: usize,
    console: &mut Console,
) -> Result<Vec<(String, String)>, Exit> {
    if let Some(text) = &source.expression {
        return Ok(vec![("<command line>".to_owned(), text.clone())]);
    }
    let standard_input = ["-".into()];
    let paths = if source.files.is_empty() { &standard_input } else { &source.files[..] };
    paths.iter().map(|path| read_one(path, limit, console)).collect()
}

pub fn read_one(
    path: &Path,
    limit: usize,
    console: &mut Console,
) -> Result<(String, String), Exit> {
    console.progress.end();
    let (name, bytes) = match &mut console.given_input {
        _ if path.as_os_str() != "-" => {
            (path.display().to_string(), File::open(path).and_then(|it| limited(it, limit)))
        }
        Some(text) => ("<stdin>".to_owned(), limited(text, limit)),
        None => ("<stdin>".to_owned(), limited(io::stdin(), limit)),
    };
    match bytes {
        Ok(bytes) => {
            console.progress.begin("parse");
            Ok((name, as_text(bytes)))
        }
        Err(error) => Err(console.fail(
            REJECTED,
            Diagnostic::error(format!("cannot read `{name}`: {}", reason(&error))),
        )),
    }
}

/// The text, or enough of it to show that it has more than `limit` bytes.
pub fn text_of(file: File, limit: usize) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.take(4 * limit as u64).read_to_end(&mut bytes)?;
    Ok(as_text(bytes))
}

fn as_text(bytes: Vec<u8>) -> String {
    let text = decode(bytes);
    if text.contains('\r') { text.replace("\r\n", "\n") } else { text }
}

fn limited(reader: impl Read, limit: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    match reader.take(limit as u64 + 1).read_to_end(&mut bytes)? > limit {
        true => Err(io::Error::other(format!("a program has at most {} megabytes", limit >> 20))),
        false => Ok(bytes),
    }
}

/// UTF-8, or UTF-16 if a byte-order mark or the zero bytes say so, or else Latin-1.
fn decode(bytes: Vec<u8>) -> String {
    let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&rest.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    match &bytes[..] {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] => String::from_utf8_lossy(rest).into_owned(),
        [1..0x80, 0, _, 0, ..] => utf16(&bytes, u16::from_le_bytes),
        [0, 1..0x80, 0, _, ..] => utf16(&bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes)
            .unwrap_or_else(|error| error.as_bytes().iter().copied().map(char::from).collect()),
    }
}

/// Writes a whole file or, on failure, leaves what was there.
pub fn write(
    path: &Path,
    bytes: &[u8],
    executable: bool,
    console: &mut Console,
) -> Result<(), Exit> {
    replace(path, bytes, executable).map_err(|error| {
        console.fail(
            REJECTED,
            Diagnostic::error(format!(
                "cannot write `{}`: {}",
                path.display(),
                reason(&error).replace("entity not found", "its folder does not exist")
            )),
        )
    })
}

fn replace(path: &Path, bytes: &[u8], executable: bool) -> io::Result<()> {
    // A device or a pipe must not be replaced, and a link must keep leading to the result.
    if fs::metadata(path).is_ok_and(|it| !it.is_file()) {
        return fs::write(path, bytes);
    }
    let path = fs::canonicalize(path).unwrap_or(path.to_owned());
    let folder = path.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mode = if executable { 0o777 } else { 0o666 };
    let named = || {
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(mode));
        let mut file =
            builder.tempfile_in(folder).map_err(|error| io::Error::from(error.kind()))?;
        file.as_file_mut().write_all(bytes).and(Ok::<_, io::Error>(file.into_temp_path()))
    };
    let whole = named_when_whole(folder, mode, bytes).map_or_else(named, Ok)?;
    whole.persist(path).map_err(|failure| failure.error)
}

/// A file that has no name while it is written, so that an interrupt leaves nothing. Not every file
/// system has them.
#[cfg(target_os = "linux")]
fn named_when_whole(folder: &Path, mode: u32, bytes: &[u8]) -> Option<TempPath> {
    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};
    let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
    let mut file = File::from(open(folder, flags, Mode::from_raw_mode(mode)).ok()?);
    file.write_all(bytes).ok()?;
    let source = format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(&file));
    let link = |name: &Path| Ok(linkat(CWD, &source, CWD, name, AtFlags::SYMLINK_FOLLOW)?);
    Some(tempfile::Builder::new().make_in(folder, link).ok()?.into_temp_path())
}

#[cfg(not(target_os = "linux"))]
fn named_when_whole(_: &Path, _: u32, _: &[u8]) -> Option<TempPath> {
    None
}

pub fn is_same(first: &Path, second: &Path) -> bool {
    fs::canonicalize(first)
        .is_ok_and(|first| fs::canonicalize(second).is_ok_and(|second| first == second))
}
