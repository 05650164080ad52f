//! `Grammar::check` beside `bison -Wcounterexamples`, with the same time-out.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use ambiparse::Grammar;
use ambiparse::ambiguity::{Search, Verdict};

use crate::contest::Session;

const TIMEOUT: Duration = Duration::from_secs(10);

fn ours(path: &str) -> Result<&'static str, String> {
    let text: String = std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?;
    let grammar: Grammar =
        Grammar::read(path, &text, None).map_err(|error| format!("{path}: {error}"))?;
    Ok(match grammar.check(&Search::default().timeout(TIMEOUT)) {
        Verdict::Ambiguous(_) => "ambiguous",
        Verdict::Unambiguous(_) => "unambiguous",
        Verdict::Unknown(_) => "unknown",
    })
}

/// Bison goes on to every other conflict, so it is stopped at its first example with two derivations.
fn bison(path: &str) -> Result<&'static str, String> {
    let mut command: Command = Command::new("timeout");
    command.arg(TIMEOUT.as_secs().to_string()).args([
        "bison",
        "-Wcounterexamples",
        "-Dlr.type=ielr",
        "-o",
    ]);
    command.arg(std::env::temp_dir().join("ambiparse-benchmark.c")).arg(path).env("LC_ALL", "C");
    let mut child = command
        .stderr(std::process::Stdio::piped())
        .spawn()
        .map_err(|error| format!("timeout: {error}"))?;
    let mut has_conflict: bool = false;
    let lines =
        BufReader::new(child.stderr.take().expect("it is piped")).lines().map_while(Result::ok);
    let has_witness: bool = lines
        .inspect(|line| has_conflict |= line.contains("conflict"))
        .any(|line| line.trim_start().starts_with("Example:"));
    if has_witness {
        // `timeout` hands this signal on to bison.
        let _ = Command::new("kill").arg(child.id().to_string()).status();
    }
    let status = child.wait().map_err(|error| format!("bison: {error}"))?;
    match status.code() {
        _ if has_witness => Ok("ambiguous"),
        Some(0) if !has_conflict => Ok("unambiguous"),
        Some(0 | 124) => Ok("unknown"),
        _ => Err(format!("{path}: bison is not installed, or refuses the file")),
    }
}

pub fn compare(session: &Session) -> Result<(), String> {
    let folder: PathBuf = session.data.join("ambiguity");
    let files =
        std::fs::read_dir(&folder).map_err(|error| format!("{}: {error}", folder.display()))?;
    let paths = files.flatten().map(|file| file.path().to_string_lossy().into_owned());
    let paths: BTreeSet<String> = paths.filter(|path| path.ends_with(".y")).collect();
    let mut tally: BTreeMap<&str, [usize; 2]> = BTreeMap::new();
    let mut on_settled: [Duration; 2] = [Duration::ZERO; 2];
    println!("| File | ambiparse | Time | bison | Time |\n|---|---|---|---|---|");
    for path in &paths {
        let [a, b] = [ours, bison].map(|contestant| {
            let start: Instant = Instant::now();
            contestant(path).map(|verdict| (verdict, start.elapsed()))
        });
        let results: [(&str, Duration); 2] = [a?, b?];
        let is_settled: bool = results.iter().all(|(verdict, _)| *verdict != "unknown");
        if is_settled && results[0].0 != results[1].0 {
            return Err(format!("{path}: the verdicts contradict each other"));
        }
        for (side, (verdict, time)) in results.into_iter().enumerate() {
            tally.entry(verdict).or_default()[side] += 1;
            on_settled[side] += time * u32::from(is_settled);
        }
        let name = Path::new(path).file_name().unwrap_or_default().display();
        println!(
            "| {name} | {} | {:.1?} | {} | {:.1?} |",
            results[0].0, results[0].1, results[1].0, results[1].1
        );
    }
    tally
        .iter()
        .for_each(|(verdict, [ours, theirs])| println!("| {verdict} | {ours} | | {theirs} | |"));
    let [ours, theirs] = on_settled;
    println!(
        "| settled by both | | {ours:.1?} | | {theirs:.1?} |\n\nRatio: {:.2}",
        ours.div_duration_f64(theirs)
    );
    Ok(())
}
