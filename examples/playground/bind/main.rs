//! Two steps of the build. Built from here, `wasm-bindgen` is always of the version that the module
//! was made with.
//!
//! - `bind glue MODULE FOLDER` writes the JavaScript side of a WebAssembly module, as
//!   `wasm-bindgen --target web` does.
//! - `bind pack FILE PACKED` compresses a file. With gzip alone the page would be half as large again.

use std::error::Error;
use std::fs::{self, File};
use std::io::Write;

use lzma_rust2::{CheckType, XzOptions, XzWriter};
use wasm_bindgen_cli_support::Bindgen;

fn glue(module: &str, folder: &str) -> Result<(), Box<dyn Error>> {
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).web(true)?.typescript(false).omit_default_module_path(true);
    Ok(bindgen.generate(folder)?)
}

fn pack(file: &str, packed: &str) -> Result<(), Box<dyn Error>> {
    let mut options = XzOptions::with_preset(6);
    options.check_type = CheckType::Crc32;
    // Instructions are not aligned, and many functions are nearly alike.
    let lzma = &mut options.lzma_options;
    (lzma.pb, lzma.nice_len, lzma.depth_limit) = (0, 273, 1000);
    let mut writer = XzWriter::new(File::create(packed)?, options)?;
    writer.write_all(&fs::read(file)?)?;
    writer.finish()?;
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    match &Vec::from_iter(std::env::args().skip(1))[..] {
        [step, module, folder] if step == "glue" => glue(module, folder),
        [step, file, packed] if step == "pack" => pack(file, packed),
        _ => Err("usage: bind glue MODULE FOLDER, or bind pack FILE PACKED".into()),
    }
}
