//! `bind MODULE FOLDER` writes the JavaScript side of a WebAssembly module, as `wasm-bindgen
//! --target web` does, and the module as `playground.xz`. Built from here, it is always of the
//! version that the module was made with.

use std::error::Error;
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use lzma_rust2::{CheckType, XzOptions, XzWriter};
use wasm_bindgen_cli_support::Bindgen;

/// With gzip alone the page would be half as large again.
fn compress(folder: &Path) -> Result<(), Box<dyn Error>> {
    let mut options = XzOptions::with_preset(6);
    options.check_type = CheckType::Crc32;
    // Instructions are not aligned, and many functions are nearly alike.
    (options.lzma_options.pb, options.lzma_options.nice_len) = (0, 273);
    let mut writer = XzWriter::new(File::create(folder.join("playground.xz"))?, options)?;
    writer.write_all(&fs::read(folder.join("playground_bg.wasm"))?)?;
    writer.finish()?;
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let [module, folder] = <[String; 2]>::try_from(Vec::from_iter(std::env::args().skip(1)))
        .map_err(|_| "usage: bind MODULE FOLDER")?;
    Bindgen::new()
        .input_path(module)
        .web(true)?
        .typescript(false)
        .omit_default_module_path(true)
        .remove_name_section(true)
        .generate(&folder)?;
    compress(Path::new(&folder))
}
