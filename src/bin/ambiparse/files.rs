//! Reads files and standard input as text.

use std::io::{self, IsTerminal, Read};
use std::path::Path;

use encoding_rs::{Encoding, WINDOWS_1252};

use crate::outcome::{Failure, note};

/// A text, and what messages call it.
pub struct Named {
    pub name: String,
    pub text: String,
}

/// Reads the file at `path`; with none, or with `-`, standard input.
pub fn read(path: Option<&Path>) -> Result<Named, Failure> {
    let (name, bytes): (String, io::Result<Vec<u8>>) =
        match path.filter(|path| *path != Path::new("-")) {
            Some(path) => (path.display().to_string(), std::fs::read(path)),
            None => {
                if io::stdin().is_terminal() {
                    note("reading from the terminal; end with Ctrl-D");
                }
                let mut bytes: Vec<u8> = Vec::new();
                ("stdin".into(), io::stdin().read_to_end(&mut bytes).map(|_| bytes))
            }
        };
    let bytes: Vec<u8> =
        bytes.map_err(|error| Failure::new(format!("can't read {name}: {error}")))?;
    let text: String = decode(&bytes).ok_or_else(|| {
        Failure::new(format!(
            "{name} is not valid in the encoding that its byte-order mark declares"
        ))
    })?;
    Ok(Named { name, text })
}

/// Goes by a byte-order mark; else UTF-8 if it is valid; else Windows-1252, which covers Latin-1.
fn decode(bytes: &[u8]) -> Option<String> {
    let (encoding, skipped): (&Encoding, usize) =
        match (Encoding::for_bom(bytes), str::from_utf8(bytes)) {
            (Some(marked), _) => marked,
            (None, Ok(text)) => return Some(text.to_string()),
            (None, Err(_)) => (WINDOWS_1252, 0),
        };
    encoding.decode_without_bom_handling_and_without_replacement(&bytes[skipped..]).map(Into::into)
}
