//! Tries an answer and the solution on the same cases, and reports the simplest on which they differ.
//!
//! The solution runs here, and the answer in another process, which holds neither the solution nor
//! the verdict. So the only way to pass is to return the right results.

use std::io;

use fastrand::Rng;
use itertools::Itertools;

use crate::cases::{self, Case};
use crate::hint::{self, Slip};
use crate::process::{Answer, Ending, Run};
use crate::wire::Reply;

/// A file of `calls`: it runs the function of this name on these arguments.
pub type Calls = fn(&str, &[String]) -> Reply;

/// An exercise: its name, and its check.
pub type Task = (&'static str, fn(&mut Judge) -> Verdict);

pub type Verdict = Result<(), Failure>;

pub enum Failure {
    Wrong(String),
    Unwritten,
    Io(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Io(error)
    }
}

type OnCase<T> = Box<dyn Fn(&[String]) -> T>;

/// One call, and the cases on which an answer must agree with the solution.
pub struct Trial {
    name: &'static str,
    show: OnCase<String>,
    cases: Vec<Case>,
    is_settled: OnCase<bool>,
    advice: fn(Slip, &str) -> &'static str,
    is_ordered: bool,
    has_input: bool,
}

impl Trial {
    /// `show` writes a case as Rust. Its last argument is the input.
    pub fn new(name: &'static str, show: impl Fn(&[String]) -> String + 'static) -> Trial {
        Trial {
            name,
            show: Box::new(show),
            cases: Vec::new(),
            is_settled: Box::new(|_| true),
            advice: |_, _| "",
            is_ordered: true,
            has_input: true,
        }
    }

    /// Of a call whose only argument is the input, such as `time().parse`.
    pub fn of_text(name: &'static str, call: &'static str) -> Trial {
        Trial::new(name, move |case| format!("{call}({:?})", case[0]))
    }

    pub fn cases(mut self, cases: impl IntoIterator<Item = Case>) -> Trial {
        self.cases.extend(cases);
        self
    }

    pub fn texts(self, texts: impl IntoIterator<Item = impl Into<String>>) -> Trial {
        self.cases(texts.into_iter().map(|text| vec![text.into()]))
    }

    /// Leaves out the cases that the exercise does not settle, where right answers may differ.
    pub fn only_cases(self, is_settled: impl Fn(&[String]) -> bool + 'static) -> Trial {
        Trial { is_settled: Box::new(is_settled), ..self }
    }

    pub fn only_texts(self, is_settled: impl Fn(&str) -> bool + 'static) -> Trial {
        self.only_cases(move |case| is_settled(&case[0]))
    }

    /// What to add to the hint, given the slip and the input.
    pub fn advice(self, advice: fn(Slip, &str) -> &'static str) -> Trial {
        Trial { advice, ..self }
    }

    pub fn in_any_order(self) -> Trial {
        Trial { is_ordered: false, ..self }
    }

    /// The call parses no text, so a hint must not speak of accepting one.
    pub fn without_input(self) -> Trial {
        Trial { has_input: false, ..self }
    }

    fn input<'c>(&self, case: &'c Case) -> Option<&'c str> {
        case.last().map(String::as_str).filter(|_| self.has_input)
    }

    fn arranged(&self, mut reply: Reply) -> Reply {
        if let (Reply::List(items), false) = (&mut reply, self.is_ordered) {
            items.sort();
        }
        reply
    }
}

/// The judge of one task.
pub struct Judge {
    answer: Answer,
    solution: Calls,
    pub rng: Rng,
    /// What the answer printed in the call that failed, or else in the first that printed anything.
    pub printed: String,
    /// What a pass rests on, where that is more than testing.
    pub notes: Vec<String>,
}

/// A case on which the answer is wrong.
struct Difference {
    yours: Run,
    ours: Reply,
}

#[derive(Clone, Copy, PartialEq)]
enum Symptom {
    Slip(Slip),
    Crash,
    Hang,
    Unwritten,
}

impl Difference {
    fn symptom(&self, trial: &Trial, case: &Case) -> Symptom {
        match &self.yours.ending {
            Ending::Replied(Reply::Unwritten) => Symptom::Unwritten,
            Ending::Replied(Reply::Panicked(_)) | Ending::Overflowed | Ending::Exited(_) => {
                Symptom::Crash
            }
            Ending::Replied(yours) => {
                Symptom::Slip(hint::describe(yours, &self.ours, trial.input(case)).0)
            }
            Ending::TimedOut(_) => Symptom::Hang,
        }
    }
}

