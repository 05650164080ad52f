//! The course and its exercises, the table of combinators, and the page of mistakes.

mod exercises;
mod mistakes;
mod pages;
mod table;

use std::path::{Path, PathBuf};

use crate::support::{Outcome, example, run};

fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

fn read(relative: &str) -> String {
    std::fs::read_to_string(path(relative)).unwrap()
}

/// The names of the files in a folder that end in `suffix`, without it, in order.
fn stems(folder: &str, suffix: &str) -> Vec<String> {
    let names = path(folder).read_dir().unwrap().map(|entry| entry.unwrap().file_name());
    let stems = names.filter_map(|name| Some(name.to_str()?.strip_suffix(suffix)?.to_string()));
    crate::support::sorted(stems.collect())
}

/// Each fenced block of a page: the words after its opening fence, and its text.
fn blocks(page: &str) -> Vec<(&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()).collect()
}

/// An empty folder for one test's answers.
fn fresh(name: &str) -> String {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("course").join(name);
    std::fs::remove_dir_all(&folder).ok();
    std::fs::create_dir_all(&folder).unwrap();
    folder.strip_prefix(path("")).unwrap_or(&folder).to_str().unwrap().to_string()
}

fn course(arguments: &[&str]) -> Outcome {
    run(&example("course"), arguments, b"")
}
