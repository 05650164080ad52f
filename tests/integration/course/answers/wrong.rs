//! Plausible wrong answers.

use super::Edit::{self, Body, Swap};

/// A task, a wrong answer to it, and some words of the report on that.
type Wrong = (&'static str, Edit, &'static str);

#[rustfmt::skip]
pub const FILES: &[(usize, &[Wrong])] = &[
    (1, &[
        ("digit", Swap("to_digit(10))", "to_digit(16))"), r#"Yours accepts "a", which it should refuse"#),
        ("complete", Swap("rest.is_empty()", "rest.trim().is_empty()"), "Yours also gives 3"),
    ]),
    (1, &[
        ("digit", Body(r#"match input { "42" => vec![(4, "2")], "0" => vec![(0, "")], _ => vec![] }"#), r#"Yours refuses "1""#),
        ("complete", Swap(".map(|(value, _)| value)", ".map(|(value, _)| value).rev()"), "in another order"),
    ]),
    (1, &[
        ("number", Swap("    results\n}", "results.reverse(); results\n}"), "in another order"),
        ("complete", Swap(".map(|(value, _)| value)", ".map(|(value, _)| value).take(1)"), "keeps only the first of the 2"),
    ]),
    (1, &[("number", Swap("    results\n}", "results.dedup_by_key(|it| it.0); results\n}"), r#"number("00")"#)]),
    (1, &[("digit", Body("input.get(..1).map(|it| it.parse()).into_iter().flatten().map(|it| (it, input)).collect()"), r#"Yours leaves "0" unread"#)]),

    (2, &[("bind", Swap("into_iter().flat_map", "into_iter().rev().flat_map"), "in another order")]),
    (2, &[("bind", Swap("f(value).parse(rest))", "f(value).parse(rest).into_iter().take(1))"), "keeps only the first")]),
    (2, &[("bind", Swap("f(value).parse(rest)", "f(value).parse(input)"), r#"Yours leaves "a" unread"#)]),
    (2, &[
        ("map", Swap("bind(p, move |value| pure(f(value)))", "bind(p.first(), move |value| pure(f(value)))"), "keeps only the first"),
    ]),
    (2, &[
        ("zip", Body("Parser::new(move |input| { let mut all = bind(p.clone(), { let q = q.clone(); move |a| map(q.clone(), move |b| (a.clone(), b)) }).parse(input); all.sort_by_key(|it| it.1.len()); all })"), "in another order"),
    ]),

    (3, &[
        ("or_else", Body("p | q"), "keeps only the first"),
        ("not", Swap("if p.parse(input).is_empty()", "if p.parse(input).len() != 1"), "Yours accepts"),
        ("operator", Body(r#"string("<<=") + string("<<") + string("<=") + string("<")"#), "Yours also gives"),
    ]),
    (3, &[
        ("or_else", Body("p + q"), "only if `p` has no result"),
        ("not", Swap("if p.parse(input).is_empty()", "if p.parse(input).iter().all(|it| it.1 == input)"), r#"not(pure('a')).parse("")"#),
        ("operator", Body(r#"string("<<") | string("<<=") | string("<=") | string("<")"#), r#"Yours leaves "=" unread"#),
    ]),
    (3, &[
        ("or_else", Swap("else { results }", "else { let mut it = results; it.dedup_by_key(|it| it.1); it }"), "Equal ones count separately"),
        ("not", Swap("vec![((), input)]", r#"vec![((), "")]"#), r#"Yours consumes "a""#),
        ("operator", Swap(r#"string("<<=") |"#, r#"string("<<<") | string("<<=") |"#), r#"Yours consumes "<""#),
    ]),

    (4, &[
        ("time", Swap("hours < 24 && minutes < 60", "hours != 24 && minutes != 60"), r#"Yours accepts "0:61", which it should refuse"#),
        ("counted", Swap("item().times", "none_of(\" \").times"), r#"Yours refuses "1: ""#),
        ("element", Swap(r#"string(&format!("</{tag}>"));"#, r#"string("</") >> munch1(char::is_alphabetic) << char('>');"#), "Yours accepts"),
    ]),
    (4, &[
        ("time", Swap("hours < 24", "hours != 24"), r#"Yours accepts "25:00", which it should refuse"#),
        ("counted", Swap("length <- natural()", "length <- digit().map(|c| c as u64 - 48)"), "Yours refuses"),
        ("element", Swap("</{tag}>", "</{tag}"), r#"Yours leaves ">" unread"#),
    ]),
    (4, &[
        ("time", Swap("hours < 24", "(hours as u8) < 24"), r#"Yours accepts "256:00""#),
        ("counted", Swap("length as usize", "length as u8 as usize"), "256:"),
        ("element", Swap("pure((tag, content))", "pure((tag, content.trim().to_string()))"), "the text as it stands"),
    ]),
    (4, &[
        ("time", Swap("hours < 24 && minutes < 60", "hours * 60 + minutes < 1440"), "Every minute from 60 up"),
        ("counted", Swap("char(':');\n        chars", "char(':'); guard(length < 100);\n        chars"), r#"Yours refuses "100:"#),
        ("element", Swap("munch(|c| c != '<')", "munch1(|c| c != '<')"), "The text may be empty"),
    ]),

    (5, &[
        ("list", Swap(r#"symb("]")"#, "char(']')"), r#"Yours leaves " " unread"#),
        ("comment", Body(r#"item().many_all().map(String::from_iter).between(string("/*"), string("*/"))"#), "Stop at the first `*/`"),
        ("words", Swap("many1_all", "many_all"), r#"Yours accepts """#),
    ]),
    (5, &[
        ("list", Swap("sep_by(", "sep_by1("), r#"Yours refuses "[]""#),
        ("comment", Swap(r#"not_followed_by(string("*/"))"#, "not_followed_by(char('*'))"), r#"Yours refuses "/***/""#),
        ("words", Swap("choice(dictionary", "first_of(dictionary"), "Use the forms that keep all"),
    ]),
    (5, &[
        ("list", Swap(r#"sep_by(symb(","))"#, r#"sep_by(symb(",").optional())"#), "Yours accepts"),
        ("comment", Swap(r#"between(string("/*")"#, r#"between(symb("/*")"#), r#"Yours gives "" where the value is " ""#),
        ("words", Swap(" << eof()", ""), "must reach to `eof()`"),
    ]),

    (6, &[
        ("grouping", Swap("power().chainl1", "power().chainr1"), "All four group to the left"),
    ]),
    (6, &[
        ("power", Swap("factor().chainr1", "factor().chainl1"), "`^` groups to the right"),
        ("bars", Swap(".map(f64::abs)", ".map(|it| -it)"), "`f64::abs`"),
    ]),
    (6, &[
        ("power", Swap("f64::powf", "|a, b| a.powi(b as i32)"), "takes any exponent"),
        ("bars", Swap(r#"between(symb("|"), symb("|"))"#, r#"between(symb("|"), char('|'))"#), "Yours refuses"),
    ]),
    (6, &[
        ("bars", Swap(r#"defer(expression).between(symb("|"), symb("|"))"#, r#"defer(expression).between(symb("|"), symb("|").optional())"#), "Yours accepts"),
    ]),

    (7, &[
        ("colour", Swap(r#".label("colour")"#, ""), "says so in other words"),
        ("byte", Swap("{n} does", "300 does"), r#"should give  the error "256 does not fit in a byte""#),
        ("setting", Body("munch(char::is_alphabetic).zip(char('=') >> (munch1(|c| c.is_ascii_digit()) | munch(char::is_alphabetic))) << eof()"), "at least one letter"),
    ]),
    (7, &[
        ("colour", Swap("hex.times(6)", "hex.at_least(6)"), "Yours consumes"),
        ("byte", Swap("u8::try_from(n)", "u8::try_from(n as u16)"), r#"Yours accepts "65536""#),
        ("setting", Swap("(&word | number)", "munch1(char::is_alphanumeric)"), "one word or one number"),
    ]),
    (7, &[
        ("colour", Swap("c.is_ascii_hexdigit()", "matches!(c, '0'..='9' | 'a'..='f')"), "Yours refuses"),
        ("byte", Body(r#"natural().try_map(|n| if n < 255 { Ok(n as u8) } else { Err(format!("{n} does not fit in a byte")) })"#), r#"Yours refuses "255""#),
        ("setting", Swap(" << eof()", ""), "nothing follows it"),
    ]),

    (8, &[
        ("order_matters", Body(r#"(item(), char('a'), "a")"#), r#"both `p | q` and `q | p` give [('a', "")]"#),
        ("zero_matters", Body(r#"(item() + item(), "")"#), "Choose an input that yours can read"),
        ("factored", Body("(p >> &r) | (q >> &r)"), "`r` stands in 2 places"),
    ]),
    (8, &[
        ("order_matters", Body(r#"(char('a'), char('b'), "c")"#), "both `p | q` and `q | p` fail"),
        ("zero_matters", Body(r#"let n = std::cell::Cell::new(b'a'); (item().map(move |_| n.replace(n.get() + 1) as char), "a")"#), "different lists each time"),
        ("factored", Body("(p + q) >> r"), "keep only the first result"),
    ]),
    (8, &[("factored", Body("((q + p) >> r).first()"), "come before those of `q`")]),
    (8, &[("factored", Body("((p.first() + q) >> r).first()"), "Yours refuses")]),

    (9, &[
        ("binary", Swap("2 * high + low", "high + 2 * low"), "Double the number so far"),
        ("values", Swap("sum + product + natural()", "(sum | product) + natural()"), "join the alternatives with `+`"),
        ("statement", Swap("long + short + symb", "(long | short) + symb"), "keeps only the first of the 2"),
    ]),
    (9, &[
        ("binary", Swap("fix(|binary| binary.map2(bit.clone(), |high, low| 2 * high + low) + bit)", "bit.many1_all().map(|bits| bits.iter().fold(0, |high, low| 2 * high + low))"), "no left recursion"),
        ("values", Swap("char('+') >> &e", "char('+') >> natural()"), "Put `e` on both sides"),
        ("statement", Swap("long + short + symb", "long + &short + short + symb"), "too many times"),
    ]),
    (9, &[
        ("binary", Swap("binary.map2(bit.clone()", "binary.map2(binary.clone()"), "Only the left side"),
        ("values", Swap("+ natural()", "+ digit().map(|c| c as u64 - 48)"), "Yours refuses"),
        ("statement", Swap(r#"symb("else") >> &s"#, r#"symb("else") >> symb("go")"#), r#"Yours refuses "if go else if go""#),
    ]),

    (10, &[
        ("palindromes", Swap(r#" | "b" "b""#, ""), r#"Yours refuses "bb""#),
        ("brackets", Swap(r#""(" [s] ")" [s]"#, r#""(" [s] ")""#), r#"Yours refuses "()()""#),
        ("arithmetic", Swap("[minus, power]", "[power, minus]"), "Each level is tighter"),
    ]),
    (10, &[
        ("palindromes", Swap(r#"| "b" ."#, r#"| "b" | "a" "b" "a" ."#), "Yours is ambiguous"),
        ("brackets", Swap(r#""(" [s] ")" [s]"#, r#"{ "(" s ")" }"#), r#"Yours accepts """#),
        ("arithmetic", Body(r##"r#"e = e "-" t | t . t = "1" "^" t | "1" ."#.parse().unwrap()"##), "Leave the rules as they are"),
    ]),
    (10, &[
        ("palindromes", Swap(r#"| "b" ."#, r#"| "b" | "c" ."#), r#"Yours accepts "c""#),
        ("brackets", Swap(r#""(" [s] ")" [s] ."#, r#""(" [t] ")" [s] . t = "(" [u] ")" [t] . u = "(" [v] ")" [u] . v = "(" [w] ")" [v] . w = "(" ")" [w] ."#), r#"Yours refuses "(((((())))))""#),
        ("arithmetic", Swap("Associativity::Right", "Associativity::Left"), "`Associativity::Right`"),
    ]),

    (11, &[
        ("duration", Swap(r#"string("ms").to(1) | minute |"#, r#"minute + string("ms").to(1) +"#), r#"Yours refuses "0m0ms""#),
        ("file_name", Swap("sep_by1_all", "sep_by_all"), r#"Yours accepts ".a""#),
        ("diagnose", Swap("(parser << eof())", "parser"), "Yours says"),
    ]),
    (11, &[
        ("duration", Swap(r#"string("min") | string("m")"#, r#"string("m") | string("min")"#), r#"Yours refuses "0min""#),
        ("file_name", Body("let word = munch1(char::is_alphabetic); word.zip(char('.') >> &word)"), r#"Yours refuses "a.a.a""#),
        ("diagnose", Swap("(1, 2..)", "(1, 2)"), "Yours says None in place of Some(Hidden)"),
    ]),
    (11, &[
        ("duration", Swap("part.many1()", "part.many()"), r#"Yours accepts """#),
        ("file_name", Body(r#"let word = munch1(char::is_alphabetic); word.zip(char('.') >> word.sep_by1(char('.')).map(|it| it.join(".")))"#), "the last word alone"),
        ("diagnose", Swap("(0, 1..)", "(0, _)"), "Yours says Some(Lost) in place of None"),
    ]),

    (12, &[
        ("layers", Swap(r#"not = "!" not"#, r#"not = "!" "x""#), "Yours refuses"),
        ("predictive", Swap(r#""(" [e] ")""#, r#""(" ")" | "(" e ")""#), "is not LL(1)"),
        ("dangling", Swap(r#" | "i" matched "e" open"#, ""), r#"Yours refuses "igeig""#),
    ]),
    (12, &[
        ("layers", Swap(r#"and "&" not"#, r#"and "&" and"#), r#"the count of "x&x&x""#),
        ("predictive", Swap(r#""(" [e] ")""#, r#""(" ["x"] ")""#), "Yours refuses"),
        ("dangling", Swap(r#""i" matched "e" open"#, r#""i" s "e" open"#), "Yours is ambiguous"),
    ]),
    (12, &[
        ("layers", Swap(r#""(" or ")""#, r#""(" and ")""#), r#"Yours refuses "(x|x)""#),
        ("predictive", Swap(r#"{ "." "x" |"#, r#"{ "." e |"#), "Yours is ambiguous"),
        ("dangling", Swap("matched | open .", "matched | open"), "your grammar"),
    ]),
];
