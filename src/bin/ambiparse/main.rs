//! The `ambiparse` command.

mod arguments;
mod check;
mod convert;
mod encoding;
mod explain;
mod files;
mod filters;
mod generate;
mod inputs;
mod loading;
mod outcome;
mod progress;
mod repl;
mod report;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::CommandFactory;

use self::arguments::{Arguments, Command};
use self::outcome::{Answer, Failure, note};

fn run(command: Command) -> Result<Answer, Failure> {
    match command {
        Command::Parse { grammar, input, trees } => {
            inputs::answer_each(&loading::load(&grammar)?, &input, &|forest| {
                report::trees(forest, &trees)
            })
        }
        Command::Explain { grammar, input, limit } => {
            inputs::answer_each(&loading::load(&grammar)?, &input, &|forest| {
                explain::report(forest, limit)
            })
        }
        Command::Check { grammar, options } => check::run(&grammar, &options),
        Command::Generate { grammar, options } => {
            generate::run(&loading::load(&grammar)?.grammar, &options)
        }
        Command::Count { grammar, input } => inputs::count_each(&loading::load(&grammar)?, &input),
        Command::Convert { grammar, to } => convert::run(&grammar, to),
        Command::Repl { grammar } => repl::run(&grammar),
        Command::Completions { shell } => {
            // Written to a buffer, as the generator panics if its output is closed.
            let mut script: Vec<u8> = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "ambiparse", &mut script);
            io::stdout().write_all(&script)?;
            Ok(Answer::Yes)
        }
    }
}

fn main() -> ExitCode {
    match run(Arguments::read().command) {
        Ok(Answer::Yes) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Ok(Answer::No) => ExitCode::from(1),
        Ok(Answer::Unknown) => ExitCode::from(3),
        Err(Failure::Message(message)) => {
            note(&message);
            ExitCode::from(2)
        }
    }
}
