//! When a search must end: at its time-out, or once it is cancelled.

use std::time::Duration;

use super::options::Search;
use crate::Progress;
use crate::support::Instant;

#[derive(Clone)]
pub(crate) struct Clock {
    started: Instant,
    timeout: Duration,
    progress: Progress,
}

impl Clock {
    pub(crate) fn start(search: &Search) -> Clock {
        Clock {
            started: Instant::now(),
            timeout: search.timeout,
            progress: search.progress.clone(),
        }
    }

    pub(crate) fn is_late(&self) -> bool {
        self.progress.is_cancelled() || self.started.elapsed() >= self.timeout
    }

    /// Whether this part of the time-out has passed, or the search is cancelled.
    pub(crate) fn is_past(&self, part: f64) -> bool {
        self.progress.is_cancelled()
            || self.started.elapsed().as_secs_f64() > self.timeout.as_secs_f64() * part
    }

    pub(crate) fn time_left(&self) -> Duration {
        self.timeout.saturating_sub(self.started.elapsed())
    }

    /// `search`, with the time that is left.
    pub(crate) fn rest_of(&self, search: &Search) -> Search {
        search.clone().timeout(self.time_left())
    }

    /// A clock that starts now, and ends after `time` or with this one.
    pub(super) fn within(&self, time: Duration) -> Clock {
        Clock { started: Instant::now(), timeout: time.min(self.time_left()), ..self.clone() }
    }
}
