//! The leaves, for any input. `text` and `tokens` give them their public names.

use itertools::Itertools;

use super::engine::{
    Bytes, Combinator, Found, Mode, Run, Shape, Spelled, Symbols, Terminal, Verdict,
};
use super::error::END_OF_INPUT;
use super::input::Source;
use super::{Input, Parser};
use crate::algebra::Value;
use crate::diagnostic::quote;

pub(super) struct Pure<T>(pub(super) T);

impl<T: Value, I: Input + ?Sized> Combinator<I> for Pure<T> {
    type Value = T;

    fn shape(&self) -> Shape<'_> {
        Shape::Empty
    }

    fn first<M: Mode>(&self, _: &mut Run<'_, I>, at: usize) -> Found<M::Out<T>> {
        Some((M::make(|| self.0.clone()), at))
    }
}

struct Zero<T>(std::marker::PhantomData<T>);

pub(super) fn zero<T: Value, I: Input + ?Sized>() -> Parser<T, I> {
    Parser::new(Zero(std::marker::PhantomData))
}

impl<T: Value, I: Input + ?Sized> Combinator<I> for Zero<T> {
    type Value = T;

    fn shape(&self) -> Shape<'_> {
        Shape::Fail
    }

    fn first<M: Mode>(&self, run: &mut Run<'_, I>, at: usize) -> Found<M::Out<T>> {
        run.failures.reach(at);
        None
    }
}

pub(super) struct End;

impl Terminal for End {
    fn first_bytes(&self) -> Symbols {
        Symbols::ONLY_END
    }

    fn expected(&self) -> Vec<String> {
        vec![END_OF_INPUT.into()]
    }
}

impl<I: Input + ?Sized> Combinator<I> for End {
    type Value = ();

    fn shape(&self) -> Shape<'_> {
        Shape::End
    }

    fn first<M: Mode>(&self, run: &mut Run<'_, I>, at: usize) -> Found<M::Out<()>> {
        if run.offset(at) == run.input.length() {
            Some((M::make(|| ()), at))
        } else {
            run.miss(at, self)
        }
    }
}

/// A fixed, non-empty piece of input.
pub(super) trait Spelling<I: ?Sized>: Terminal + Value {
    /// The end of this, if it stands at `at`.
    fn read(&self, input: &I, at: usize) -> Option<usize>;
}

/// Matches a [`Spelling`], and has it as its value.
pub(super) struct Literal<S>(pub(super) S);

impl<S: Spelling<I>, I: Input + ?Sized> Combinator<I> for Literal<S> {
    type Value = S;

    fn shape(&self) -> Shape<'_> {
        Shape::Literal(&self.0)
    }

    fn first<M: Mode>(&self, run: &mut Run<'_, I>, at: usize) -> Found<M::Out<S>> {
        match self.0.read(run.input, at) {
            Some(end) => Some((M::make(|| self.0.clone()), end)),
            None => run.miss(at, &self.0),
        }
    }
}

impl Terminal for char {
    fn spelled(&self) -> Option<Spelled<'_>> {
        Some(Spelled::Literal(self.to_string()))
    }

    fn first_bytes(&self) -> Symbols {
        self.encode_utf8(&mut [0; 4]).bytes().take(1).collect()
    }

    fn expected(&self) -> Vec<String> {
        vec![quote(self.encode_utf8(&mut [0; 4]))]
    }

    fn bytes(&self) -> Option<Bytes> {
        Some(Bytes::Exactly(self.to_string().into()))
    }
}

impl Spelling<str> for char {
    #[inline]
    fn read(&self, input: &str, at: usize) -> Option<usize> {
        input.item_if(at, |c| c == self).map(|(_, end)| end)
    }
}

impl Terminal for String {
    fn spelled(&self) -> Option<Spelled<'_>> {
        Some(Spelled::Literal(self.clone()))
    }

    fn first_bytes(&self) -> Symbols {
        self.byte_at(0).into_iter().collect()
    }

    fn expected(&self) -> Vec<String> {
        vec![quote(self)]
    }

    fn bytes(&self) -> Option<Bytes> {
        Some(Bytes::Exactly(self.clone().into()))
    }
}

impl Spelling<str> for String {
    #[inline]
    fn read(&self, input: &str, at: usize) -> Option<usize> {
        input.as_bytes().get(at..)?.starts_with(self.as_bytes()).then(|| at + self.len())
    }
}

impl<T: Value + std::fmt::Debug> Terminal for Vec<T> {
    fn first_bytes(&self) -> Symbols {
        self.byte_at(0).into_iter().collect()
    }

    fn expected(&self) -> Vec<String> {
        vec![self.show()]
    }
}

impl<T: Value + std::fmt::Debug + PartialEq> Spelling<[T]> for Vec<T> {
    fn read(&self, input: &[T], at: usize) -> Option<usize> {
        input.get(at..)?.starts_with(self).then(|| at + self.len())
    }
}

