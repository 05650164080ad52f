//! The course and its exercises, the table of combinators, and the page of mistakes.

mod answers;
mod exercises;
mod faking;
mod mistakes;
mod pages;
mod playground;
mod table;
mod withheld;

use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::support::{Outcome, example, run};

/// How a link from a chapter to the playground starts.
const PLAYGROUND: &str = "../../target/playground/index.html#";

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

fn chapters() -> impl Iterator<Item = String> {
    stems("docs/course", ".md").into_iter().map(|stem| format!("docs/course/{stem}.md"))
}

/// The label and the target of each `[label]: target`.
fn definitions(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.lines().filter_map(|line| line.strip_prefix('[')?.split_once("]: "))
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

/// The name of a chapter's files.
fn stem(chapter: usize) -> String {
    stems("docs/course/exercises", ".rs").swap_remove(chapter - 1)
}

fn solution(chapter: usize) -> String {
    read(&format!("docs/course/solutions/{}.rs", stem(chapter)))
}

/// Checks `text` as the answer to a chapter, in a folder of this name.
fn submit(name: &str, chapter: usize, text: &str, options: &[&str]) -> Outcome {
    let folder = fresh(name);
    std::fs::write(path(&format!("{folder}/{}.rs", stem(chapter))), text).unwrap();
    course(&[&[&chapter.to_string(), "--in", &folder], options].concat())
}

/// Where the body of a function is, between its braces, in a file that rustfmt has laid out.
fn body(text: &str, function: &str) -> Option<Range<usize>> {
    let head = ["(", "<"].iter().find_map(|next| text.find(&format!("fn {function}{next}")))?;
    let start = head + text[head..].find("{\n")? + 1;
    Some(start..start + text[start..].find("\n}")?)
}

fn with_body(text: &str, function: &str, new: &str) -> String {
    let old = body(text, function).unwrap_or_else(|| panic!("there is no `{function}`"));
    format!("{}\n{new}{}", &text[..old.start], &text[old.end..])
}

/// The tasks in a report that have one of these marks.
fn marked<'a>(report: &'a str, marks: &[&str]) -> Vec<&'a str> {
    let lines = report.lines().filter_map(|line| line.strip_prefix("  ")?.split_once(' '));
    lines.filter(|(mark, _)| marks.contains(mark)).map(|(_, name)| name.trim()).collect()
}

/// What a report says under a task that it marks wrong.
fn remarks(report: &str, task: &str) -> Option<String> {
    let (_, after) = report.split_once(&format!("\n  wrong {task}\n"))?;
    let lines = after.lines().take_while(|line| line.is_empty() || line.starts_with("    "));
    Some(Vec::from_iter(lines.map(str::trim)).join("\n"))
}
