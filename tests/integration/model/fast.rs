//! A term as a `Parser`.

use ambiparse::prelude::*;

use super::term::{Binary, Term, Unary, is_chosen, list, pair};

type P = Parser<String>;

pub fn build(term: &Term, rules: &[P]) -> P {
    let part = |term: &Term| build(term, rules);
    match term.clone() {
        Term::Pure => pure("ε".into()),
        Term::Zero => zero(),
        Term::Eof => eof().to("$".into()),
        Term::Item => item().map(String::from),
        Term::Char(c) => char(c).map(String::from),
        Term::NoneOf(c) => none_of(&c.to_string()).map(String::from),
        Term::Text(text) => string(text),
        Term::Munch('b') => one_of("b").many().map(String::from_iter),
        Term::Munch1('b') => one_of("b").many1().map(String::from_iter),
        Term::Munch(c) => munch(move |d| d == c),
        Term::Munch1(c) => munch1(move |d| d == c),
        Term::Recur(c, level) => {
            char(c) >> rules.iter().rev().nth(level).cloned().unwrap_or(zero())
        }
        Term::Unary(Unary::Fix, body) => fix(|rule| build(&body, &[rules, &[rule]].concat())),
        Term::Unary(kind, a) => unary(kind, part(&a)),
        Term::Binary(kind, a, b) => binary(kind, part(&a), part(&b)),
        Term::Bind(a, b, c) => {
            // One branch is built beforehand and the other on each call: both happen in real code.
            let (b, rules) = (part(&b), rules.to_vec());
            part(&a).bind(move |x| {
                if is_chosen(&x) { b.clone() } else { build(&c, &rules) }
                    .map(move |y| pair((x.clone(), y)))
            })
        }
    }
}

fn unary(kind: Unary, p: P) -> P {
    let option = |x: Option<String>| x.unwrap_or("None".into());
    match kind {
        Unary::Many => p.many().map(list),
        Unary::Many1 => p.many1().map(list),
        Unary::ManyAll => p.many_all().map(list),
        Unary::Many1All => p.many1_all().map(list),
        Unary::Twice => p.times(2).map(list),
        Unary::AtLeastTwo => p.at_least(2).map(list),
        Unary::SkipMany => p.skip_many().to("_".into()),
        Unary::FoldMany => p.fold_many("0".into(), |a, b| pair((a, b))),
        Unary::Optional => p.optional().map(option),
        Unary::OptionalAll => p.optional_all().map(option),
        Unary::First => p.first(),
        Unary::Slice => p.map_slice(str::to_string),
        Unary::Span => p.spanned().map(|(x, span)| format!("{x}@{span:?}")),
        Unary::Filter => p.filter(|x| is_chosen(x)),
        Unary::TryMap => p.try_map(|x| if is_chosen(&x) { Ok(x) } else { Err("refused") }),
        Unary::Label => p.label("label"),
        Unary::Memo => p.memo(),
        Unary::Ahead => look_ahead(p),
        Unary::Not => not_followed_by(p).to("!".into()),
        Unary::Defer | Unary::Fix => defer(move || p.clone()),
    }
}

fn binary(kind: Binary, p: P, q: P) -> P {
    let operator = q.map(|op| move |a: String, b: String| format!("({a}{op}{b})"));
    match kind {
        Binary::Zip => p.zip(q).map(pair),
        Binary::Left => p << q,
        Binary::Right => p >> q,
        Binary::Plus => p + q,
        Binary::Or => p | q,
        Binary::OrElse => p.or_else(q),
        Binary::Longest => longest([p, q]),
        Binary::SepBy => p.sep_by(q).map(list),
        Binary::SepBy1 => p.sep_by1(q).map(list),
        Binary::ChainL => p.chainl1(operator),
        Binary::ChainR => p.chainr1(operator),
    }
}
