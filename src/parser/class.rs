//! The leaves that test items: one item of a class, or its longest run.

use itertools::Itertools;

use super::engine::{
    Bytes, Combinator, Found, Mode, Run, Shape, Spelled, Symbols, Terminal, Verdict,
};
use super::{Input, Parser};
use crate::algebra::Value;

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
