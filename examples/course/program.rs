//! Makes a program of a learner's file, the chapter's `calls`, and as much of the library as the
//! chapter allows.

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::compiler::{Compiled, Compiler};

/// A stand-in for the library, which lacks what a chapter's exercises ask for.
pub struct Withheld {
    /// Its source, in the folder `withheld`.
    pub file: &'static str,
    /// A `cfg` to compile that with.
    pub cfg: Option<&'static str>,
    /// What it lacks and why, for a learner whose answer does not compile.
    pub reason: &'static str,
}

/// Each chapter is a program of its own, so that an error in one does not hold up another.
pub fn build(
    compiler: &Compiler,
    answer: &Path,
    calls: &str,
    withheld: Option<&Withheld>,
) -> io::Result<Compiled> {
    let library = match withheld {
        Some(withheld) => stand_in(compiler, withheld)?,
        None => compiler.library.clone(),
    };
    let [wire, serve] = ["wire.rs", "calls/serve.rs"].map(here);
    let calls = here("calls").join(calls);
    let source = format!(
        "#[path = {wire:?}] #[allow(unused)] mod wire;
         #[path = {serve:?}] mod serve;
         #[path = {answer:?}] #[allow(unused)] mod answer;
         #[path = {calls:?}] mod calls;
         fn main() -> std::io::Result<()> {{ serve::serve(calls::call) }}"
    );
    let list = compiler.folder.join("sources.d");
    let flags = [
        format!("--extern=ambiparse={}", library.display()),
        format!("--emit=link,dep-info={}", list.display()),
    ];
    let mut compiled = compiler.rustc(&source, "answer", &flags)?;

    if compiled.program.is_none() {
        if compiled.messages.contains(&*calls.to_string_lossy()) {
            compiled.messages += "\nThe checks can't call one of your functions. Each must keep \
                                  the name, the `pub` and\nthe signature that it came with.\n";
        }
        if let Some(withheld) = withheld {
            let messages = compiled.messages.split("\n\n").map(without_false_help);
            let messages = Vec::from_iter(messages).join("\n\n");
            compiled.messages = format!("{messages}\n{}\n", withheld.reason);
        }
    } else if let Some(file) = borrowed(&list, &[answer, &wire, &serve, &calls])? {
        compiled.program = None;
        compiled.messages += &format!(
            "error: your answer takes in {}\nRead our code if you like, but write your own.\n",
            file.display()
        );
    }
    Ok(compiled)
}

/// rustc ends its message on a withheld method by advising a bound that nobody can name.
fn without_false_help(message: &str) -> &str {
    match message.split_once("consider further restricting") {
        Some((before, help)) if help.contains("sealed::") => {
            before.rsplit_once('\n').map_or(message, |(kept, _)| kept)
        }
        _ => message,
    }
}

fn stand_in(compiler: &Compiler, withheld: &Withheld) -> io::Result<PathBuf> {
    let source = fs::read_to_string(here("withheld").join(withheld.file))?;
    let mut flags =
        vec!["--crate-type=rlib".into(), format!("--extern=whole={}", compiler.library.display())];
    flags.extend(withheld.cfg.map(|cfg| format!("--cfg={cfg}")));
    let Compiled { program, messages } = compiler.rustc(&source, "exercises", &flags)?;
    program.ok_or_else(|| io::Error::other(format!("can't build {}:\n{messages}", withheld.file)))
}

/// A solution, an example or a source of the library that the program was made from. `list` is
/// rustc's list of its sources, which has a line `FILE:` for each.
fn borrowed(list: &Path, own: &[&Path]) -> io::Result<Option<PathBuf>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).canonicalize()?;
    let ours = ["docs/course/solutions", "examples", "src", "tests"].map(|it| root.join(it));
    let own: Vec<PathBuf> = own.iter().map(fs::canonicalize).collect::<io::Result<_>>()?;
    Ok(fs::read_to_string(list)?
        .lines()
        .filter_map(|line| fs::canonicalize(line.strip_suffix(':')?.replace("\\ ", " ")).ok())
        .find(|file| !own.contains(file) && ours.iter().any(|folder| file.starts_with(folder))))
}

fn here(file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/course").join(file)
}
