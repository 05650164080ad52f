//! A grammar's monadic parser, against the forest, the definition, and its own Rust.

use std::process::Command;

use ambiparse::grammar::Expr;
use ambiparse::monadic::Monadic;
use ambiparse::{Grammar, Layout, Notation};
use fastrand::Rng;
use itertools::Itertools;

const LAYOUTS: [Layout; 3] = [Layout::Exact, Layout::Skip, Layout::Words];

fn expression(rng: &mut Rng, depth: usize, names: &[&str]) -> String {
    let factor = |rng: &mut Rng| match rng.usize(..if depth == 0 { 5 } else { 8 }) {
        0 | 1 if !names.is_empty() => rng.choice(names).unwrap().to_string(),
        0..=4 => {
            rng.choice([r#""a""#, r#""b""#, r#""ab""#, r#""+""#, r#""a".."b""#]).unwrap().into()
        }
        5 => format!("({})", expression(rng, depth - 1, names)),
        6 => format!("[{}]", expression(rng, depth - 1, names)),
        _ => format!("{{{}}}", expression(rng, depth - 1, names)),
    };
    let term = |rng: &mut Rng| (0..rng.usize(1..3)).map(|_| factor(rng)).join(" ");
    (0..rng.usize(1..3)).map(|_| term(rng)).join(" | ")
}

fn grammar(rng: &mut Rng, is_recursive: bool) -> (String, Grammar) {
    let names = ["s", "list", "fn"];
    let rule = |at: usize| {
        let used = if is_recursive { &names[..] } else { &names[at + 1..] };
        format!("{} = {} .", names[at], expression(rng, 1, used))
    };
    let text = (0..3).map(rule).join("\n");
    (text.clone(), Grammar::read("", &text, Some(Notation::Wirth)).unwrap())
}

fn inputs(rng: &mut Rng, grammar: &Grammar) -> Vec<String> {
    let noise =
        |_| (0..rng.usize(..6)).map(|_| rng.choice(['a', 'b', '+', ' ']).unwrap()).collect();
    let mut inputs: Vec<String> = (0..6).map(noise).collect();
    inputs.extend(grammar.sentences(6).unwrap_or_default().into_iter().filter(|it| it.len() < 8));
    inputs
}

#[test]
fn with_no_switch_on_there_is_a_complete_result_for_each_parse() {
    let (mut rng, mut parsed) = (Rng::with_seed(1), 0);
    for round in 0..900 {
        let (text, grammar) = grammar(&mut rng, true);
        let grammar = grammar.with_layout(LAYOUTS[round % 3]);
        let Ok(monadic) = Monadic::new(&grammar, &|_| false) else { continue };
        for input in inputs(&mut rng, &grammar) {
            let Some(count @ ..2000) = grammar.count(&input).unwrap().to_u64() else { continue };
            let found = monadic.parser.parse_complete(&input).map_or(0, |all| all.len());
            assert_eq!(found as u64, count, "{text}\n{:?} {input:?}", grammar.layout());
            parsed += usize::from(count > 0);
        }
    }
    assert!(parsed > 2000, "only {parsed} inputs had a parse");
}

/// Where the results of `expr` end, when every choice is `+++` and every repetition greedy.
fn first_end(grammar: &Grammar, expr: &Expr, input: &str, at: usize) -> Option<usize> {
    let end = |part: &Expr, at| first_end(grammar, part, input, at);
    match expr {
        Expr::Literal(text) => input[at..].starts_with(text).then_some(at + text.len()),
        Expr::Class(set) => input[at..].starts_with(|c| set.contains(c)).then_some(at + 1),
        Expr::Name(name) => {
            grammar.rule(name)?.alternatives().iter().find_map(|it| end(it.body(), at))
        }
        Expr::Sequence(parts) => parts.iter().try_fold(at, |at, part| end(part, at)),
        Expr::Choice(parts) => parts.iter().find_map(|part| end(part, at)),
        Expr::Optional(part) => end(part, at).or(Some(at)),
        Expr::Repeat(part) => {
            std::iter::successors(Some(at), |&at| end(part, at).filter(|&next| next > at)).last()
        }
        _ => unreachable!(),
    }
}

#[test]
fn with_every_switch_on_it_is_an_ordered_greedy_parser() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..500 {
        let (text, grammar) = grammar(&mut rng, false);
        let grammar = grammar.with_layout(Layout::Exact);
        let parser = Monadic::new(&grammar, &|_| true).unwrap().parser;
        for input in inputs(&mut rng, &grammar) {
            let rests = parser.parse(&input).into_iter().map(|it| it.1).collect_vec();
            let end = first_end(&grammar, &Expr::name("s"), &input, 0);
            assert_eq!(rests, Vec::from_iter(end.map(|end| &input[end..])), "{text}\n{input:?}");
        }
    }
}

#[test]
fn the_rust_that_is_shown_compiles_and_returns_the_same_lists() {
    let mut rng = Rng::with_seed(3);
    let mut grammars =
        Vec::from_iter((0..30).map(|at| grammar(&mut rng, true).1.with_layout(LAYOUTS[at % 3])));
    for text in
        ["s = 1*3(\"a\" / \"b\") 2\"+\" *2%x61 <prose>\ns =/ 2*\"aB\"", "s ::= [ab]+ - 'ab'"]
    {
        grammars.push(Grammar::read("", text, None).unwrap().with_layout(Layout::Exact));
    }
    let (mut modules, mut calls, mut expected) = (String::new(), String::new(), String::new());
    for (number, grammar) in grammars.iter().enumerate() {
        let is_first = |key: &str| (key.bytes().map(usize::from).sum::<usize>() + number) % 3 == 0;
        let monadic = match Monadic::new(grammar, &is_first) {
            Err(_) if number < 30 => continue,
            made => made.unwrap(),
        };
        modules += &format!("mod m{number} {{\n{}\n}}\n", monadic.rust);
        for input in inputs(&mut rng, grammar) {
            calls +=
                &format!("println!(\"{{:?}}\", m{number}::parser().try_parse({input:?}).ok());\n");
            expected += &format!("{:?}\n", monadic.parser.try_parse(&input).ok());
        }
    }
    assert!(modules.matches("mod m").count() > 15);
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(folder.join("shown.rs"), format!("{modules}fn main() {{\n{calls}}}")).unwrap();
    let deps = std::env::current_exe().unwrap().parent().unwrap().to_path_buf();
    let library = (deps.read_dir().unwrap().map(|it| it.unwrap().path()))
        .filter(|it| it.extension().is_some_and(|it| it == "rlib"))
        .filter(|it| it.file_name().unwrap().to_string_lossy().starts_with("libambiparse-"))
        .max_by_key(|it| it.metadata().unwrap().modified().unwrap());
    let compiled = Command::new("rustc")
        .args(["--edition=2024", "-Dwarnings", "shown.rs", "-L"])
        .args([
            deps.display().to_string(),
            format!("--extern=ambiparse={}", library.unwrap().display()),
        ])
        .current_dir(folder)
        .output()
        .unwrap();
    assert!(compiled.status.success(), "{}", String::from_utf8_lossy(&compiled.stderr));
    let printed = Command::new(folder.join("shown")).output().unwrap().stdout;
    assert_eq!(String::from_utf8(printed).unwrap(), expected);
}
