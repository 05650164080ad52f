//! What a user waits for besides parsing: the compiler, and the command's start.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::{Duration, Instant};

use crate::contest::Session;

const HERE: &str = env!("CARGO_MANIFEST_DIR");

/// How long a program takes to succeed.
fn time(program: impl AsRef<OsStr>, arguments: &[&str], folder: &Path) -> Result<Duration, String> {
    let mut command: Command = Command::new(program);
    command.args(arguments).current_dir(folder).env("CARGO_INCREMENTAL", "0");
    let start: Instant = Instant::now();
    let output: Output = command.output().map_err(|error| format!("{command:?}: {error}"))?;
    match output.status.success() {
        true => Ok(start.elapsed()),
        false => Err(format!("{command:?}: {}", String::from_utf8_lossy(&output.stderr))),
    }
}

fn median(rounds: usize, run: impl Fn() -> Result<Duration, String>) -> Result<Duration, String> {
    let mut times: Vec<Duration> = (0..rounds).map(|_| run()).collect::<Result<_, _>>()?;
    times.sort_unstable();
    Ok(times[rounds / 2])
}

fn write(path: PathBuf, text: &str) -> Result<(), String> {
    std::fs::write(&path, text).map_err(|error| format!("{}: {error}", path.display()))
}

/// A program that only reads JSON, as a package of its own.
struct Package {
    library: &'static str,
    dependency: String,
    grammar: &'static str,
    /// Whether `text` is JSON.
    test: &'static str,
}

impl Package {
    /// The time from nothing, and the time after a change to the program.
    fn build(&self, profile: &str) -> Result<[Duration; 2], String> {
        let Package { library, dependency, grammar, test } = self;
        let folder: PathBuf = Path::new(HERE).join("target/build-time").join(library);
        std::fs::create_dir_all(folder.join("src")).map_err(|error| error.to_string())?;
        let manifest: String = format!(
            "[package]\nname = 'json'\nedition = '2024'\n[workspace]\n\
             [dependencies]\n{library} = {dependency}\n"
        );
        let main: String = format!(
            "mod grammar; mod value; fn main() {{ \
             let text = std::io::read_to_string(std::io::stdin()).unwrap(); assert!({test}); }}"
        );
        write(folder.join("Cargo.toml"), &manifest)?;
        write(folder.join("Cargo.lock"), include_str!("../../Cargo.lock"))?;
        write(folder.join("src/grammar.rs"), grammar)?;
        write(folder.join("src/value.rs"), include_str!("../../../../examples/json/value.rs"))?;
        let build = || {
            write(folder.join("src/main.rs"), &main)?;
            let arguments = ["build", "--offline", "--target-dir=target", "--profile", profile];
            time(env!("CARGO"), &arguments, &folder)
        };
        let times: [Duration; 2] = [build()?, median(3, build)?];
        std::fs::remove_dir_all(&folder).map_err(|error| error.to_string())?;
        Ok(times)
    }
}

pub fn build(session: &Session) -> Result<(), String> {
    let ours: Package = Package {
        library: "ambiparse",
        dependency: format!("{{ path = '{HERE}/../..', default-features = false }}"),
        grammar: include_str!("../../../../examples/json/grammar.rs"),
        test: "grammar::json().parse_unique(&text).is_ok()",
    };
    let peer: Package = Package {
        library: "chumsky",
        dependency: "'*'".into(),
        grammar: include_str!("json/by_chumsky.rs"),
        test: "chumsky::Parser::parse(&grammar::json(), &text).has_output()",
    };
    session.say("| Build of a JSON reader | ambiparse | chumsky | Ratio |\n|---|---|---|---|");
    for profile in ["dev", "release"] {
        let times = ours.build(profile)?.into_iter().zip(peer.build(profile)?);
        for (what, (ours, peer)) in ["with its dependencies", "alone"].into_iter().zip(times) {
            let ratio: f64 = ours.div_duration_f64(peer);
            session.say(&format!("| {profile}, {what} | {ours:.1?} | {peer:.1?} | {ratio:.2} |"));
        }
    }
    Ok(())
}

pub fn start_up(session: &Session) -> Result<(), String> {
    let root: PathBuf = Path::new(HERE).join("../..");
    time(env!("CARGO"), &["build", "--release", "--target-dir=target"], &root)?;
    let program: PathBuf = root.join("target/release/ambiparse");
    session.say("| Command | Time |\n|---|---|");
    for line in ["--version", "count examples/grammars/arithmetic.ebnf 1+2"] {
        let arguments: Vec<&str> = line.split(' ').collect();
        let taken: Duration = median(101, || time(&program, &arguments, &root))?;
        session.say(&format!("| `ambiparse {line}` | {taken:.1?} |"));
    }
    Ok(())
}
