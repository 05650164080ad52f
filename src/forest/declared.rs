//! An input as the LR table of a yacc file sees it.

use super::build::tree::Tree;
use super::parse::Forest;
use crate::Grammar;
use crate::grammar::analysis::cfg::Symbol;
use crate::grammar::compile::yacc::blame::Blame;
use crate::grammar::compile::yacc::table::Table;
use crate::support::wording::{line_and_column, quote};

/// A terminal of the table, and the offset at which it starts.
pub(crate) struct TableToken {
    pub(crate) terminal: Symbol,
    pub(crate) offset: usize,
}

impl Forest {
    /// The tokens of the first parse; `None` if one of them has no name.
    pub(crate) fn table_tokens(&self, table: &Table) -> Option<Vec<TableToken>> {
        let (grammar, tree) = (self.grammar(), self.trees().try_next().ok()??);
        let (mut tokens, mut pending): (Vec<TableToken>, Vec<&Tree>) = (Vec::new(), vec![&tree]);
        while let Some(tree) = pending.pop() {
            let rule = tree.rule().and_then(|name| grammar.id_of(name));
            if rule.is_some_and(|rule| table.grammar.has_rule(rule)) {
                pending.extend(tree.children().iter().rev());
            } else if !tree.span().is_empty() {
                let word = match tree.rule().or(tree.text())? {
                    "\\n" if table.grammar.token_named("\n").is_some() => "\n",
                    word => word,
                };
                let terminal = table.grammar.token_named(word)?;
                tokens.push(TableToken { terminal, offset: tree.span().start });
            }
        }
        Some(tokens)
    }

    /// The declaration by which `strict` refuses the input. This forest is of the same rules.
    pub(super) fn declaration_against(&self, strict: &Grammar) -> Option<String> {
        let table = (!strict.levels().is_empty()).then(|| strict.yacc_table())??;
        let tokens = self.table_tokens(table)?;
        let terminals: Vec<Symbol> = tokens.iter().map(|it| it.terminal).collect();
        let Blame { decision, alternative, at } =
            table.blame(strict.definition.start, &terminals)?;
        let word = table.grammar.word(decision.token)?;
        let own = strict[alternative.0].alternatives()[alternative.1].annotations.as_ref()?;
        let of_rule = strict.declaration(decision.rule_level, own.level_token.as_ref()?);
        let of_token = strict.declaration(decision.token_level, word);
        let offset = tokens.get(at).map_or(self.input.len(), |it| it.offset);
        let (line, column) = line_and_column(&self.input, offset);
        let line = if line > 1 { format!("line {line}, ") } else { String::new() };
        let token = format!("the {} in {line}column {column}", quote(strict.written(word)));
        let rule = quote(&strict.alternative_name(alternative));
        let why = match decision.rule_level == decision.token_level {
            true => of_token,
            false if decision.ruling.forbids_later => format!("{of_rule}, above {of_token},"),
            false => format!("{of_token}, above {of_rule},"),
        };
        Some(match (decision.ruling.forbids_earlier, decision.ruling.forbids_later) {
            (true, true) => format!("{why} forbids {token} after {rule}"),
            (true, false) => format!("{why} keeps {rule} from ending before {token}"),
            _ => format!("{why} ends {rule} before {token}"),
        })
    }
}
