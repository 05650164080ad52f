//! Which names are templates at some point in a file. `bind` carries this from left to right.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::rc::Rc;

use super::angles::Angle;
use super::lexer::Token;
use super::tree::{Declaration, Text, Variable};

/// Adding a name makes a new table that shares most of the old one. A table that had to be
/// copied for each declaration would make the parser quadratic.
#[derive(Clone)]
pub struct Names {
    root: Option<Rc<Entry>>,
    /// Some header could not be read, so a name that is not here may still be a template.
    pub has_gaps: bool,
}

/// A node of a binary tree, in which the bits of a name's hash give its path.
#[derive(Clone)]
struct Entry {
    name: Text,
    is_template: bool,
    below: [Option<Rc<Entry>>; 2],
}

fn hash(name: &str) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(name)
}

fn insert(entry: Option<&Entry>, path: u64, name: &Text, is_template: bool) -> Option<Rc<Entry>> {
    let fresh = || Entry { name: name.clone(), is_template, below: [None, None] };
    let mut entry: Entry = entry.cloned().unwrap_or_else(fresh);
    if entry.name == *name {
        entry.is_template = is_template;
    } else {
        let side: &mut Option<Rc<Entry>> = &mut entry.below[(path & 1) as usize];
        *side = insert(side.as_deref(), path >> 1, name, is_template);
    }
    Some(Rc::new(entry))
}

impl Default for Names {
    fn default() -> Names {
        let casts = ["const_cast", "dynamic_cast", "reinterpret_cast", "static_cast"];
        let none: Names = Names { root: None, has_gaps: false };
        casts.into_iter().fold(none, |names, cast| names.with_template(&cast.into()))
    }
}

impl Names {
    fn is_template(&self, name: &str) -> Option<bool> {
        let (mut entry, mut path): (&Entry, u64) = (self.root.as_deref()?, hash(name));
        while *entry.name != *name {
            (entry, path) = (entry.below[(path & 1) as usize].as_deref()?, path >> 1);
        }
        Some(entry.is_template)
    }

    fn with(&self, name: &Text, is_template: bool) -> Names {
        Names { root: insert(self.root.as_deref(), hash(name), name, is_template), ..*self }
    }

    pub fn with_template(&self, name: &Text) -> Names {
        self.with(name, true)
    }

    /// The names in the scope of these variables, if one of them hides a template.
    pub fn hidden_by(&self, variables: &[Variable]) -> Option<Names> {
        let names = variables.iter().filter_map(|variable| variable.name.as_ref());
        let hiding = names.filter(|name| self.is_template(name) == Some(true));
        hiding.fold(None, |inner, name| Some(inner.as_ref().unwrap_or(self).with(name, false)))
    }

    /// The names after this declaration.
    pub fn after(&self, declaration: &Declaration) -> Names {
        let mut names: Names = self.clone();
        let mut pending: Vec<&Declaration> = vec![declaration];
        while let Some(declaration) = pending.pop() {
            match declaration {
                Declaration::Template(_, inner) => {
                    names = inner.name().map(|name| names.with_template(name)).unwrap_or(names);
                }
                Declaration::Variables(variables) => {
                    names = names.hidden_by(variables).unwrap_or(names)
                }
                Declaration::Namespace(_, inside) => pending.extend(inside.iter().rev()),
                _ => {}
            }
        }
        names
    }

    /// Whether the `<` after this name in an expression opens a template's arguments.
    pub fn opens_arguments(&self, name: &Token) -> bool {
        match name.angle {
            Angle::Absent | Angle::Unclosed => false,
            Angle::Arguments => true,
            Angle::BeforeBracket => self.is_template(&name.text).unwrap_or(self.has_gaps),
            Angle::BeforeOperand => self.is_template(&name.text) == Some(true),
        }
    }

    /// Whether a statement that starts with this name is first tried as a comparison.
    pub fn starts_comparison(&self, name: &Token) -> bool {
        matches!(name.angle, Angle::BeforeBracket | Angle::BeforeOperand)
            && !self.is_template(&name.text).unwrap_or(self.has_gaps)
    }
}