/// What is known of a class besides its test.
pub(super) enum About {
    Nothing,
    /// What errors call it. An empty name keeps it out of them.
    Name(&'static str),
    /// Its members, each as a literal.
    Members(Vec<Box<dyn Terminal>>),
    /// It is called this, and has no member outside ASCII.
    Ascii(&'static str),
}

/// Matches one item that passes a test.
pub(super) struct Class<F, I: ?Sized> {
    test: F,
    about: About,
    input: std::marker::PhantomData<fn(&I)>,
}

impl<F: Fn(&I::Item) -> bool + 'static, I: Input + ?Sized> Class<F, I> {
    pub(super) fn new(about: About, test: F) -> Self {
        Class { test, about, input: std::marker::PhantomData }
    }

    pub(super) fn one(self) -> Parser<I::Item, I> {
        Parser::new(self)
    }

    pub(super) fn longest_run(self, nullable: bool) -> Parser<I::Owned, I>
    where
        I: ToOwned<Owned: Value>,
    {
        Parser::new(Munch { class: self, nullable })
    }

    fn has_byte(&self, byte: u8) -> bool {
        I::item_of_byte(byte).is_some_and(|item| (self.test)(&item))
    }

    /// Describes an anonymous test by trying it on ASCII.
    fn describe(&self) -> Vec<String> {
        const MOST_LISTED: usize = 4;
        if I::item_of_byte(0).is_none() {
            return Vec::new();
        }
        let (members, others): (Vec<u8>, Vec<u8>) = (0..128).partition(|&byte| self.has_byte(byte));
        if members.len() <= MOST_LISTED {
            members.into_iter().flat_map(|byte| char::from(byte).expected()).collect()
        } else if others.is_empty() {
            vec!["any character".into()]
        } else if members.len() <= others.len() + 32 {
            vec![format!("[{}]", ranges(&members))]
        } else {
            vec![format!("[^{}]", ranges(&others))]
        }
    }
}

/// Writes sorted bytes as in a regular expression: `0-9A-F_`.
fn ranges(bytes: &[u8]) -> String {
    let show = |byte: &u8| match byte {
        b'"' | b'\'' => char::from(*byte).to_string(),
        _ => byte.escape_ascii().to_string(),
    };
    let runs = bytes.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [low, _, .., high] => format!("{}-{}", show(low), show(high)),
        _ => run.iter().map(show).join(""),
    });
    runs.collect()
}

impl<F: Fn(&I::Item) -> bool + 'static, I: Input + ?Sized> Terminal for Class<F, I> {
    fn spelled(&self) -> Option<Spelled<'_>> {
        let test =
            |c: char| (&c as &dyn std::any::Any).downcast_ref::<I::Item>().is_some_and(&self.test);
        I::of_text("").map(|_| Spelled::Class(Box::new(test)))
    }

    fn first_bytes(&self) -> Symbols {
        match &self.about {
            About::Nothing | About::Name(_) => I::first_bytes(&self.test),
            About::Ascii(_) => (0..128).filter(|&byte| self.has_byte(byte)).collect(),
            About::Members(members) => {
                members.iter().fold(Symbols::NONE, |all, member| all.union(&member.first_bytes()))
            }
        }
    }

    fn bytes(&self) -> Option<Bytes> {
        let first: Symbols = I::item_of_byte(0).map(|_| self.first_bytes())?;
        Some(Bytes::Class(Box::new(std::array::from_fn(|byte: usize| {
            match I::item_of_byte(byte as u8) {
                _ if !first.contains(byte) => Verdict::Out,
                Some(_) => Verdict::In,
                None => Verdict::Unknown,
            }
        }))))
    }

    fn expected(&self) -> Vec<String> {
        match &self.about {
            About::Nothing => self.describe(),
            About::Name(name) | About::Ascii(name) => vec![(*name).into()],
            About::Members(members) => {
                members.iter().flat_map(|member| member.expected()).collect()
            }
        }
    }
}

impl<F: Fn(&I::Item) -> bool + 'static, I: Input + ?Sized> Combinator<I> for Class<F, I> {
    type Value = I::Item;

    fn shape(&self) -> Shape<'_> {
        Shape::Class(self)
    }

    fn first<M: Mode>(&self, run: &mut Run<'_, I>, at: usize) -> Found<M::Out<I::Item>> {
        match run.input.item_if(at, &self.test) {
            Some((item, end)) => Some((M::make(|| item), end)),
            None => run.miss(at, self),
        }
    }

    fn scan(
        &self,
        run: &mut Run<'_, I>,
        mut at: usize,
        items: Option<&mut Vec<I::Item>>,
    ) -> Option<usize> {
        match items {
            None => at = run.input.scan(at, &self.test),
            Some(items) => {
                while let Some((item, end)) = run.input.item_if(at, &self.test) {
                    items.push(item);
                    at = end;
                }
            }
        }
        run.miss::<()>(at, self);
        Some(at)
    }
}

struct Munch<F, I: ?Sized> {
    class: Class<F, I>,
    nullable: bool,
}

impl<F, I> Combinator<I> for Munch<F, I>
where
    F: Fn(&I::Item) -> bool + 'static,
    I: Input + ToOwned<Owned: Value> + ?Sized,
{
    type Value = I::Owned;

    fn shape(&self) -> Shape<'_> {
        Shape::Run { class: &self.class, nullable: self.nullable }
    }

    fn first<M: Mode>(&self, run: &mut Run<'_, I>, at: usize) -> Found<M::Out<I::Owned>> {
        let start: usize = run.offset(at);
        if start != at {
            // At a virtual position only the empty run can match, and only if it is the longest.
            let is_empty: bool = run.input.item_if(start, &self.class.test).is_none();
            return (self.nullable && is_empty)
                .then(|| (M::make(|| run.input.slice(0..0).to_owned()), at));
        }
        let end: usize = run.input.scan(at, &self.class.test);
        run.miss::<()>(end, &self.class);
        (self.nullable || end > at).then(|| (M::make(|| run.input.slice(at..end).to_owned()), end))
    }
}
