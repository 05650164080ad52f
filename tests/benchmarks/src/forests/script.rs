//! A peer in another language. It stays running, so that it stays warm and can take turns with us.
//!
//! It answers each line with a line. For `parse` it builds the tree of its input, and for `size` it
//! says how large the last tree is. For `ready` it does nothing, so the answer shows that it is.

use std::cell::RefCell;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use ambiparse::{Grammar, Tree};

use super::one_tree::{tree, walked_tree};
use crate::contest::{Contestant, Score, Session, Unchecked};

/// A script that takes longer than this is timed only once.
const SLOW: Duration = Duration::from_secs(5);

pub struct Script {
    name: &'static str,
    child: Child,
    answers: RefCell<BufReader<ChildStdout>>,
}

impl Script {
    pub fn start(name: &'static str, command: &mut Command) -> Result<Script, String> {
        let started = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut child: Child =
            started.map_err(|error| format!("{}: {error}", command.get_program().display()))?;
        let answers = RefCell::new(BufReader::new(child.stdout.take().expect("it is piped")));
        let script: Script = Script { name, child, answers };
        script.ask("ready")?;
        Ok(script)
    }

    fn ask(&self, request: &str) -> Result<String, String> {
        let mut answer: String = String::new();
        let mut pipe = self.child.stdin.as_ref().expect("it is piped");
        match writeln!(pipe, "{request}")
            .and_then(|()| self.answers.borrow_mut().read_line(&mut answer))
        {
            Ok(1..) => Ok(answer.trim_end().into()),
            _ => Err(format!("{} has stopped", self.name)),
        }
    }
}

impl Drop for Script {
    fn drop(&mut self) {
        // This closes its input first, which ends it.
        let _ = self.child.wait();
    }
}

/// Checks that each script's tree is as large as `size` says ours is, and then times them all.
/// The scripts' memory is not measured.
pub fn race(
    session: &Session,
    work: &str,
    (grammar, input): (&Grammar, &str),
    size: fn(&Tree) -> String,
    start: impl Fn() -> Result<Vec<Script>, String>,
) -> Result<(), String> {
    let (mut scripts, mut slow): (Vec<Script>, Vec<(&str, Duration)>) = Default::default();
    let mut ours: String = String::new();
    if session.is_reporting() {
        ours = size(&tree(grammar, input).ok_or(format!("{work}: there is none"))?);
        for script in start()? {
            let started: Instant = Instant::now();
            script.ask("parse")?;
            let time: Duration = started.elapsed();
            let theirs: String = script.ask("size")?;
            if theirs != ours {
                return Err(format!("{work}: we have {ours}, and {} has {theirs}", script.name));
            }
            if time > SLOW { slow.push((script.name, time)) } else { scripts.push(script) }
        }
    }
    let turn = |script: &Script| {
        script.ask("parse").expect("it has parsed this before");
        Unchecked(None)
    };
    let turns = Vec::from_iter(scripts.iter().map(|script| (script.name, move || turn(script))));
    let (plain, walked) =
        (|| Unchecked(tree(grammar, input)), || Unchecked(walked_tree(grammar, input)));
    let mut contestants: Vec<Contestant<'_, Unchecked<Option<Tree>>>> =
        vec![("ambiparse", &plain), ("ambiparse, walked", &walked)];
    contestants.extend(turns.iter().map(|(name, turn)| (*name, turn as _)));
    let scores: Vec<Score> = session.race(work, &contestants)?;
    for (name, time) in slow {
        let ratio: f64 = scores[0].time.div_duration_f64(time);
        session.say(&format!("| {work} | {name}, once | {time:.1?} | ? | {ratio:.4} |"));
    }
    session.say(&format!("| {work} | each tree has {ours} | | | |"));
    Ok(())
}

/// A path in the library's `target`, where `.ci/run` installs the other tools.
pub fn in_target(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../target").join(path)
}

/// Writes a file for a script, making its folder if need be.
pub fn write(path: &Path, text: &str) -> Result<(), String> {
    let made = path.parent().map_or(Ok(()), std::fs::create_dir_all);
    made.and_then(|()| std::fs::write(path, text))
        .map_err(|error| format!("{}: {error}", path.display()))
}
