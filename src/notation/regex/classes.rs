//! The sets of characters that regular expressions name, such as `\w`.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use crate::grammar::CharSet;

fn from_unicode(class: &ClassUnicode) -> CharSet {
    class.iter().map(|range| range.start()..=range.end()).collect()
}

/// The members of a class in the syntax of the crate `regex`, if it is one.
pub(in crate::notation) fn members(class: &str) -> Option<CharSet> {
    // A small build only recognises the notations that have classes, so it needs no tables.
    if cfg!(ambiparse_small) {
        return Some(CharSet::default());
    }
    match regex_syntax::parse(class).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(from_unicode(&class)),
        HirKind::Literal(text) => Some(str::from_utf8(&text.0).ok()?.chars().collect()),
        _ => None,
    }
}

/// `set`, with the other cases of its letters.
pub(in crate::notation) fn in_any_case(set: &CharSet) -> CharSet {
    if cfg!(ambiparse_small) {
        return set.clone();
    }
    let ranges = set.ranges().map(|range| ClassUnicodeRange::new(*range.start(), *range.end()));
    let mut class = ClassUnicode::new(ranges);
    class.case_fold_simple();
    from_unicode(&class)
}

/// What `\d`, `\s` or `\w` stands for, or the same letter as a capital. `is_wide` is Python's way.
pub(super) fn named(letter: char, is_wide: bool, is_python: bool) -> Option<CharSet> {
    let set = members(match letter.to_ascii_lowercase() {
        'd' if is_wide => r"\p{Nd}",
        'd' => "[0-9]",
        'w' if is_wide => r"[\p{L}\p{N}_]",
        'w' => "[0-9A-Za-z_]",
        's' if is_wide => r"[\s\x1c-\x1f]",
        's' if is_python => r"[ \t-\r]",
        's' => r"[\s\u{feff}--\x85]",
        _ => return None,
    })?;
    Some(if letter.is_ascii_uppercase() { set.complement() } else { set })
}
