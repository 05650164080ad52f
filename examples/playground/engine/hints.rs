//! The library's hints, in terms of the page's controls.

use ambiparse::Hint;

/// The command's reports call it by this name.
pub fn with_flags(hint: &Hint) -> String {
    match hint {
        Hint::StartAt(rule) => format!("try choosing `{rule}` under Start"),
        Hint::KeepNotation(name) => {
            format!("choosing `{name}` under Notation accepts this reading")
        }
        Hint::ChooseLayout => "choose `skip` or `exact` under Layout".into(),
        Hint::ChooseStart => "choose one under Start".into(),
        Hint::Redefine => "write the rule in another way".into(),
        Hint::ChooseNotation | Hint::ConfirmNotation => "choose one under Notation".into(),
        Hint::DropPrecedence => "the filter --no-precedence leaves out the declarations".into(),
    }
}
