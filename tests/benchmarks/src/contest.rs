//! Timing and weighing that treat the contestants alike.

use std::cell::Cell;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

const FEWEST_ROUNDS: usize = 3;
const MOST_ROUNDS: usize = 41;
/// A contestant gets no more rounds than the fewest once it has had this long.
const ENOUGH: Duration = Duration::from_secs(2);

/// Tells a child process which one contestant to run.
const WEIGHED: &str = "AMBIPARSE_WEIGH";

pub type Contestant<'c, T> = (&'static str, &'c dyn Fn() -> T);

pub struct Score {
    pub time: Duration,
    /// How far the resident set grew, in bytes. Only Linux tells.
    pub memory: Option<u64>,
}

/// A result that a race can't compare with the others. It is kept so that dropping it is not timed.
pub struct Unchecked<T>(pub T);

impl<T> PartialEq for Unchecked<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// The run of one topic.
pub struct Session {
    pub data: PathBuf,
    topic: &'static str,
    weighed: Option<String>,
    has_heading: Cell<bool>,
}

impl Session {
    pub fn open(data: &str, topic: &'static str) -> Session {
        let session: Session = Session {
            data: data.into(),
            topic,
            weighed: std::env::var(WEIGHED).ok(),
            has_heading: Cell::new(false),
        };
        session.say(&format!("\n## {topic}\n"));
        session
    }

    /// False in a child process, which must print nothing and need time nothing.
    pub fn is_reporting(&self) -> bool {
        self.weighed.is_none()
    }

    pub fn say(&self, line: &str) {
        if self.is_reporting() {
            println!("{line}");
        }
    }

    pub fn read(&self, path: impl AsRef<Path>) -> Result<Vec<u8>, String> {
        let path: PathBuf = self.data.join(path);
        std::fs::read(&path).map_err(|error| format!("{}: {error}", path.display()))
    }

    /// Checks that all give the same result, and prints a row for each, with the first one's time
    /// as a multiple of its own. A child process gets no scores.
    pub fn race<T: PartialEq>(
        &self,
        work: &str,
        contestants: &[Contestant<'_, T>],
    ) -> Result<Vec<Score>, String> {
        let key = |name: &str| format!("{work}/{name}");
        if let Some(weighed) = &self.weighed {
            if let Some((_, run)) = contestants.iter().find(|(name, _)| key(name) == *weighed) {
                peak_of(run).into_iter().for_each(|bytes| print!("{bytes}"));
                std::process::exit(0);
            }
            return Ok(Vec::new());
        }
        let expected: T = contestants[0].1();
        if let Some((name, _)) = contestants[1..].iter().find(|(_, run)| run() != expected) {
            return Err(format!("{work}: {name} and {} give different results", contestants[0].0));
        }
        drop(expected);
        let scores = medians(contestants).into_iter().zip(contestants);
        let scores: Vec<Score> = scores
            .map(|(time, (name, _))| Score { time, memory: self.weigh(&key(name)) })
            .collect();
        if !self.has_heading.replace(true) {
            println!("| Work | By | Time | Memory | First ÷ this |\n|---|---|---|---|---|");
        }
        for (Score { time, memory }, (name, _)) in scores.iter().zip(contestants) {
            let memory: String =
                memory.map_or("?".into(), |bytes| format!("{:.1} MB", bytes as f64 / 1e6));
            println!(
                "| {work} | {name} | {time:.1?} | {memory} | {:.3} |",
                scores[0].time.div_duration_f64(*time)
            );
        }
        Ok(scores)
    }

    /// Prints how time and memory grow from one size of the work to a larger. Both must succeed.
    pub fn grow<T>(
        &self,
        work: &str,
        [large, small]: [Contestant<'_, Option<T>>; 2],
    ) -> Result<(), String> {
        let run = |(size, run): Contestant<'_, Option<T>>| {
            Unchecked(run().unwrap_or_else(|| panic!("{work}, {size}: no result")))
        };
        let scores: Vec<Score> =
            self.race(work, &[(large.0, &|| run(large)), (small.0, &|| run(small))])?;
        // Below a megabyte, the size of the process says little.
        if let [Some(large), Some(small @ 1_000_000..)] =
            Vec::from_iter(scores.iter().map(|it| it.memory))[..]
        {
            self.say(&format!("| {work} | memory | | | {:.3} |", large as f64 / small as f64));
        }
        Ok(())
    }

    /// In a process of its own, so that no other contestant's freed memory hides its needs.
    fn weigh(&self, key: &str) -> Option<u64> {
        let mut child: Command = Command::new(std::env::current_exe().ok()?);
        let output = child.arg(&self.data).arg(self.topic).env(WEIGHED, key).output().ok()?;
        String::from_utf8(output.stdout).ok()?.parse().ok()
    }
}

/// The contestants take turns, so that a busy moment hits them all. Dropping a result is not timed.
fn medians<T>(contestants: &[Contestant<'_, T>]) -> Vec<Duration> {
    let mut all: Vec<Vec<Duration>> = vec![Vec::new(); contestants.len()];
    for round in 0..MOST_ROUNDS {
        for ((_, run), times) in contestants.iter().zip(&mut all) {
            if round < FEWEST_ROUNDS || times.iter().sum::<Duration>() < ENOUGH {
                // Otherwise it would pay for tidying the heap after whoever ran before it.
                if times.last().is_none_or(|last| *last < ENOUGH / 10) {
                    drop(black_box(run()));
                }
                let start: Instant = Instant::now();
                let result: T = black_box(run());
                times.push(start.elapsed());
                drop(result);
            }
        }
    }
    let median = |mut times: Vec<Duration>| {
        times.sort_unstable();
        times[times.len() / 2]
    };
    all.into_iter().map(median).collect()
}

fn peak_of<T>(run: &dyn Fn() -> T) -> Option<u64> {
    let size = |field: &str| -> Option<u64> {
        let status: String = std::fs::read_to_string("/proc/self/status").ok()?;
        let line: &str = status.lines().find_map(|line| line.strip_prefix(field))?;
        Some(line.trim().strip_suffix(" kB")?.parse::<u64>().ok()? * 1024)
    };
    // The program's own code is read in as it runs, and does not count.
    let peak = || size("VmHWM:")?.checked_sub(size("RssFile:")?);
    // This sets the peak back to the present size.
    std::fs::write("/proc/self/clear_refs", "5").ok()?;
    let before: u64 = peak()?;
    let _result: T = black_box(run());
    Some(peak()?.saturating_sub(before))
}