impl Judge {
    pub fn new(answer: Answer, solution: Calls, seed: u64) -> Judge {
        let rng = Rng::with_seed(seed);
        Judge { answer, solution, rng, printed: String::new(), notes: Vec::new() }
    }

    pub fn agree(&mut self, trial: Trial) -> Verdict {
        let cases =
            trial.cases.iter().filter(|case| (trial.is_settled)(case)).unique().collect_vec();
        assert!(!cases.is_empty(), "`{}` is tried on nothing", trial.name);
        for case in cases {
            if let Some(difference) = self.differ(&trial, case)? {
                let (case, difference) = self.shrink(&trial, case.clone(), difference);
                return Err(self.report(&trial, &case, difference));
            }
        }
        Ok(())
    }

    /// The text that the answer returns from a call with no arguments.
    pub fn ask(&mut self, name: &str) -> Result<String, Failure> {
        let run = self.answer.call(name, &[])?;
        Ok(hint::show(&self.returned(run, "")?))
    }

    /// The text that the solution returns from it.
    pub fn solution(&self, name: &str) -> String {
        hint::show(&(self.solution)(name, &[]))
    }

    fn differ(&mut self, trial: &Trial, case: &Case) -> io::Result<Option<Difference>> {
        let ours = trial.arranged((self.solution)(trial.name, case));
        let yours = self.answer.call(trial.name, case)?;
        if !matches!(&yours.ending, Ending::Replied(it) if trial.arranged(it.clone()) == ours) {
            return Ok(Some(Difference { yours, ours }));
        }
        if self.printed.is_empty() {
            self.printed = yours.printed;
        }
        Ok(None)
    }

    /// A simpler case on which the answer goes wrong in the same way.
    fn shrink(&mut self, trial: &Trial, case: Case, mut last: Difference) -> (Case, Difference) {
        let symptom = last.symptom(trial, &case);
        // A time-out is a long wait, so the first one ends the shrinking.
        let mut is_over = matches!(symptom, Symptom::Hang | Symptom::Unwritten);
        let case = cases::shrink(case, |candidate| {
            if is_over || !(trial.is_settled)(candidate) {
                return false;
            }
            let Ok(Some(found)) = self.differ(trial, candidate) else { return false };
            let theirs = found.symptom(trial, candidate);
            is_over = theirs == Symptom::Hang;
            if theirs == symptom {
                last = found;
            }
            theirs == symptom
        });
        (case, last)
    }

    fn report(&mut self, trial: &Trial, case: &Case, difference: Difference) -> Failure {
        let Difference { yours, ours } = difference;
        let (call, expected) = ((trial.show)(case), hint::show(&ours));
        let yours = match self.returned(yours, &format!("{call}\n  should give  {expected}\n")) {
            Ok(reply) => trial.arranged(reply),
            Err(failure) => return failure,
        };
        let input = trial.input(case);
        let (slip, sentence) = hint::describe(&yours, &ours, input);
        let advice = (trial.advice)(slip, input.unwrap_or_default());
        Failure::Wrong(contrast(&call, &hint::show(&yours), &expected, &[&sentence, advice]))
    }

    /// The reply, or else what went wrong under this heading.
    fn returned(&mut self, run: Run, heading: &str) -> Result<Reply, Failure> {
        self.printed = run.printed;
        let what = match run.ending {
            Ending::Replied(Reply::Unwritten) => return Err(Failure::Unwritten),
            Ending::Replied(Reply::Panicked(message)) => format!("Yours panicked{message}"),
            Ending::Replied(reply) => return Ok(reply),
            Ending::Overflowed => {
                self.printed.clear();
                "The stack overflowed. Does a function call itself with nothing consumed?\n\
                 If it does so while it is still building its parser, write `defer(f)` for `f()`."
                    .to_string()
            }
            Ending::Exited(status) => {
                format!("Yours ended the program ({status}), and so returned nothing.")
            }
            Ending::TimedOut(patience) => format!(
                "Stopped after {patience:?}. Does a loop go round without consuming anything?\n\
                 If it is only slow, allow it longer with `--timeout`."
            ),
        };
        Err(Failure::Wrong(format!("{heading}{what}")))
    }
}

/// A counterexample, as it is printed.
pub fn contrast(call: &str, yours: &str, ours: &str, hints: &[&str]) -> String {
    let hints = hints.iter().filter(|hint| !hint.is_empty()).join("\n");
    format!("{call}\n  gives        {yours}\n  should give  {ours}\n{hints}")
}
