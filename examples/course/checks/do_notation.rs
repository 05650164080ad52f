//! The checks of chapter 4.

#[path = "../../../docs/course/solutions/04-do.rs"]
mod answer;
#[path = "../calls/04-do.rs"]
mod calls;

use itertools::iproduct;

use super::{Checks, longest_number};
use crate::cases::{near, pick, random_string, rows, strings};
use crate::hint::Slip;
use crate::judge::{Judge, Trial, Verdict};

pub const CHECKS: Checks = Checks {
    tasks: &[("time", time), ("counted", counted), ("element", element)],
    solution: calls::call,
    withheld: None,
};

fn time(judge: &mut Judge) -> Verdict {
    let every_minute = iproduct!(0..26, 0..62).map(|(h, m)| format!("{h}:{m:02}"));
    // A cast to a smaller type would turn the last three into hours of the day.
    let hours = [0, 9, 23, 24, 30, 99, 100, 256, 65_545, 4_294_967_305_u64];
    let far = iproduct!(hours, [0, 59, 60, 61, 75, 99]).map(|(h, m)| format!("{h:02}:{m:02}"));
    let trial = Trial::of_text("time", "time().parse")
        .texts(["9:30 am"])
        .texts(every_minute.chain(far))
        .texts(near(&["9:30", "23:59 am"], "06:.- x"))
        .texts(strings("1:-", 4))
        .texts((0..100).map(|_| format!("{}:{}!", judge.rng.u8(..), judge.rng.u8(10..100))))
        .only_texts(is_settled_time);
    judge.agree(trial.advice(|slip, input| match (slip, numbers_of_time(input)) {
        (Slip::Accepts, Some([hours, _])) if hours.parse::<u64>().is_ok_and(|it| it >= 24) => {
            "Every hour from 24 up must fail the `guard`."
        }
        (Slip::Accepts, Some(_)) => "Every minute from 60 up must fail the `guard`.",
        (Slip::Accepts, None) => "A time is a `natural`, a colon and a `natural`.",
        (Slip::Refuses, _) => "The day runs from 0:00 to 23:59, and other text may follow.",
        (Slip::Value, _) => "The value is in minutes, and an hour has 60.",
        _ => "",
    }))
}

/// The digits on each side of the colon, if the text starts like a time.
fn numbers_of_time(text: &str) -> Option<[&str; 2]> {
    let (hours, after) = text.split_once(':')?;
    let numbers = [hours, after.split(|c: char| !c.is_ascii_digit()).next()?];
    numbers.iter().all(|it| !it.is_empty() && longest_number(it) == it.len()).then_some(numbers)
}

/// The exercise does not say whether `9:5`, `9:005` and `009:05` are times.
fn is_settled_time(text: &str) -> bool {
    numbers_of_time(text).is_none_or(|[hours, minutes]| {
        minutes.len() == 2 && (hours.len() <= 2 || !hours.starts_with('0'))
    })
}

fn counted(judge: &mut Judge) -> Verdict {
    let rng = &mut judge.rng;
    let lengths = (0..13).chain([99, 100, 256, 300]);
    let at_the_edge = iproduct!(lengths, 0..3).map(|(length, extra): (usize, usize)| {
        let text = (1..length + extra).map(|_| pick(rng, &['a', 'b', '1', ':', ' ', 'é', '\n']));
        format!("{length}:{}", String::from_iter(text))
    });
    let trial = Trial::of_text("counted", "counted().parse")
        .texts(near(&["3:abcde", "2:é €"], "0:-; \n"))
        .texts(strings("012:a", 4))
        .texts(at_the_edge)
        .only_texts(|text| longest_number(text) <= 4);
    judge.agree(trial.advice(|slip, _| match slip {
        Slip::Accepts => "It needs a `natural`, a colon, and at least that many characters.",
        Slip::Refuses => {
            "The length is any `natural`, even 0, and any character counts: use `item`."
        }
        Slip::LeavesUnread | Slip::ReadsTooMuch => "The length, in characters, says where to stop.",
        _ => "",
    }))
}

fn element(judge: &mut Judge) -> Verdict {
    let names = ["b", "i", "B", "br", "rb", "é", "strong", ""];
    let texts = ["", "x", " so bold ", "1>0/\n"];
    let pairs = iproduct!(names, texts, names).map(|(a, text, b)| format!("<{a}>{text}</{b}>"));
    let rng = &mut judge.rng;
    let random = (0..100).map(|_| {
        let [name, text, rest] = ["abcXYZ", "ab >/1", "<b>/ "].map(|it| random_string(rng, it, 8));
        format!("<{name}>{text}</{name}>{rest}")
    });
    let trial = Trial::of_text("element", "element().parse")
        .texts(near(&["<b>so</b>!", "<em></em>"], "<>/b1 "))
        .texts(rows(&["<b>", "</b>", "</i>", "x"], "", 4))
        .texts(pairs.chain(random));
    judge.agree(trial.advice(|slip, _| match slip {
        Slip::Accepts => "Both tags must be whole, and the second must have just the first's name.",
        Slip::Refuses => "The text may be empty, and anything may follow the closing tag.",
        Slip::LeavesUnread => "Read the closing tag up to its `>`.",
        Slip::Value => "The value is the name, and then the text as it stands.",
        _ => "",
    }))
}
