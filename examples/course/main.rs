//! Checks your answers to the exercises of the course in `docs/course`.
//!
//! `cargo run --example course -- 3` checks chapter 3. With no number, it goes through the
//! chapters and stops at the first that is not done.

// `program` compiles an answer with its chapter's `calls`, and `process` runs that. The chapter's
// `checks` make `cases`, on which the `judge` compares it with the solution, and gives a `hint`.
mod cases;
mod chapter;
mod checks;
mod compiler;
mod hint;
mod judge;
mod process;
mod program;
mod wire;

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::str::FromStr;
use std::time::Duration;

use chapter::{Chapter, Settings};
use compiler::Compiler;

const USAGE: &str = "\
usage: cargo run --example course -- [CHAPTER] [--in FOLDER] [--seed N] [--timeout SECONDS]

  CHAPTER            a chapter's number; without one, all up to the first that is not done
  --in FOLDER        where your answers are, if not in docs/course/mine
  --seed N           try other random inputs; the default is 1998
  --timeout SECONDS  how long one call of your code may take; the default is 5";

fn main() -> ExitCode {
    match run() {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::from(2)
        }
    }
}

/// Says whether every chapter that was asked for is done.
fn run() -> io::Result<bool> {
    let mut out = io::stdout();
    let all = Chapter::all();
    let mut wanted: &[Chapter] = &all;
    let folder = chapter::course().join("mine");
    let mut settings = Settings { folder, seed: 1998, patience: Duration::from_secs(5) };
    let mut arguments = std::env::args_os().skip(1);
    while let Some(argument) = arguments.next() {
        match &*argument.to_string_lossy() {
            "-h" | "--help" => return writeln!(out, "{USAGE}").map(|()| true),
            "--in" => {
                settings.folder = arguments.next().ok_or(misuse("`--in` needs a folder"))?.into()
            }
            "--seed" => {
                let seed = number(arguments.next());
                settings.seed = seed.ok_or(misuse("`--seed` needs a whole number"))?
            }
            "--timeout" => {
                settings.patience = number(arguments.next())
                    .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
                    .filter(|patience| !patience.is_zero())
                    .ok_or(misuse("`--timeout` needs a number of seconds above zero"))?
            }
            word => match word.parse::<usize>() {
                Ok(number) if (1..=all.len()).contains(&number) => {
                    wanted = &all[number - 1..number]
                }
                _ => return Err(misuse(&format!("`{word}` is no chapter: 1 to {}", all.len()))),
            },
        }
    }

    let compiler = Compiler::new(out.is_terminal())?;
    for chapter in wanted {
        if !chapter.check(&settings, &compiler, &mut out)? {
            return Ok(false);
        }
    }
    match all.get(wanted.last().map_or(0, |chapter| chapter.number)) {
        Some(next) => writeln!(out, "Done. Next, read {}", next.page().display())?,
        None => writeln!(out, "Done, and that was the last chapter.")?,
    }
    Ok(true)
}

fn number<T: FromStr>(argument: Option<OsString>) -> Option<T> {
    argument?.to_str()?.parse().ok()
}

fn misuse(problem: &str) -> io::Error {
    io::Error::other(format!("{problem}\n\n{USAGE}"))
}
