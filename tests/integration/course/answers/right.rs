//! Right answers that are not the solution.

use super::Edit::{self, Body, Swap};

#[rustfmt::skip]
pub const FILES: &[(usize, &[(&str, Edit)])] = &[
    (1, &[
        ("digit", Body("ambiparse::textbook::item().parse(input).into_iter().filter_map(|(c, rest)| Some((c.to_digit(10)?, rest))).collect()")),
        ("number", Body("let digits = input.bytes().take_while(u8::is_ascii_digit).count(); (1..=digits).map(|at| (input[..at].parse().unwrap(), &input[at..])).collect()")),
        ("complete", Body(r#"let mut all = vec![]; for (value, rest) in results { println!("{rest}"); if rest == "" { all.push(value) } } all"#)),
    ]),
    (2, &[
        ("bind", Body("Parser::new(move |input| { let mut all = vec![]; for (a, rest) in p.parse(input) { all.extend(f(a).parse(rest)) } all })")),
        ("map", Body("Parser::new(move |input| p.parse(input).into_iter().map(|(a, rest)| (f(a), rest)).collect())")),
        ("zip", Body("bind(p, move |a| bind(q.clone(), move |b| pure((a.clone(), b))))")),
    ]),
    (3, &[
        ("or_else", Body("p.clone() + (not(p) >> q)")),
        ("not", Body("use ambiparse::{mdo, textbook::pure}; mdo! { found <- p.map(|_| true) | pure(false); guard(!found); pure(()) }")),
        ("operator", Body(r#"ambiparse::first!(string("<=") +++ (string("<<=") + string("<<")).first() +++ string("<"))"#)),
    ]),
    (4, &[
        ("time", Body("let two = digit().times(2).map(|it| String::from_iter(it).parse::<u64>().unwrap()); natural().filter(|&h| h <= 23).map2(char(':') >> two.filter(|&m| m <= 59), |h, m| 60 * h + m)")),
        ("counted", Body("(natural() << char(':')).bind(|n| item().times(n as usize)).map(String::from_iter)")),
        ("element", Swap(r#"string(&format!("</{tag}>"));"#, r#"end <- string("</") >> name << char('>'); guard(end == tag);"#)),
    ]),
    (5, &[
        ("list", Body(r#"space() >> symb("[") >> token(integer()).sep_by_all(symb(",")) << symb("]")"#)),
        ("comment", Body(r#"string("/*") >> item().many_all().map(String::from_iter).filter(|it| !it.contains("*/")) << string("*/")"#)),
        ("words", Swap("dictionary.iter()", "dictionary.iter().rev()")),
    ]),
    (6, &[
        ("expression", Body(r#"space() >> Precedence::new().left(1, symb("+"), |a, _, b| a + b).left(1, symb("-"), |a, _, b| a - b).over(term())"#)),
        ("power", Body(r#"factor().map2((symb("^") >> defer(power)).optional(), |a, b| b.map_or(a, |b| a.powf(b)))"#)),
        ("bars", Swap(".map(f64::abs)", r#".map(|it| if it < 0.0 { -it } else { it }) | (symb("-") >> defer(factor)).map(|it| -it)"#)),
    ]),
    (7, &[
        ("colour", Body(r#"char('#').label("colour") >> one_of("0123456789abcdefABCDEF").label("hex digit").times(6).map(String::from_iter)"#)),
        ("byte", Body(r#"natural().label("byte").try_map(|n| if n <= 255 { Ok(n as u8) } else { Err(format!("{n} does not fit in a byte")) })"#)),
        ("setting", Swap("(&word | number)", "(number + &word)")),
    ]),
    (8, &[
        ("order_matters", Body(r#"(item(), item() >> item(), "xy")"#)),
        ("zero_matters", Body(r#"(pure('a') + pure('a'), "")"#)),
        ("factored", Body("(mdo! { use r; p + q; r }) | zero()")),
    ]),
    (9, &[
        ("binary", Swap("binary.map2(bit.clone(), |high, low| 2 * high + low) + bit", "&bit + binary.zip(bit.clone()).map(|(high, low)| high << 1 | low)")),
        ("values", Body(r#"fix(|e| natural() + map3(e.clone(), one_of("*+"), e, |a, sign, b| if sign == '+' { a + b } else { a * b }))"#)),
        ("statement", Swap(r#"long + short + symb("go")"#, r#"token(keyword("go")).map(|it| it.to_string()) + short + long"#)),
    ]),
    (9, &[("binary", Swap("fix(|binary| binary.map2(bit.clone(), |high, low| 2 * high + low) + bit)", "defer(binary).map2(bit.clone(), |high, low| 2 * high + low) + bit"))]),
    (10, &[
        ("palindromes", Body(r##"r#"p = "a" [ [p] "a" ] | "b" [ [p] "b" ] ."#"##)),
        ("brackets", Body(r#""S -> S G | G\nG -> ( S ) | ( )""#)),
        ("arithmetic", Swap("with_filters([minus, power])", "with_filters([minus]).unwrap().with_filters([power])")),
    ]),
    (11, &[
        ("duration", Body(r#"let unit = string("m").to(60_000) + string("min").to(60_000) + string("ms").to(1) + string("s").to(1000); natural().map2(unit, |n, unit| n * unit).many1_all().map(|it| it.iter().sum())"#)),
        ("file_name", Body(r#"let word = munch1(char::is_alphabetic); (&word << char('.')).many1().map(|it| it.join(".")).zip(word)"#)),
        ("diagnose", Swap("(parser << eof()).parse(input).len()", "parser.parse_complete(input).map_or(0, |it| it.len())")),
    ]),
    (12, &[
        ("layers", Body(r##"r#"f = t { ("|" | "&") t } . t = { "!" } ("x" | "(" f ")") ."#"##)),
        ("predictive", Body(r##"r#"e = "x" r . r = "." "x" r | "(" a ")" r | "" . a = e | "" ."#"##)),
        ("dangling", Body(r##"r#"s = "i" s | "i" m "e" s | "g" . m = "i" m "e" m | "g" ."#"##)),
    ]),
];
