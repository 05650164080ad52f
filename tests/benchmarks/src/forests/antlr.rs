//! The first tree of a megabyte of source code, beside the Java parser that ANTLR generates.
//!
//! The input is the grammar's own examples without their comments, over and over.

use std::path::{Path, PathBuf};
use std::process::Command;

use ambiparse::grammar::Filter;
use ambiparse::{Grammar, Tree, Visit};

use super::one_tree;
use super::script::{self, Script};
use crate::contest::Session;

pub struct Language {
    name: &'static str,
    folder: &'static str,
    /// ANTLR's classes are this with `Lexer` and with `Parser` after it.
    stem: &'static str,
    /// The parser's file comes last.
    files: &'static [&'static str],
    start: &'static str,
    examples: [&'static str; 3],
}

pub const LUA: Language = Language {
    name: "Lua",
    folder: "antlr/lua",
    stem: "Lua",
    files: &["Lua.g4"],
    start: "chunk",
    examples: ["factorial.lua", "helloworld.lua", "tabWidth.lua"],
};

pub const SQLITE: Language = Language {
    name: "SQLite",
    folder: "antlr/sqlite",
    stem: "SQLite",
    files: &["SQLiteLexer.g4", "SQLiteParser.g4"],
    start: "parse",
    examples: ["alter-table.sql", "returning.sql", "triggers.sql"],
};

pub const JAVA: Language = Language {
    name: "Java 8",
    folder: "antlr/java8",
    stem: "Java8",
    files: &["Java8Lexer.g4", "Java8Parser.g4"],
    start: "compilationUnit",
    examples: ["Escapes.java", "Unicode.java", "helloworld.java"],
};

/// A heap that seldom needs collecting, and the collector with the best throughput.
const JVM_OPTIONS: [&str; 3] = ["-Xms3g", "-Xmn2g", "-XX:+UseParallelGC"];

impl Language {
    pub fn compare(&self, session: &Session) -> Result<(), String> {
        let (grammar, sample): (Grammar, String) = self.open(session)?;
        let input: String = repeated(&sample, 1);
        let start = || Ok(vec![self.start_antlr(session, &sample, &input)?]);
        script::race(session, &self.work(), (&grammar, &input), size, start)
    }

    pub fn growth(&self, session: &Session) -> Result<(), String> {
        let (grammar, sample): (Grammar, String) = self.open(session)?;
        one_tree::grow(session, &self.work(), &grammar, |times| repeated(&sample, times))
    }

    fn work(&self) -> String {
        format!("the tree of 1 MB of {}", self.name)
    }

    /// The grammar, and the text of its examples.
    fn open(&self, session: &Session) -> Result<(Grammar, String), String> {
        let folder: PathBuf = session.data.join(self.folder);
        let grammar: Grammar = one_tree::read(&folder.join(self.files[self.files.len() - 1]))?
            .with_start(self.start)
            .and_then(|grammar| grammar.with_filters([Filter::First]))
            .map_err(|error| format!("{}: {error}", self.name))?;
        let mut sample: String = String::new();
        for name in self.examples {
            let bytes: Vec<u8> =
                session.read(Path::new(self.folder).join("examples").join(name))?;
            sample += &without_comments(&grammar, &String::from_utf8_lossy(&bytes))
                .map_err(|error| format!("{name}: {error}"))?;
        }
        Ok((grammar, sample))
    }

    /// Generates the parser, compiles it with `Antlr.java`, and starts that.
    fn start_antlr(&self, session: &Session, sample: &str, input: &str) -> Result<Script, String> {
        let jar: PathBuf = jar().ok_or("ANTLR is missing: run `.ci/run`, or set ANTLR_JAR")?;
        let out: PathBuf = script::in_target("benchmarks").join(self.folder);
        script::write(&out.join("sample.txt"), &sample.repeat(10))?;
        script::write(&out.join("input.txt"), input)?;
        script::write(&out.join("Antlr.java"), include_str!("Antlr.java"))?;
        let mut generate: Command = Command::new("java");
        generate.arg("-jar").arg(&jar).args(["-no-listener", "-Xexact-output-dir", "-o"]).arg(&out);
        run(generate.args(self.files.iter().map(|it| session.data.join(self.folder).join(it))))?;

        let classes = std::env::join_paths([&jar, &out]).map_err(|error| error.to_string())?;
        let sources =
            ["Antlr".into(), format!("{}Lexer", self.stem), format!("{}Parser", self.stem)];
        let sources = sources.map(|class: String| out.join(class + ".java"));
        run(Command::new("javac").args(["-encoding", "UTF-8", "-cp"]).arg(&classes).args(sources))?;

        let mut java: Command = Command::new("java");
        java.args(JVM_OPTIONS).arg("-cp").arg(&classes).args(["Antlr", self.stem, self.start]);
        Script::start("ANTLR", java.arg(out.join("sample.txt")).arg(out.join("input.txt")))
    }
}

fn jar() -> Option<PathBuf> {
    std::env::var_os("ANTLR_JAR").map(PathBuf::from).or_else(|| {
        let files = std::fs::read_dir(script::in_target("antlr/node_modules/antlr4ng-cli")).ok()?;
        let mut paths = files.flatten().map(|file| file.path());
        paths.find(|path| path.extension().is_some_and(|it| it == "jar"))
    })
}

fn run(command: &mut Command) -> Result<(), String> {
    let program: String = command.get_program().display().to_string();
    let output = command.output().map_err(|error| format!("{program}: {error}"))?;
    if !output.status.success() {
        return Err(format!("{program}: {}", String::from_utf8_lossy(&output.stderr)));
    }
    Ok(())
}

/// A gap between two tokens that has a comment in it becomes a line break.
fn without_comments(grammar: &Grammar, text: &str) -> Result<String, ambiparse::Error> {
    let (mut kept, mut end): (String, usize) = (String::new(), 0);
    for token in grammar.lex(text)? {
        let gap: &str = &text[end..token.span.start];
        kept += if gap.trim().is_empty() { gap } else { "\n" };
        end = token.span.end;
        kept += &text[token.span];
    }
    Ok(kept + "\n")
}

fn repeated(sample: &str, megabytes: usize) -> String {
    sample.repeat(megabytes * (1_000_000 / sample.len()))
}

/// As `Antlr.java` puts it. A rule that covers no text is not counted.
fn size(tree: &Tree) -> String {
    let is_rule = |visit: &Visit<'_>| match visit {
        Visit::Enter(it) => it.rule().is_some() && !it.is_token() && !it.span().is_empty(),
        Visit::Leave(_) => false,
    };
    format!("{} rules and {} tokens", tree.walk().filter(is_rule).count(), tree.leaves().count())
}
