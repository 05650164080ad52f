//! Says how an answer's reply differs from the solution's.

use itertools::Itertools;

use crate::wire::{Item, Reply};

/// Of a longer list, only this many results are shown.
const LONGEST_LIST: usize = 12;

/// What an answer did wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slip {
    Accepts,
    Refuses,
    Order,
    /// It has some of the results.
    Fewer,
    /// It has all the results, and others or copies.
    More,
    LeavesUnread,
    ReadsTooMuch,
    Value,
    Message,
}

pub fn show(reply: &Reply) -> String {
    match reply {
        Reply::List(items) => {
            let shown = items.iter().take(LONGEST_LIST).map(show_item).join(", ");
            match items.len().saturating_sub(LONGEST_LIST) {
                0 => format!("[{shown}]"),
                more => format!("[{shown}, and {more} more]"),
            }
        }
        Reply::Error(message) => format!("the error {message:?}"),
        Reply::Text(text) => text.clone(),
        Reply::Panicked(_) | Reply::Unwritten => "a panic".to_string(),
    }
}

fn show_item(Item { value, rest }: &Item) -> String {
    rest.as_ref().map_or_else(|| value.clone(), |rest| format!("({value}, {rest:?})"))
}

/// The slip, and a sentence about it. The replies differ. `input` is the text that was parsed.
pub fn describe(yours: &Reply, ours: &Reply, input: Option<&str>) -> (Slip, String) {
    match (items(yours), items(ours), input) {
        (Some([]), Some([]), _) => {
            (Slip::Message, "Yours is right to refuse it, but says so in other words.".into())
        }
        (Some(_), Some([]), Some(input)) => {
            (Slip::Accepts, format!("Yours accepts {input:?}, which it should refuse."))
        }
        (Some([]), Some(_), Some(input)) => {
            (Slip::Refuses, format!("Yours refuses {input:?}, which it should accept."))
        }
        (Some(yours), Some(ours), _) => between_lists(yours, ours),
        _ => (Slip::Value, format!("Yours says {} in place of {}.", show(yours), show(ours))),
    }
}

fn items(reply: &Reply) -> Option<&[Item]> {
    match reply {
        Reply::List(items) => Some(items),
        Reply::Error(_) => Some(&[]),
        _ => None,
    }
}

fn between_lists(yours: &[Item], ours: &[Item]) -> (Slip, String) {
    match (unmatched(yours, ours), unmatched(ours, yours)) {
        (None, None) => (Slip::Order, "Yours has the right results, in another order.".into()),
        (None, Some(missing)) => {
            let shown = show_item(missing);
            let mut sentence = if yours.len() == 1 && yours == &ours[..1] {
                format!("Yours keeps only the first of the {} results.", ours.len())
            } else if yours.contains(missing) {
                format!("Yours drops a copy of {shown}.")
            } else {
                format!("Yours misses the result {shown}.")
            };
            if yours.contains(missing) {
                sentence += " Equal ones count separately.";
            }
            (Slip::Fewer, sentence)
        }
        (Some(extra), None) if ours.contains(extra) => {
            (Slip::More, format!("Yours gives {} too many times.", show_item(extra)))
        }
        (Some(extra), None) => {
            (Slip::More, format!("Yours also gives {}, which it should not.", show_item(extra)))
        }
        (Some(extra), Some(missing)) => between_items(extra, missing),
    }
}

/// The first of `these` that has no partner of its own among `those`.
fn unmatched<'a>(these: &'a [Item], those: &[Item]) -> Option<&'a Item> {
    let mut partners = those.iter().collect_vec();
    these.iter().find(|&item| {
        let partner = partners.iter().position(|&other| other == item);
        partner.map(|at| partners.swap_remove(at)).is_none()
    })
}

fn between_items(yours: &Item, ours: &Item) -> (Slip, String) {
    let [your_rest, our_rest] = [yours, ours].map(|item| item.rest.as_deref().unwrap_or_default());
    if your_rest == our_rest {
        (Slip::Value, format!("Yours gives {} where the value is {}.", yours.value, ours.value))
    } else if let Some(unread) = your_rest.strip_suffix(our_rest) {
        (Slip::LeavesUnread, format!("Yours leaves {unread:?} unread, which it should consume."))
    } else if let Some(eaten) = our_rest.strip_suffix(your_rest) {
        (Slip::ReadsTooMuch, format!("Yours consumes {eaten:?}, which it should leave."))
    } else {
        (Slip::Value, format!("Yours leaves {your_rest:?}, which is not how the input ends."))
    }
}
