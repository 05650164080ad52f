//! The checks of chapter 5.

#[path = "../../../docs/course/solutions/05-repetition.rs"]
mod answer;
#[path = "../calls/05-repetition.rs"]
mod calls;

use itertools::{Itertools, iproduct};

use super::{Checks, longest_number};
use crate::cases::{near, pick, random_string, rows, strings};
use crate::hint::Slip;
use crate::judge::{Judge, Trial, Verdict};
use crate::program::Withheld;

pub const CHECKS: Checks = Checks {
    tasks: &[("list", list), ("comment", comment), ("words", words)],
    solution: calls::call,
    withheld: Some(Withheld {
        file: "comments.rs",
        cfg: None,
        reason: "In this chapter the library has no `block_comment`: it is what you are writing.",
    }),
};

fn list(judge: &mut Judge) -> Verdict {
    let rng = &mut judge.rng;
    let random = (0..150).map(|_| {
        let numbers = (0..rng.usize(..14)).map(|_| (rng.i64(..) >> rng.u32(8..64)).to_string());
        let list = format!("[_{}_]_", numbers.collect_vec().join("_,_"));
        let spaced = list.split('_').map(|it| format!("{it}{}", pick(rng, &["", "", " ", "\n\t"])));
        spaced.collect::<String>() + pick(rng, &["", "x", "]", ",1]"])
    });
    let trial = Trial::of_text("list", "list().parse")
        .texts(near(&["[1,-2,3]", "[ 10 , 2 ] x", "[]"], "[],;-0 \n"))
        .texts(strings("1,] ", 4).into_iter().map(|text| format!("[{text}")))
        .texts(random)
        // The exercise says nothing of space at the start or after a sign, or of overflow.
        .only_texts(|text| {
            let mut places = [text].into_iter().chain(text.split('-').skip(1));
            !places.any(|it| it.starts_with(char::is_whitespace)) && longest_number(text) <= 18
        });
    judge.agree(trial.advice(|slip, input| match slip {
        Slip::Refuses | Slip::LeavesUnread if input.contains(char::is_whitespace) => {
            "Every token eats the space after it: use `token` and `symb`."
        }
        Slip::Refuses if input.contains('-') => "`integer` reads a sign, and `natural` does not.",
        Slip::Refuses => "A list has any number of items, even none, and other text may follow it.",
        Slip::Accepts => "It needs both brackets, and one comma between each item and the next.",
        _ => "",
    }))
}

fn comment(judge: &mut Judge) -> Verdict {
    let rng = &mut judge.rng;
    let random = (0..100).map(|_| format!("/*{}*/ ", random_string(rng, "ab1 \n*/é", 30)));
    let trial = Trial::of_text("comment", "comment().parse")
        .texts(near(&["/*a*/b"], "/* \né"))
        .texts(strings("*/a", 5).into_iter().map(|text| format!("/*{text}")))
        .texts(rows(&["/*", "*/", "a"], "", 5))
        .texts(random);
    judge.agree(trial.advice(|slip, _| match slip {
        Slip::Refuses => "Is the `*/` eaten as text and never given back, or is some text refused?",
        Slip::More | Slip::ReadsTooMuch => {
            "Stop at the first `*/`: take an item only if it is `not_followed_by` one."
        }
        Slip::Accepts => "A comment opens with `/*`, and must be closed.",
        _ => "",
    }))
}

fn words(judge: &mut Judge) -> Verdict {
    let dictionaries = ["a", "a b", "a aa", "aa a", "ab a b ba", "aab b a aa ab"];
    let small = iproduct!(dictionaries, strings("ab", 5)).map(|(it, text)| vec![it.into(), text]);
    let rng = &mut judge.rng;
    let random = (0..200).map(|_| {
        let words = (0..8).map(|_| random_string(rng, "abé", 4)).filter(|it| !it.is_empty());
        let words = words.chain(["c".to_string()]).unique().collect_vec();
        let text: String = (0..rng.usize(..5)).map(|_| &*words[rng.usize(..words.len())]).collect();
        vec![words.join(" "), text + pick(rng, &["", "", "", " ", "x"])]
    });
    let show = |case: &[String]| {
        format!("words(&{:?}).parse({:?})", case[0].split(' ').collect_vec(), case[1])
    };
    let trial = Trial::new("words", show)
        .cases(small.chain(random))
        .in_any_order()
        .only_cases(|case| case[0].split(' ').all_unique() && !case[0].split(' ').contains(""));
    judge.agree(trial.advice(|slip, input| match slip {
        Slip::Accepts if input.is_empty() => "There must be at least one word: `many1_all`.",
        Slip::Accepts | Slip::More | Slip::LeavesUnread => "The words must reach to `eof()`.",
        Slip::Fewer | Slip::Refuses => {
            "`|` and `many1` each commit to one reading. Use the forms that keep all."
        }
        _ => "",
    }))
}
