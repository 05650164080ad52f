//! CommandTalk's sentences on one thread, with reading the grammar, beside NLTK.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Duration;

use ambiparse::Grammar;

use crate::contest::Session;

const GRAMMAR: &str = "nltk/commandtalk.cfg";

/// NLTK's counts, and its own measure of the time, which leaves out starting Python.
fn by_nltk(session: &Session, sentences: &[&str]) -> Option<(Vec<String>, Duration)> {
    let mut python: Command = Command::new("python3");
    python.args(["-c", include_str!("commandtalk.py")]).arg(session.data.join(GRAMMAR));
    let mut child = python.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
    child.stdin.take()?.write_all(sentences.join("\n").as_bytes()).ok()?;
    let printed: String = String::from_utf8(child.wait_with_output().ok()?.stdout).ok()?;
    let mut lines: Vec<String> = printed.lines().map(String::from).collect();
    let time: Duration = Duration::from_secs_f64(lines.pop()?.parse().ok()?);
    Some((lines, time))
}

pub fn compare(session: &Session) -> Result<(), String> {
    let latin1 = |path: &str| {
        session.read(path).map(|bytes| String::from_iter(bytes.into_iter().map(char::from)))
    };
    let (text, listed): (String, String) =
        (latin1(GRAMMAR)?, latin1("nltk/commandtalk_sentences.txt")?);
    let cases = listed
        .lines()
        .filter(|line| !line.starts_with('#'))
        .filter_map(|line| line.split_once(" : "));
    let sentences: Vec<&str> = cases.map(|(_, sentence)| sentence).collect();
    let ours = || -> Option<Vec<String>> {
        let grammar: Grammar = text.parse().ok()?;
        sentences.iter().map(|it| Some(grammar.count(it).ok()?.to_string())).collect()
    };
    let scores = session.race("162 sentences", &[("ambiparse", &ours)])?;
    let (counts, time) =
        by_nltk(session, &sentences).ok_or("NLTK did not run: try `pip install nltk`")?;
    if ours() != Some(counts) {
        return Err("NLTK gives other counts".into());
    }
    session.say(&format!(
        "| 162 sentences | NLTK, once | {time:.1?} | | {:.4} |",
        scores[0].time.div_duration_f64(time)
    ));
    Ok(())
}
