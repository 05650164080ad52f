//! Runs `rustc` against the library that Cargo has already built, which takes about a second.
//!
//! The integration tests compile their programs with this too.

use std::env;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{self, Command, Stdio};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::Value;

/// Holds one program at a time, in a folder that goes when it does.
pub struct Compiler {
    pub library: PathBuf,
    pub folder: PathBuf,
    coloured: bool,
}

pub struct Compiled {
    /// The errors and warnings, as `rustc` wrote them.
    pub messages: String,
    pub program: Option<PathBuf>,
}

impl Compiler {
    pub fn new(coloured: bool) -> io::Result<Compiler> {
        // Cargo is asked once, however many compilers a process makes.
        static LIBRARY: OnceLock<PathBuf> = OnceLock::new();
        static MADE: AtomicUsize = AtomicUsize::new(0);
        let library = LIBRARY.get().cloned().map_or_else(library, Ok)?;
        LIBRARY.get_or_init(|| library.clone());
        let number = MADE.fetch_add(1, Ordering::Relaxed);
        let folder = library.with_file_name(format!("course-{}-{number}", process::id()));
        fs::create_dir_all(&folder)?;
        Ok(Compiler { library, folder, coloured })
    }

    #[allow(dead_code, reason = "the tests use it; the course chooses its own flags")]
    pub fn compile(&self, source: &str) -> io::Result<Compiled> {
        self.rustc(source, "course", &[format!("--extern=ambiparse={}", self.library.display())])
    }

    /// Compiles the crate `name`, which sees only the crates that `flags` give it.
    pub fn rustc(&self, source: &str, name: &str, flags: &[String]) -> io::Result<Compiled> {
        let program = match flags.iter().any(|flag| flag == "--crate-type=rlib") {
            true => self.folder.join(format!("lib{name}.rlib")),
            false => self.folder.join(name).with_extension(env::consts::EXE_EXTENSION),
        };
        let beside = self.library.parent().unwrap_or(Path::new("."));
        let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()))
            .args(["-", "--edition=2024", "--crate-name", name])
            .args(["-Cstrip=debuginfo", "-Ccodegen-units=1"])
            .arg(if self.coloured { "--color=always" } else { "--color=never" })
            .args(flags)
            .arg(format!("-Ldependency={}", beside.display()))
            .arg(format!("-Ldependency={}", beside.join("deps").display()))
            .arg("--out-dir")
            .arg(&self.folder)
            .stdin(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .map_err(|error| io::Error::other(format!("can't run rustc: {error}")))?;
        rustc.stdin.take().expect("it is piped").write_all(source.as_bytes())?;
        let output = rustc.wait_with_output()?;
        Ok(Compiled {
            messages: String::from_utf8_lossy(&output.stderr).into_owned(),
            program: output.status.success().then_some(program),
        })
    }
}

impl Drop for Compiler {
    fn drop(&mut self) {
        fs::remove_dir_all(&self.folder).ok();
    }
}

/// Asks Cargo for the example again. It has nothing to build, and says where the parts are.
fn library() -> io::Result<PathBuf> {
    let features = [
        ("--features=audit", cfg!(feature = "audit")),
        ("--features=cli", cfg!(feature = "cli")),
        ("--features=laws", cfg!(feature = "laws")),
        ("--features=pasted", cfg!(feature = "pasted")),
        ("--features=tools", cfg!(feature = "tools")),
        ("--features=workbench", cfg!(feature = "workbench")),
    ];
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or(env!("CARGO").into()));
    cargo.args(["build", "--offline", "--example=course", "--message-format=json"]);
    cargo.arg("--manifest-path").arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("Cargo.toml"));
    if features.iter().any(|&(_, on)| !on) {
        cargo.arg("--no-default-features");
        cargo.args(features.iter().filter_map(|&(flag, on)| on.then_some(flag)));
    }
    if !cfg!(debug_assertions) {
        cargo.arg("--release");
    }
    let built = cargo.output()?;
    String::from_utf8_lossy(&built.stdout)
        .lines()
        .filter_map(|line| serde_json::from_str::<Value>(line).ok())
        .filter(|artifact| artifact["target"]["name"] == "ambiparse")
        .flat_map(|artifact| artifact["filenames"].as_array().cloned().unwrap_or_default())
        .filter_map(|file| file.as_str().map(PathBuf::from))
        .find(|file| file.extension().is_some_and(|extension| extension == "rlib"))
        .ok_or_else(|| {
            let reason = String::from_utf8_lossy(&built.stderr);
            io::Error::other(format!("can't find the built library:\n{reason}"))
        })
}
