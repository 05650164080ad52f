//! A chapter's files, and the report on one learner's answers to it.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::checks::{self, Checks};
use crate::compiler::Compiler;
use crate::judge::{Failure, Judge};
use crate::process::Answer;
use crate::program;

/// The folder of the course, as briefly as it can be named from here.
pub fn course() -> PathBuf {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/course");
    let here = std::env::current_dir().unwrap_or_default();
    folder.strip_prefix(here).unwrap_or(&folder).to_path_buf()
}

pub struct Settings {
    /// Where the answers are.
    pub folder: PathBuf,
    pub seed: u64,
    /// How long one call may take.
    pub patience: Duration,
}

pub struct Chapter {
    pub number: usize,
    /// The name of its file in `exercises`, `solutions` and `calls`.
    file: &'static str,
    checks: Option<Checks>,
}

impl Chapter {
    pub fn all() -> Vec<Chapter> {
        let chapters = (1..).zip(checks::all());
        chapters.map(|(number, (file, checks))| Chapter { number, file, checks }).collect()
    }

    pub fn page(&self) -> PathBuf {
        course().join(self.file).with_extension("md")
    }

    /// Reports on the answers, and says whether they are all right.
    pub fn check(
        &self,
        settings: &Settings,
        compiler: &Compiler,
        out: &mut impl Write,
    ) -> io::Result<bool> {
        let page = fs::read_to_string(self.page())?;
        writeln!(out, "{}", page.lines().next().unwrap_or_default().trim_start_matches("# "))?;
        let Some(checks) = &self.checks else {
            return Err(io::Error::other("this chapter needs the crate's default features"));
        };

        let answer = settings.folder.join(self.file);
        self.hand_out(&answer).map_err(|error| {
            io::Error::new(error.kind(), format!("can't write {}: {error}", answer.display()))
        })?;

        let compiled = program::build(compiler, &answer, self.file, checks.withheld.as_ref())?;
        write!(out, "{}", compiled.messages)?;
        let Some(program) = compiled.program else {
            let help = course().with_file_name("mistakes.md");
            writeln!(out, "\n{} does not compile yet.", answer.display())?;
            writeln!(out, "The usual errors and their cures are in {}", help.display())?;
            return Ok(false);
        };

        let mut all_right = true;
        for (name, check) in checks.tasks {
            let answer = Answer::new(program.clone(), settings.patience);
            let mut judge = Judge::new(answer, checks.solution, settings.seed);
            let verdict = check(&mut judge);
            all_right &= verdict.is_ok();
            let (mark, remarks) = match verdict {
                Ok(()) => ("ok", judge.notes.join("\n")),
                Err(Failure::Wrong(reason)) => ("wrong", reason),
                Err(Failure::Unwritten) => ("todo", String::new()),
                Err(Failure::Io(error)) => return Err(error),
            };
            writeln!(out, "  {mark:<6}{name}")?;
            // The bar keeps what an answer prints from looking like the report.
            let printed = judge.printed.lines().map(|line| format!("│ {}", visible(line)));
            for line in printed.chain(remarks.lines().map(visible)) {
                writeln!(out, "{}", format!("          {line}").trim_end())?;
            }
        }
        if !all_right {
            writeln!(out, "Edit {}, and run this again.", answer.display())?;
        }
        Ok(all_right)
    }

    /// The learner works on a copy, so that the starting point is always there to go back to.
    fn hand_out(&self, answer: &Path) -> io::Result<()> {
        if !answer.exists() {
            answer.parent().map_or(Ok(()), fs::create_dir_all)?;
            fs::write(answer, fs::read(course().join("exercises").join(self.file))?)?;
        }
        Ok(())
    }
}

/// The line with its control characters escaped, so that it can't redraw the terminal.
fn visible(line: &str) -> String {
    let escape = |c: char| match c.is_control() && c != '\t' {
        true => c.escape_default().to_string(),
        false => c.to_string(),
    };
    line.chars().map(escape).collect()
}
