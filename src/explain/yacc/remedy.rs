//! Looks for the lines that settle an input's ambiguities in a yacc file. Each change is kept only
//! once the changed text has been read, and the input parsed with it.

use super::amend::{Amender, Placed};
use super::conflict::ConflictFinder;
use super::draft::Draft;
use crate::explain::explanation::Edit;
use crate::explain::groups::{Group, groups};
use crate::forest::Forest;
use crate::{Error, Grammar, Limits, Notation};

/// Each change costs a new table and a parse.
const MOST_CHANGES: usize = 32;

/// The changes to the file, and the input's forest after them.
pub(in crate::explain) fn edits(forest: &Forest) -> Result<Option<(Vec<Edit>, Forest)>, Error> {
    let (grammar, definition) = (forest.grammar(), &forest.grammar().definition);
    let has_own_levels = (definition.declarations.as_ref())
        .is_some_and(|it| it.level_spans.len() == definition.levels.len());
    let source = definition.declaring_text();
    let Some(source) =
        source.filter(|_| has_own_levels && grammar.notation() == Some(Notation::Yacc))
    else {
        return Ok(None);
    };
    let (mut draft, mut placed, mut settled) = (Draft::new(&source.text), Placed::default(), None);
    for _ in 0..MOST_CHANGES {
        let now: &Forest = settled.as_ref().unwrap_or(forest);
        let (count, finder) = (now.try_count()?, ConflictFinder::new(now));
        let attempt = |Group { site, finding, .. }: Group| {
            let mut amender =
                Amender { grammar: now.grammar(), text: &draft.text, placed: &mut placed };
            let conflict = finder.as_ref()?.at(&site);
            let changes = match &conflict {
                Some(conflict) => amender.settle(conflict, &finding)?,
                None => amender.prefer_first(&site)?,
            };
            let changed = draft.changed(changes)?;
            let parsed = reread(now.grammar(), &changed.text)?
                .parse_within(&now.input, now.budget.renewed());
            let parsed = parsed.ok().filter(|it| it.has_parse())?;
            // Writing an operator out only prepares for its level.
            let is_preparation = conflict.is_some_and(|it| it.hidden_operator().is_some());
            (is_preparation || parsed.try_count().ok()? < count).then_some((changed, parsed))
        };
        let Some((changed, parsed)) = groups(now).into_iter().take(MOST_CHANGES).find_map(attempt)
        else {
            break;
        };
        (draft, settled) = (changed, Some(parsed));
    }
    forest.budget.check(0, "")?;
    let count = forest.try_count()?;
    let settled = settled.filter(|it| it.try_count().is_ok_and(|after| after < count));
    Ok(settled.map(|settled| (draft.edits(&source.text), settled)))
}

/// A short sentence of the grammar that it has no longer after the changes. In yacc a level takes an
/// action away for good, whether or not the other can go on.
pub(in crate::explain) fn lost_sentence(before: &Grammar, after: &Grammar) -> Option<String> {
    const MOST_TRIED: usize = 100;
    let mut covering = before.covering_sentences().unwrap_or_default();
    covering.truncate(MOST_TRIED);
    let sentences = before.sentences(MOST_TRIED).unwrap_or_default().into_iter().chain(covering);
    let mut short = sentences.filter(|it| it.split_whitespace().count() <= 12);
    short.find(|it| after.count(it).is_ok_and(|count| count == 0.into()))
}

/// `grammar` with `text` in place of its file. What the user has added or chosen stays.
fn reread(grammar: &Grammar, text: &str) -> Option<Grammar> {
    let limits = Limits::default().grammar_size(grammar.definition.size_limit);
    let mut new = Grammar::read_with("", text, Some(Notation::Yacc), limits).ok()?;
    if grammar.definition.lexing.has_caseless_keywords {
        new = new.with_keywords_in_any_case();
    }
    let is_from_file = |name: &str| {
        grammar
            .rule(name)
            .is_some_and(|it| it.alternatives().iter().all(|it| it.annotations.is_some()))
    };
    let changed = grammar.clone().edited(|definition| {
        new.rules()
            .iter()
            .filter(|it| is_from_file(it.name()))
            .for_each(|it| definition.put(it.clone()));
        definition.levels = new.definition.levels.clone();
        definition.declarations = new.definition.declarations.clone();
    });
    changed.within_size_limit().ok()
}
