//! The tree of 100 kB by a Lark grammar, beside Lark. The input is the grammar's example, repeated.

use std::path::{Path, PathBuf};
use std::process::Command;

use ambiparse::{Grammar, Tree};

use super::one_tree;
use super::script::{self, Script};
use crate::contest::Session;

struct Language {
    name: &'static str,
    folder: &'static str,
    /// What stands before, between and after the copies of the example.
    joints: [&'static str; 3],
}

const LANGUAGES: [Language; 2] = [
    Language { name: "JSON", folder: "lark/json", joints: ["[", ",\n", "]"] },
    Language { name: "Verilog", folder: "lark/verilog", joints: ["", "", ""] },
];

/// Each parser has its default lexer. That of the Earley parser cuts a text as we do.
const PEERS: [[&str; 2]; 2] = [["Lark's Earley", "earley"], ["Lark's LALR", "lalr"]];

impl Language {
    fn work(&self) -> String {
        format!("the tree of 100 kB of {}", self.name)
    }

    fn grammar_file(&self, session: &Session) -> PathBuf {
        session.data.join(self.folder).join("grammar.lark")
    }

    /// The grammar, and the text of its example.
    fn open(&self, session: &Session) -> Result<(Grammar, String), String> {
        let example: Vec<u8> = session.read(Path::new(self.folder).join("input1.txt"))?;
        Ok((one_tree::read(&self.grammar_file(session))?, String::from_utf8_lossy(&example).into()))
    }

    fn input(&self, example: &str, times: usize) -> String {
        let [before, between, after] = self.joints;
        let copies: usize = times * (100_000 / (example.len() + between.len()));
        [before, &vec![example; copies].join(between), after].concat()
    }

    fn start_lark(&self, session: &Session, input: &str) -> Result<Vec<Script>, String> {
        let file: PathBuf = script::in_target("benchmarks").join(self.folder).join("input.txt");
        script::write(&file, input)?;
        let start = |[name, parser]: [&'static str; 2]| {
            let mut python: Command = Command::new("python3");
            if std::env::var_os("PYTHONPATH").is_none() {
                python.env("PYTHONPATH", script::in_target("tools/python"));
            }
            python.args(["-c", include_str!("by_lark.py"), parser]);
            Script::start(name, python.arg(self.grammar_file(session)).arg(&file))
        };
        PEERS.into_iter().map(start).collect()
    }
}

/// As `by_lark.py` puts it. Lark leaves some rules out of its trees, so only tokens are counted.
fn size(tree: &Tree) -> String {
    format!("{} tokens", tree.leaves().count())
}

pub fn compare(session: &Session) -> Result<(), String> {
    LANGUAGES.iter().try_for_each(|language| {
        let (grammar, example): (Grammar, String) = language.open(session)?;
        let input: String = language.input(&example, 1);
        let start = || language.start_lark(session, &input);
        script::race(session, &language.work(), (&grammar, &input), size, start)
    })
}

pub fn growth(session: &Session) -> Result<(), String> {
    LANGUAGES.iter().try_for_each(|language| {
        let (grammar, example): (Grammar, String) = language.open(session)?;
        one_tree::grow(session, &language.work(), &grammar, |times| language.input(&example, times))
    })
}
