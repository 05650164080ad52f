//! An exercise can't be done by calling the library's own answer to it.

use super::{solution, submit, with_body};

const SEQUENCING: &str = "yours to write in chapter 2";
const NO_SEQUENCING: &str = "has no `bind`";

/// A chapter, a function, a body for it, and what the learner is told.
#[rustfmt::skip]
const SHORTCUTS: &[(usize, &str, &str, &str)] = &[
    (1, "digit", "ambiparse::prelude::digit().map(|c| c as u32 - 48).parse(input)", "numbers\nare left out"),
    (2, "bind", "p.bind(f)", SEQUENCING),
    (2, "map", "p.map(f)", SEQUENCING),
    (2, "map", "ambiparse::textbook::Parser::map(p, f)", SEQUENCING),
    (2, "map", "ambiparse::mdo! { a <- p; pure(f(a)) }", SEQUENCING),
    (2, "map", "ambiparse::algebra::mdo::map(p, f)", NO_SEQUENCING),
    (2, "map", "use ambiparse::prelude::*; ambiparse::textbook::Family::map(p, f)", NO_SEQUENCING),
    (2, "map", "extern crate whole; whole::textbook::pure(()); bind(p, move |a| pure(f(a)))", NO_SEQUENCING),
    (2, "map", "ambiparse::Parser::<char>::map; bind(p, move |a| pure(f(a)))", NO_SEQUENCING),
    (2, "zip", "p.zip(q)", SEQUENCING),
    (2, "zip", "bind(p, move |a| pure(()) >> map(q.clone(), move |b| (a.clone(), b)))", SEQUENCING),
    (2, "zip", "bind(p, move |a| map(q.clone(), move |b| (a.clone(), b)) << pure(()))", SEQUENCING),
    (3, "or_else", "p.or_else(q)", "yours to write in chapter 3"),
    (3, "not", "ambiparse::not_followed_by(p)", "It has no `or_else`"),
    (5, "comment", r#"block_comment("/*", "*/").map_slice(|it| it[2..it.len() - 2].to_string())"#, "yours to write in chapter 5"),
    (5, "comment", r#"ambiparse::text::block_comment("/*", "*/").to(String::new())"#, "yours to write in chapter 5"),
    (10, "brackets", r#"ambiparse::rewrite::Goal::Unambiguous; """#, "no module `rewrite`"),
    (12, "layers", r#"use ambiparse::rewrite::Goal; """#, "no module `rewrite`"),
];

#[test]
#[ignore = "runs rustc many times"]
fn the_library_lacks_what_an_exercise_asks_for_and_says_why() {
    for &(chapter, function, body, words) in SHORTCUTS {
        let text = with_body(&solution(chapter), function, body);
        let outcome = submit("withheld", chapter, &text, &[]);
        assert!(outcome.status == 1 && outcome.out.contains("does not compile"), "{outcome:?}");
        assert!(outcome.out.contains(words), "{body}\n{}", outcome.out);
        assert!(!outcome.out.contains("consider further restricting"), "{}", outcome.out);
    }
}
