//! Everything needed to write a parser of text: `use ambiparse::prelude::*`.
//!
//! | To read | Use | Results |
//! |---|---|---|
//! | nothing | [`pure`], [`zero`], [`eof`] | one; none; one at the end |
//! | a character | [`item`], [`sat`], [`char()`], [`one_of`], [`none_of`], [`digit`], [`letter`] | at most one |
//! | text | [`string`], [`munch`], [`munch1`], [`space`], [`token`], [`symb`] | at most one |
//! | a number | [`natural`], [`integer`], [`float`] | at most one |
//! | one thing, then another | `>>`, `<<`, [`zip`](Parser::zip), [`map2`](Parser::map2), [`map3`], [`between`](Parser::between) | every combination |
//! | something that depends on a value | [`bind`](Parser::bind), [`mdo!`] | every combination |
//! | any of several | `+`, [`choice`], [`optional_all`](Parser::optional_all) | all |
//! | the first of several | `\|`, [`first!`], [`first_of`], [`optional`](Parser::optional), [`or_value`](Parser::or_value) | at most one |
//! | the best of several | [`or_else`](Parser::or_else), [`longest`] | all of the best |
//! | as many as there are | [`many`](Parser::many), [`sep_by`](Parser::sep_by), [`skip_many`](Parser::skip_many), [`fold_many`](Parser::fold_many) | exactly one |
//! | at least some | [`many1`](Parser::many1), [`sep_by1`](Parser::sep_by1), [`at_least`](Parser::at_least), [`times`](Parser::times) | one for each reading of the required items |
//! | any number | [`many_all`](Parser::many_all), [`many1_all`](Parser::many1_all) | all |
//! | operators | [`chainl1`](Parser::chainl1), [`chainr1`](Parser::chainr1), [`Precedence`] | one for each of the first operand |
//! | ahead | [`look_ahead`], [`not_followed_by`] | all; at most one |
//! | recursively | [`fix`], [`mutual`], [`defer`], [`memo`](Parser::memo) | those of the rule |
//!
//! Values are changed by [`map`](Parser::map), [`map_slice`](Parser::map_slice),
//! [`to`](Parser::to) and [`spanned`](Parser::spanned), and tested by [`filter`](Parser::filter)
//! and [`try_map`](Parser::try_map).

pub use crate::algebra::{Applicative, Functor, Monad, MonadPlus, MonadZero};
pub use crate::text::*;
pub use crate::{
    Parser, Precedence, choice, defer, first, first_of, fix, longest, look_ahead, map3, map4, map5,
    map6, map7, map8, mdo, mutual, not_followed_by,
};
