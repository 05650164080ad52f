//! The leaves that test items: one item of a class, or its longest run.

use std::any::{Any, TypeId};

use itertools::Itertools;

use crate::algebra::Value;
use crate::input::Source;
use crate::parser::engine::fast::{Bytes, Membership, RunTable, Warm};
use crate::parser::engine::search::skip::munch;
use crate::parser::engine::{Found, Listed, Part, Run, Shape, Spelled, Terminal};
use crate::parser::typed::{Collect, Combinator, View};
use crate::support::byte_set::ByteSet;
use crate::{Input, Parser};

/// What is known of a class besides its test.
pub(super) enum About {
    Nothing,
    /// What errors call it. An empty name keeps it out of them.
    Name(&'static str),
    /// It is a `select` that makes values of the type with this name.
    Selects(&'static str),
    /// It has every character but these.
    AllBut(String),
    /// Its members, each as a literal.
    Members(Vec<Box<dyn Terminal>>),
    /// It is called this, and has no member outside ASCII.
    Ascii(&'static str),
}

/// The test of a class. It is boxed, so that a class costs no code of its own: for ASCII, a table
/// takes its place.
pub(super) type Test<Item> = Box<dyn Predicate<Item>>;

/// A test that can tell its type.
pub(super) trait Predicate<Item>: Fn(&Item) -> bool + Any {}

impl<Item, F: Fn(&Item) -> bool + Any> Predicate<Item> for F {}

/// Matches one item that passes a test.
pub(super) struct Class<I: Input + ?Sized> {
    test: Test<I::Item>,
    about: About,
    /// For text, what the test says of each byte.
    table: Warm<Box<RunTable>>,
}

impl<I: Input + ?Sized> Class<I> {
    pub(super) fn new(about: About, test: Test<I::Item>) -> Self {
        Class { test, about, table: Warm::new() }
    }

    pub(super) fn one(self) -> Parser<I::Item, I> {
        Parser::of(self)
    }

    pub(super) fn longest_run(self, nullable: bool) -> Parser<I::Owned, I>
    where
        I: ToOwned<Owned: Value>,
    {
        Parser::of(Munch { class: self, nullable })
    }

    /// The item at `at` and its end, if it is in the class.
    #[inline]
    fn item(&self, input: &Source<'_>, at: usize) -> Found<I::Item> {
        I::with_item(input, at, |item, end| (self.test)(item).then(|| (item.clone(), end)))
    }

    #[inline(never)]
    fn read_by_test(&self, input: &Source<'_>, mut at: usize) -> usize {
        while let Some(end) = self.read(input, at) {
            at = end;
        }
        at
    }

    fn has_char(&self, c: char) -> bool {
        (&c as &dyn Any).downcast_ref::<I::Item>().is_some_and(&self.test)
    }

    fn has_byte(&self, byte: u8) -> bool {
        I::item_of_byte(byte).is_some_and(|item| (self.test)(&item))
    }
}

fn table_of<I: Input + ?Sized>(first: &ByteSet) -> Box<[Membership; 256]> {
    Box::new(std::array::from_fn(|byte: usize| match I::item_of_byte(byte as u8) {
        _ if !first.contains(byte) => Membership::Out,
        Some(_) => Membership::In,
        None => Membership::Unknown,
    }))
}

/// `Vec<String>` for `alloc::vec::Vec<alloc::string::String>`.
fn without_paths(type_name: &str) -> String {
    let pieces = type_name.split_inclusive(['<', ',', '(', '[', '&', ' ']);
    pieces.map(|piece| piece.rsplit("::").next().unwrap_or(piece)).collect()
}

fn listed(members: &[Box<dyn Terminal>]) -> Option<Vec<Listed>> {
    let mut all: Vec<Listed> = Vec::new();
    for member in members {
        all.append(&mut member.listed()?);
    }
    Some(all)
}

/// Describes an anonymous test by trying it on ASCII.
fn describe(has_byte: &dyn Fn(u8) -> bool) -> Vec<String> {
    const MOST_LISTED: usize = 4;
    let (members, others): (Vec<u8>, Vec<u8>) = (0..128).partition(|&byte| has_byte(byte));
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

impl<I: Input + ?Sized> Terminal for Class<I> {
    #[inline]
    fn read(&self, input: &Source<'_>, at: usize) -> Option<usize> {
        I::with_item(input, at, |item, end| (self.test)(item).then_some(end))
    }

    #[inline(always)]
    fn read_run(&self, input: &Source<'_>, at: usize) -> usize {
        let prepare = || Some(RunTable::new(&table_of::<I>(&self.first_bytes())));
        match if I::IS_TEXT { self.table.get(&prepare) } else { None } {
            Some(table) => table.end_of_run(input.text(), at, &|c| self.has_char(c)),
            None => self.read_by_test(input, at),
        }
    }

    fn spelled(&self) -> Option<Spelled<'_>> {
        I::IS_TEXT.then(|| Spelled::Class(Box::new(|c| self.has_char(c))))
    }

    fn listed(&self) -> Option<Vec<Listed>> {
        let About::Members(members) = &self.about else { return None };
        listed(members)
    }

    fn excluded(&self) -> &str {
        if let About::AllBut(chars) = &self.about { chars } else { "" }
    }

    fn identity(&self) -> Option<TypeId> {
        let test: &dyn Any = &*self.test;
        (size_of_val(test) == 0).then(|| test.type_id())
    }

    fn first_bytes(&self) -> ByteSet {
        match &self.about {
            About::Nothing | About::AllBut(_) | About::Name(_) | About::Selects(_) => {
                I::first_bytes(&self.test)
            }
            About::Ascii(_) => (0..128).filter(|&byte| self.has_byte(byte)).collect(),
            About::Members(members) => {
                members.iter().fold(ByteSet::NONE, |all, member| all.union(&member.first_bytes()))
            }
        }
    }

    fn bytes(&self) -> Option<Bytes> {
        I::item_of_byte(0).map(|_| Bytes::Class(table_of::<I>(&self.first_bytes())))
    }

    fn expected(&self) -> Vec<String> {
        match &self.about {
            About::Nothing if I::item_of_byte(0).is_none() => {
                vec!["a token that passes a test".into()]
            }
            About::Selects(name) if I::item_of_byte(0).is_none() => {
                vec![format!("a token for {}", without_paths(name))]
            }
            About::Nothing | About::AllBut(_) | About::Selects(_) => {
                describe(&|byte| self.has_byte(byte))
            }
            About::Name(name) | About::Ascii(name) => vec![(*name).into()],
            About::Members(members) => {
                members.iter().flat_map(|member| member.expected()).collect()
            }
        }
    }
}

impl<I: Input + ?Sized> Combinator<I::Item> for Class<I> {
    fn shape(&self) -> Shape<'_> {
        Shape::Class(self)
    }

    fn first(&self, _: &Part, run: &mut Run<'_>, at: usize) -> Found<I::Item> {
        self.item(&run.input, at).or_else(|| run.miss(at, self))
    }

    fn view(&self) -> View<'_, I::Item> {
        View::Class(self)
    }
}

impl<I: Input + ?Sized> Collect<I::Item> for Class<I> {
    fn collect(&self, run: &mut Run<'_>, mut at: usize, items: &mut Vec<I::Item>) -> usize {
        while let Some((item, end)) = self.item(&run.input, at) {
            items.push(item);
            at = end;
        }
        run.miss::<()>(at, self);
        at
    }
}

struct Munch<I: Input + ?Sized> {
    class: Class<I>,
    nullable: bool,
}

impl<I: Input + ToOwned<Owned: Value> + ?Sized> Combinator<I::Owned> for Munch<I> {
    fn shape(&self) -> Shape<'_> {
        Shape::Munch { class: &self.class, nullable: self.nullable }
    }

    fn first(&self, _: &Part, run: &mut Run<'_>, at: usize) -> Found<I::Owned> {
        let end = munch(&self.class, self.nullable, run, at)?;
        Some((I::with_slice(&run.input, run.span(at, end), &I::to_owned), end))
    }
}
