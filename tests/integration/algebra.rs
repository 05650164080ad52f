//! The traits, the generic functions and the two macros.

use ambiparse::algebra::*;
use ambiparse::prelude::*;
use ambiparse::{ParserFamily, textbook, tokens};

fn distinct_pair<M: MonadPlus>(action: M::Of<char>) -> M::Of<String> {
    let pair =
        mdo! { use action; a <- action; b <- action; guard(a != b); pure(format!("{a}{b}")) };
    M::plus(pair, M::pure("none".to_string()))
}

#[test]
fn one_function_serves_every_monad() {
    assert_eq!(distinct_pair::<VecFamily>(vec!['x', 'y']), ["xy", "yx", "none"]);
    assert_eq!(distinct_pair::<OptionFamily>(Some('x')), Some("none".into()));
    let expected = [("ab".to_string(), ""), ("none".to_string(), "ab")];
    assert_eq!(distinct_pair::<ParserFamily>(item()).parse("ab"), expected);
    assert_eq!(distinct_pair::<textbook::Family>(textbook::item()).parse("ab"), expected);
    assert_eq!(
        distinct_pair::<ParserFamily<[char]>>(tokens::item()).parse_unique(&['a', 'b']),
        Ok("ab".into())
    );
}

#[test]
fn ap_runs_the_function_first() {
    let add = |n: i32| move |m: i32| n + m;
    assert_eq!(VecFamily::ap(vec![add(10), add(20)], vec![1, 2]), [11, 12, 21, 22]);
    let parser = ParserFamily::ap(item().map(|a| move |b| format!("{a}{b}")), item());
    assert_eq!(parser.parse("xy"), [("xy".to_string(), "")]);
}

#[test]
fn mdo_clones_strings_and_parsers_for_every_step_and_every_reading() {
    let word = letter().many1_all().map(String::from_iter);
    let (glue, times) = (String::from("+"), 2);
    let parser = mdo! {
        use word, glue;
        a <- word;
        let marked = a + &glue;
        let (copy, count) = (marked.clone(), times);
        b <- word;
        let mut parts: Vec<String> = vec![marked, b];
        eof();
        pure({ parts.push(copy.repeat(count)); parts.join(&glue) })
    };
    assert_eq!(parser.parse_complete("abc").unwrap(), ["ab++c+ab+ab+", "a++bc+a+a+"]);
    assert_eq!((word.parse("x").len(), glue.len()), (1, 1), "`use` leaves the originals usable");
}

#[test]
fn mdo_patterns_take_values_apart_and_fail_where_they_do_not_match() {
    #[derive(Clone)]
    enum Shape {
        Dot,
        Line(u32),
        Box { width: u32 },
    }
    let shapes = vec![Shape::Dot, Shape::Line(1), Shape::Box { width: 2 }];
    assert_eq!(
        mdo! { use shapes; Shape::Line(a) <- shapes; Shape::Box { width } <- shapes; Shape::Dot <- shapes; pure(a + width) },
        [3]
    );
    assert_eq!(mdo! { ((a, _), mut b) <- vec![((1, 2), 3)]; pure({ b += a; b }) }, [4]);
    assert_eq!(
        mdo! { (None, n) <- vec![(Some(0), 1), (None, 2)]; [a, _] <- vec![[n, 0]]; pure(a) },
        [2]
    );
    assert_eq!(mdo! { x <- Some(1); x <- Some(x + 1); let x = x * 10; Some(x) }, Some(20));
    let hex = mdo! { '#' <- item(); (c @ ('0'..='9' | 'a'..='f')) <- item(); pure(c) };
    assert_eq!(
        (hex.parse("#a"), hex.parse("#g"), hex.parse("aa")),
        (vec![('a', "")], vec![], vec![])
    );
}

#[test]
fn long_blocks_and_long_choices_fit_the_macro_recursion_limit() {
    let block = mdo! {
        a <- item(); b <- item(); c <- item(); d <- item(); e <- item(); space(); space(); space();
        f <- item(); g <- item(); h <- item(); i <- item(); j <- item(); space(); space(); space();
        pure(String::from_iter([a, b, c, d, e, f, g, h, i, j]))
    };
    assert_eq!(block.parse_unique("01234 56789"), Ok("0123456789".into()));
    let parsers = [char('x'), char('y')];
    let choice = first!(
        char('a').map(|c| c.to_ascii_uppercase()).label("a").filter(|_| true).map(|c| c).first()
            +++ ambiparse::text::string("bc").map_slice(|_| 'B')
            +++ parsers[0].clone() + parsers[1].clone()
            +++ char('<') >> item() << char('>')
            +++ zero::<char>()
            +++ &parsers[0]
            +++ mdo! { c <- digit(); pure(c) }
    );
    assert_eq!(choice.many().parse("abcy<->7?"), [(vec!['A', 'B', 'y', '-', '7'], "?")]);
    assert_eq!(first!(item() + item()).parse("a"), [('a', "")]);
}
