//! Makes each part of a grammar into a parser, and writes the Rust for it in the same step.

use itertools::Itertools;

use super::program::{Body, is_reserved};
use super::switches::{Switch, Switches};
use super::vocabulary::{class, except, list, node, seq, up_to, word};
use crate::grammar::syntax::charset::is_word_char;
use crate::grammar::{CharSet, Expr, RuleId, error_at};
use crate::prelude::*;
use crate::render::rust::{code, names};
use crate::support::stack::with_room;
use crate::support::wording::quote;
use crate::{Error, Grammar, Layout, Rules};

/// A longer body starts on a line of its own.
const LONGEST_BESIDE_NAME: usize = 36;

/// A parser, and an expression for it.
struct Built {
    parser: Parser<String>,
    rust: String,
    /// A method can't be called on the expression without brackets.
    is_infix: bool,
}

impl Built {
    fn new(parser: Parser<String>, rust: String) -> Built {
        Built { parser, rust, is_infix: false }
    }

    /// The expression, with this call of a method after it.
    fn dot(&self, call: &str) -> String {
        match self.rust.strip_suffix(".clone()") {
            _ if self.is_infix => format!("({}).{call}", self.rust),
            Some(variable) => format!("{variable}.{call}"),
            None => format!("{}.{call}", self.rust),
        }
    }
}

/// A rule has one parser for use between tokens, and another for use inside them.
#[derive(Clone)]
struct Declared {
    id: RuleId,
    is_tight: bool,
    variable: String,
    parser: Parser<String>,
}

struct Builder<'b> {
    grammar: &'b Grammar,
    named: &'b Grammar,
    is_token: &'b [bool],
    switches: &'b Switches,
    rules: &'b Rules,
    names: Vec<String>,
    declared: Vec<Declared>,
    body: Body,
}

/// `named` is `grammar` with a rule for each token in the middle of a rule.
pub(super) fn parser(
    grammar: &Grammar,
    named: &Grammar,
    is_token: &[bool],
    switches: &Switches,
) -> Result<(Parser<String>, Body), Error> {
    let mut body: Result<Body, Error> = Ok(Body::default());
    let parser = mutual(|rules: &Rules| {
        let mut builder = Builder {
            grammar,
            named,
            is_token,
            switches,
            rules,
            names: names::of_functions(named),
            declared: Vec::new(),
            body: Body::default(),
        };
        let (parser, outcome) = builder.whole();
        body = outcome.map(|()| builder.body);
        parser
    });
    Ok((parser, body?))
}

