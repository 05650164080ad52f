//! The value of a long sum of products, with one grammar written in several styles.

mod by_winnow;
mod input;
mod styles;

pub use self::input::expression;
pub use self::styles::all as styles;
use crate::contest::Session;

pub fn compare(session: &Session) -> Result<(), String> {
    let text: String = expression(1_000_000);
    for (style, parser) in styles() {
        session.race(
            &format!("1 MB, by {style}"),
            &[
                ("ambiparse", &|| Some(parser.parse_unique(&text).expect("the text is a sum"))),
                ("winnow", &|| by_winnow::parse(&text)),
            ],
        )?;
    }
    Ok(())
}
