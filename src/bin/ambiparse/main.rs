//! The `ambiparse` command.

mod arguments;
mod convert;
mod encoding;
mod files;
mod inputs;
mod loading;
mod outcome;
mod progress;
mod report;

use std::process::ExitCode;

use self::arguments::{Arguments, Command};
use self::outcome::{Answer, Failure, note};

fn run(command: Command) -> Result<Answer, Failure> {
    match command {
        Command::Parse { grammar, input, trees } => {
            inputs::answer_each(&loading::load(&grammar)?, &input, &|forest| {
                report::trees(forest, &trees)
            })
        }
        Command::Count { grammar, input } => {
            inputs::answer_each(&loading::load(&grammar)?, &input, &report::count)
        }
        Command::Convert { grammar, to } => convert::run(&grammar, to),
    }
}

fn main() -> ExitCode {
    match run(Arguments::read().command) {
        Ok(Answer::Yes) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Ok(Answer::No) => ExitCode::from(1),
        Err(Failure::Message(message)) => {
            note(&message);
            ExitCode::from(2)
        }
    }
}
