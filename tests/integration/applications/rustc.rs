//! Compiles small programs against the library that is already built.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use crate::support::{Outcome, run};

fn library() -> &'static Path {
    static FOUND: OnceLock<PathBuf> = OnceLock::new();
    FOUND.get_or_init(|| {
        // With an example, the features are those of the tests, so the library is not built again.
        let arguments =
            ["build", "--offline", "--example", "compile_time", "--message-format=json"];
        let built = run(Path::new(env!("CARGO")), &arguments, b"");
        assert_eq!(built.status, 0, "{}", built.err);
        let artifacts = built.out.lines().map(|line| serde_json::from_str(line).unwrap());
        let files = artifacts
            .filter(|it: &serde_json::Value| it["target"]["name"] == "ambiparse")
            .flat_map(|it| it["filenames"].as_array().cloned().unwrap_or_default());
        let mut paths = files.map(|file| PathBuf::from(file.as_str().unwrap()));
        paths.find(|path| path.extension().is_some_and(|it| it == "rlib")).unwrap()
    })
}

/// Compiles the file at `source` with warnings as errors. Returns the program's path too.
pub fn compile(source: &str) -> (Outcome, PathBuf) {
    let program = Path::new(source).with_extension("exe");
    let folder = library().parent().unwrap();
    let options = [
        format!("--extern=ambiparse={}", library().display()),
        format!("-Ldependency={}", folder.display()),
        format!("-Ldependency={}", folder.join("deps").display()),
    ];
    let mut arguments = vec![source, "--edition=2024", "-Dwarnings", "-Cstrip=debuginfo"];
    arguments.extend(options.iter().map(String::as_str).chain(["-o", program.to_str().unwrap()]));
    let rustc = std::env::var_os("RUSTC").unwrap_or("rustc".into());
    (run(Path::new(&rustc), &arguments, b""), program)
}
