//! Helpers that several topics share.

use std::fmt::Debug;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;

use quickcheck::{Gen, QuickCheck, Testable};

/// Checks a property on seeded cases. `AMBIPARSE_SEED` and `AMBIPARSE_SCALE` search further.
pub fn check(cases: u64, property: impl Testable) {
    let setting = |name, default| std::env::var(name).map_or(default, |v| v.parse().unwrap());
    let cases = cases * setting("AMBIPARSE_SCALE", 1);
    let generator = Gen::from_size_and_seed(8, setting("AMBIPARSE_SEED", 1998));
    QuickCheck::new().rng(generator).tests(cases).max_tests(cases).quickcheck(property);
}

pub fn below(g: &mut Gen, bound: usize) -> usize {
    *g.choose(&Vec::from_iter(0..bound)).unwrap()
}

/// Every string over `alphabet` with at most `longest` characters, shortest first.
pub fn all_strings(alphabet: &str, longest: usize) -> Vec<String> {
    let mut strings = vec![String::new()];
    let mut from = 0;
    for _ in 0..longest {
        let level = std::mem::replace(&mut from, strings.len())..strings.len();
        for index in level {
            for c in alphabet.chars() {
                strings.push(format!("{}{c}", strings[index]));
            }
        }
    }
    strings
}

pub fn sorted<T: Ord + Debug>(mut items: Vec<T>) -> Vec<T> {
    items.sort();
    items
}

/// A path in the folder of real data beside the project. Tests that use it are `#[ignore]`d.
pub fn shared(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data").join(path)
}

pub fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(128 * 1024).spawn(test).unwrap().join().unwrap();
}

/// What a program printed, and its exit status.
#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn run(program: &Path, arguments: &[&str], input: &[u8]) -> Outcome {
    let mut command = Command::new(program);
    command.args(arguments).current_dir(env!("CARGO_MANIFEST_DIR"));
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // A program that has already failed need not read its input.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome {
        status: output.status.code().expect("killed by a signal"),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

/// The path of an example's program, freshly built.
pub fn example(name: &str) -> PathBuf {
    static BUILT: OnceLock<Vec<serde_json::Value>> = OnceLock::new();
    let artifacts = BUILT.get_or_init(|| {
        let built =
            run(Path::new(env!("CARGO")), &["build", "--examples", "--message-format=json"], b"");
        assert_eq!(built.status, 0, "{}", built.err);
        built.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    });
    let is_it = |artifact: &&serde_json::Value| {
        artifact["target"]["name"] == name && artifact["executable"].is_string()
    };
    artifacts.iter().find(is_it).unwrap()["executable"].as_str().unwrap().into()
}

/// Writes a file for one test to use, and returns its path.
pub fn scratch(name: &str, content: impl AsRef<[u8]>) -> String {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, content).unwrap();
    path.to_str().unwrap().to_string()
}
