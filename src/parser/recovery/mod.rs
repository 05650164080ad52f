//! Going on after an error, to report several and to build a partial tree.

mod rebuild;
mod tracked;

use self::rebuild::Rebuilder;
use self::tracked::Tracked;
use super::engine::Boxed;
use super::running::Job;
use super::typed::Kind;
use crate::algebra::Value;
use crate::{Error, ErrorKind, Input, Limited, Limits, Parser, Shared};

impl<T: Value, I: Input + ?Sized> Parser<T, I> {
    /// Just `self`, except under [`Self::parse_recovering`]. There, if `self` has no result and
    /// `fallback` has one from the same place, the error of `self` is recorded and the result of
    /// `fallback` is used.
    ///
    /// A fallback usually skips to a sign such as `;`, and gives a value that stands for the hole.
    /// In a list, let it fail at the end of the list, or it will report an item there.
    pub fn recover(&self, fallback: Parser<T, I>) -> Self {
        Parser::from_typed(self.typed.clone().wrap(Kind::Recover(fallback.typed.into_part())))
    }

    /// The first complete value, and the errors that were [recovered from](Self::recover) on the
    /// way to it, in order.
    ///
    /// Valid input gives no error. If even recovery finds no complete value, there is `None`, and
    /// the last error is the one that stopped it. Past a limit, that is the only error.
    ///
    /// ```
    /// # use ambiparse::prelude::*;
    /// let statement = (natural().map(Some) << char(';')).recover((munch(|c| c != ';') >> char(';')).to(None));
    /// let (value, errors) = statement.many().parse_recovering("1;x;3y;4;");
    /// assert_eq!(value, Some(vec![Some(1), None, None, Some(4)]));
    /// assert_eq!(errors[0].to_string(), "line 1, column 3: expected number, found `x`");
    /// assert_eq!(errors[1].to_string(), "line 1, column 6: expected digit or `;`, found `y`");
    /// ```
    pub fn parse_recovering(&self, input: &I) -> (Option<T>, Vec<Error>) {
        self.with_limits(Limits::default()).parse_recovering(input)
    }
}

impl<T: Value, I: Input + ?Sized> Limited<T, I> {
    /// As [`Parser::parse_recovering`].
    pub fn parse_recovering(&self, input: &I) -> (Option<T>, Vec<Error>) {
        match recovering(self.job(&input)) {
            Ok((value, errors)) => (value.map(Boxed::take), errors),
            Err(error) => (None, vec![error]),
        }
    }
}

impl<T: Value, I: Input + ?Sized> Shared<T, I> {
    /// As [`Parser::parse_recovering`].
    pub fn parse_recovering(&self, input: &I) -> (Option<T>, Vec<Error>) {
        self.parser().parse_recovering(input)
    }
}

fn first_complete(job: Job<'_>) -> Result<Option<Boxed>, Error> {
    let mut first = None;
    job.complete(1, &mut |value, _| first = Some(value.take_boxed()))?;
    Ok(first)
}

fn recovering(job: Job<'_>) -> Result<(Option<Boxed>, Vec<Error>), Error> {
    let first_error = match first_complete(job) {
        Err(error) if error.kind() == ErrorKind::NoParse => error,
        other => return Ok((other?, Vec::new())),
    };
    let rebuilder = Rebuilder::new();
    let rebuilt = rebuilder.rebuild(job.part);
    let recovering = Job { part: rebuilt.part(), ..job };
    let finish = |tracked: Boxed| {
        let (value, failed) = tracked.take::<Tracked>().finish(&job.input);
        (value, Vec::from_iter(failed.iter().map(|(part, at)| Job { part, ..job }.failure_at(*at))))
    };
    let last_error = match first_complete(recovering) {
        Ok(tracked) => {
            let (value, errors) = tracked.map(finish).unzip();
            return Ok((value, errors.unwrap_or_default()));
        }
        Err(error) if error.kind() == ErrorKind::NoParse => error,
        Err(error) => return Err(error),
    };
    // No reading is complete, so the errors are those of the first that is not.
    let mut errors = recovering.first()?.map(|(tracked, _)| finish(tracked).1).unwrap_or_default();
    if errors.is_empty() {
        errors.push(first_error);
    }
    if errors.iter().all(|earlier| earlier.span().start < last_error.span().start) {
        errors.push(last_error);
    }
    Ok((None, errors))
}
