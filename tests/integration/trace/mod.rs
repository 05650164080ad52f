//! Traces show the definition's steps.

mod random;

use ambiparse::prelude::*;
use ambiparse::{ErrorKind, Grammar, Limits, tokens};

use crate::support::on_small_stack;

fn lines(trace: ambiparse::Trace) -> Vec<String> {
    trace.steps().map(|step| format!("{}{step}", " ".repeat(step.depth()))).collect()
}

#[test]
fn plus_forks_bind_fans_out_and_the_first_choice_cuts() {
    let prefix = (string("a") + string("x") + string("aa")).label("prefix");
    let parser = prefix.bind(|_| item()) | char('b') | char('c');
    assert_eq!(
        lines(parser.trace("aab").unwrap()),
        [
            r#"+++ on "aab" → [('a', "b")]  (drops 1 result, skips 2 alternatives)"#,
            r#" bind on "aab" → [('a', "b"), ('b', "")]"#,
            r#"  prefix: + on "aab" → [("a", "ab"), ("aa", "b")]"#,
            r#"   `a` on "aab" → [("a", "ab")]"#,
            r#"   `x` on "aab" → []"#,
            r#"   `aa` on "aab" → [("aa", "b")]"#,
            r#"  any character on "ab" → [('a', "b")]"#,
            r#"  any character on "b" → [('b', "")]"#,
        ]
    );
}

#[test]
fn no_short_cut_shows_however_often_the_parser_has_run() {
    let word = first_of(["a", "b", "c"].map(|text| string(text).label(text))).memo();
    let parser = (char('(') >> word.skip_many() << char(')')) + (char('(') >> word.to(()));
    let fresh = parser.trace("(cb)").unwrap().to_string();
    (0..100).for_each(|_| assert_eq!(parser.parse("(cb)").len(), 2));
    let trace = parser.trace("(cb)").unwrap();
    assert_eq!(trace.to_string(), fresh);
    let tried = trace.steps().filter(|step| step.label() == Some("a")).map(|step| step.start());
    assert_eq!(Vec::from_iter(tried), [1, 2, 3, 1]);
}

#[test]
fn a_labelled_parser_keeps_its_own_values_under_a_map() {
    let trace = digit().label("inner").map(|_| 7).label("outer").trace("1").unwrap();
    assert_eq!(
        lines(trace),
        [r#"outer: map on "1" → [(7, "")]"#, r#" inner: digit on "1" → [('1', "")]"#]
    );
}

#[test]
fn left_recursion_is_shown_in_rounds() {
    let minus = |e: Parser<i64>| (e << char('-')).map2(integer(), |a, b| a - b);
    let rounds = |parser: Parser<i64>| {
        let trace = parser.trace("9-5-3").unwrap();
        let outer = trace.steps().filter(|step| step.depth() < 2);
        Vec::from_iter(outer.map(|step| {
            Vec::from_iter(step.results::<i64>().unwrap().into_iter().map(|(value, _)| value))
        }))
    };
    let all = vec![1, 4, 9];
    assert_eq!(
        rounds(fix(|e| minus(e) + integer())),
        [all.clone(), vec![9], vec![4, 9], all.clone(), all]
    );
    assert_eq!(rounds(fix(|e| minus(e) | integer())), [[1], [9], [4], [1], [9]]);
    assert_eq!(fix(|p| p + char('a')).trace("a").unwrap_err().kind(), ErrorKind::Cycle);
}

#[test]
fn tokens_and_grammars_are_traced_too() {
    let trace = tokens::just(7_i32).many().trace(&[7, 8]).unwrap();
    assert_eq!(lines(trace)[0], "many on [7 8] → [([7], [8])]");
    let grammar: Grammar = r#"s = "a" | "a" ."#.parse().unwrap();
    assert_eq!(
        lines(grammar.parser().to(()).trace("a").unwrap()),
        [r#"grammar, mapped on "a" → [((), ""), ((), "")]"#]
    );
}

#[test]
fn a_trace_past_its_limit_is_an_error_and_never_a_shorter_trace() {
    // Four steps, three results, and one for the list of `many`.
    let within = |size| digit().many().with_limits(Limits::default().trace_size(size)).trace("12");
    assert_eq!(within(7).unwrap().steps().len(), 4);
    let error = within(6).unwrap_err();
    assert!(error.kind() == ErrorKind::SizeLimit && error.message().contains("trace_size"));

    let input = "a".repeat(200);
    let two_to_the_200 = (char('a') + char('a')).times(200).to(());
    let growing = fix(|p: Parser<()>| (p.clone() >> p) + char('a').to(()));
    for parser in [two_to_the_200, growing] {
        let trace = parser.with_limits(Limits::default().trace_size(5000)).trace(&input);
        assert_eq!(trace.unwrap_err().kind(), ErrorKind::SizeLimit);
    }
}

#[test]
fn a_deep_trace_needs_no_stack_and_prints_in_linear_space() {
    on_small_stack(|| {
        let nested = fix(|p| (char('(') >> p).map(|depth: usize| depth + 1) | pure(0));
        let input = "(".repeat(5000);
        let trace = nested.trace(&input).unwrap();
        assert_eq!(trace.steps().next().unwrap().results(), Some(vec![(5000_usize, 5000)]));
        let text = trace.to_string();
        assert_eq!(text.lines().count(), trace.steps().len());
        assert!(text.lines().all(|line| line.chars().count() < 300) && text.contains("…@4000"));
        let shallow = nested.with_limits(Limits::default().depth(100)).trace(&input);
        assert_eq!(shallow.unwrap_err().kind(), ErrorKind::DepthLimit);
    });
}