impl Builder<'_> {
    /// The parser is complete even with an error, since `mutual` wants every rule defined.
    fn whole(&mut self) -> (Parser<String>, Result<(), Error>) {
        let is_exact = self.named.layout() == Layout::Exact;
        let start = self.call(self.named.definition.start, is_exact);
        let (mut definitions, mut outcome) = (String::new(), Ok(()));
        let mut done = 0;
        while let Some(Declared { id, is_tight, variable, parser }) =
            self.declared.get(done).cloned()
        {
            let rule = &self.named[id];
            if !is_tight && rule.bodies().any(Expr::has_exception) {
                let message = format!(
                    "rule {} has an exception between tokens, which these combinators can't test",
                    quote(rule.name())
                );
                outcome = Err(error_at(rule.location.as_ref(), message));
            }
            let branches: Vec<Built> = rule.bodies().map(|it| self.part(it, is_tight)).collect();
            let mut body = any(branches, self.switches.of_rule(rule), "\n            ");
            if is_exact || !is_tight {
                body = self.node(id, body);
            }
            self.rules.define(&parser, body.parser);
            definitions += &format!("        rules.define(&{variable}, {});\n", body.rust);
            done += 1;
        }
        for Declared { id, variable, .. } in &self.declared {
            let name = code::string(self.named[*id].name());
            self.body.lines +=
                &format!("        let {variable}: Parser<String> = rules.declare({name});\n");
        }
        let result = start.rust.strip_suffix(".clone()").unwrap_or(&start.rust);
        let skip = if is_exact { "" } else { "space() >> " };
        self.body.lines += &format!("{definitions}        {skip}{result}\n");
        (if is_exact { start.parser } else { space() >> start.parser }, outcome)
    }

    /// A call of a function of the vocabulary.
    fn using(&mut self, function: &'static str, arguments: &str, parser: Parser<String>) -> Built {
        self.body.calls.push(function);
        Built::new(parser, format!("{function}({arguments})"))
    }

    fn node(&mut self, id: RuleId, inside: Built) -> Built {
        let name = self.named[id].name();
        let gap = if inside.is_infix || inside.rust.len() > LONGEST_BESIDE_NAME {
            "\n            "
        } else {
            " "
        };
        let arguments = format!("{},{gap}{}", code::string(name), inside.rust);
        self.using("node", &arguments, node(name, inside.parser))
    }

    fn call(&mut self, id: RuleId, is_tight: bool) -> Built {
        if self.is_token[id.0] && !is_tight {
            let inside = self.call(id, true);
            let token = self.word(inside);
            return if id.0 < self.grammar.rules().len() { self.node(id, token) } else { token };
        }
        let found = self.declared.iter().position(|it| (it.id, it.is_tight) == (id, is_tight));
        let index = found.unwrap_or_else(|| {
            let mut variable = self.names[id.0].clone();
            while is_reserved(&variable) || self.declared.iter().any(|it| it.variable == variable) {
                variable.push('2');
            }
            let parser = self.rules.declare(self.named[id].name());
            self.declared.push(Declared { id, is_tight, variable, parser });
            self.declared.len() - 1
        });
        let Declared { variable, parser, .. } = &self.declared[index];
        Built::new(parser.clone(), format!("{variable}.clone()"))
    }

    fn word(&mut self, inside: Built) -> Built {
        let layout = self.named.layout();
        let arguments = format!("Layout::{layout:?}, {}", inside.rust);
        self.using("word", &arguments, word(layout, inside.parser))
    }

    fn sequence(&mut self, parts: Vec<Built>) -> Built {
        let parts = match <[Built; 1]>::try_from(parts) {
            Ok([only]) => return only,
            Err(parts) => parts,
        };
        let arguments = format!("[{}]", parts.iter().map(|it| &it.rust).join(", "));
        self.using("seq", &arguments, seq(parts.into_iter().map(|it| it.parser)))
    }

    fn literal(&mut self, text: &str, is_tight: bool) -> Built {
        let plain =
            |text: &str| Built::new(string(text), format!("string({})", code::string(text)));
        if is_tight || text.is_empty() {
            return plain(text);
        }
        let text = self.named.escaped_space(text).unwrap_or_else(|| text.into());
        let words: Vec<&str> = match text.trim() {
            "" => vec![&text],
            _ => text.split_whitespace().collect(),
        };
        let words = words.into_iter().map(|it| {
            let is_sign = !it.starts_with(is_word_char) && !it.ends_with(is_word_char);
            if self.named.layout() == Layout::Skip && (is_sign || it.chars().count() == 1) {
                Built::new(symb(it), format!("symb({})", code::string(it)))
            } else {
                self.word(plain(it))
            }
        });
        let words: Vec<Built> = words.collect();
        self.sequence(words)
    }

    fn class(&mut self, set: &CharSet, is_tight: bool) -> Built {
        let ranges = Vec::from_iter(set.ranges());
        let ends = ranges.iter().map(|it| [*it.start(), *it.end()].map(code::character));
        let arguments = format!("&[{}]", ends.map(|it| it.join("..=")).join(", "));
        let one = self.using("class", &arguments, class(&ranges));
        match self.named.layout() {
            _ if is_tight => one,
            Layout::Skip => Built::new(token(one.parser), format!("token({})", one.rust)),
            _ => self.word(one),
        }
    }

    fn caseless(&mut self, text: &str, is_tight: bool) -> Built {
        let parts: Vec<Built> = if is_tight || text.chars().nth(1).is_none() {
            text.chars().map(|c| self.class(&CharSet::either_case(c), is_tight)).collect()
        } else {
            let spelled = |it: &str| {
                let inside = self.caseless(it, true);
                self.word(inside)
            };
            text.split_whitespace().map(spelled).collect()
        };
        self.sequence(parts)
    }

    fn repetition(
        &mut self,
        item: &Built,
        min: usize,
        max: Option<usize>,
        switch: &Switch,
    ) -> Built {
        let Built { parser, rust, .. } = item;
        let mut parts: Vec<Built> = Vec::new();
        if min > 0 {
            parts.push(self.using(
                "list",
                &item.dot(&format!("times({min})")),
                list(parser.times(min)),
            ));
        }
        let suffix = if switch.is_first { "" } else { "_all" };
        let option = if switch.is_first { Parser::optional } else { Parser::optional_all };
        let many = if switch.is_first { Parser::many } else { Parser::many_all };
        parts.extend(match max.map(|max| max.checked_sub(min)) {
            Some(None) => return any(Vec::new(), switch, ""),
            Some(Some(0)) => None,
            Some(Some(1)) => Some(self.using(
                "list",
                &item.dot(&format!("optional{suffix}()")),
                list(option(parser)),
            )),
            Some(Some(more)) => {
                let arguments = format!("{more}, {rust}, Parser::optional{suffix}");
                Some(self.using("up_to", &arguments, up_to(more, parser.clone(), option)))
            }
            None => {
                Some(self.using("list", &item.dot(&format!("many{suffix}()")), list(many(parser))))
            }
        });
        self.sequence(parts)
    }

    fn parts(&mut self, parts: &[Expr], is_tight: bool) -> Vec<Built> {
        parts.iter().map(|part| self.part(part, is_tight)).collect()
    }

    fn part(&mut self, expr: &Expr, is_tight: bool) -> Built {
        with_room(|| match expr {
            Expr::Name(name) if let Some(id) = self.named.id_of(name) => self.call(id, is_tight),
            Expr::Literal(text) | Expr::Name(text) => self.literal(text, is_tight),
            Expr::Caseless(text) => self.caseless(text, is_tight),
            Expr::Class(set) => self.class(set, is_tight),
            Expr::Sequence(parts) => {
                let parts = self.parts(parts, is_tight);
                self.sequence(parts)
            }
            Expr::Choice(all) => any(self.parts(all, is_tight), self.switches.of_part(expr), " "),
            Expr::Except(sides) => {
                let (kept, excluded) = (self.part(&sides[0], is_tight), self.part(&sides[1], true));
                let arguments = format!("{}, {}", kept.rust, excluded.rust);
                self.using("except", &arguments, except(kept.parser, excluded.parser))
            }
            _ if let Some((part, min, max)) = expr.repetition() => {
                let item = self.part(part, is_tight);
                self.repetition(&item, min, max, self.switches.of_part(expr))
            }
            // Prose matches nothing, and `prepare` lets no other kind through.
            _ => Built::new(zero(), "zero::<String>()".into()),
        })
    }
}

/// A choice, with `gap` before each operator.
fn any(branches: Vec<Built>, switch: &Switch, gap: &str) -> Built {
    let branches = match <[Built; 1]>::try_from(branches) {
        Ok([only]) => return only,
        Err(none) if none.is_empty() => return Built::new(zero(), "zero::<String>()".into()),
        Err(branches) => branches,
    };
    let operator = format!("{gap}{} ", if switch.is_first { '|' } else { '+' });
    let operand = |it: &Built| if it.is_infix { format!("({})", it.rust) } else { it.rust.clone() };
    let rust = branches.iter().map(operand).join(&operator);
    let parsers: Vec<Parser<String>> = branches.into_iter().map(|it| it.parser).collect();
    let parser = if switch.is_first { first_of(parsers) } else { choice(parsers) };
    Built { parser, rust, is_infix: true }
}
