//! The memory limit, and reports of progress.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

use crate::{Error, ErrorKind, Limits};

/// How far a parse, or later a count, has got. Another thread can read it, or stop the work,
/// through a clone.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    fraction: AtomicU32,
    is_cancelled: AtomicBool,
    listener: Option<fn(f32)>,
}

impl Progress {
    /// Also calls `listener` with each new fraction, for a program with no second thread to watch.
    #[cfg(feature = "playground")]
    #[doc(hidden)]
    pub fn reporting_to(listener: fn(f32)) -> Progress {
        Progress(Arc::new(Shared { listener: Some(listener), ..Shared::default() }))
    }

    /// From 0 to 1. It starts again with each pass over the forest.
    pub fn fraction(&self) -> f32 {
        f32::from_bits(self.0.fraction.load(Relaxed))
    }

    /// Makes the work that reports to this end soon with an error, if it is of a kind that can
    /// fail.
    pub fn cancel(&self) {
        self.0.is_cancelled.store(true, Relaxed);
    }

    /// Whether [`Progress::cancel`] has been called.
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.0.is_cancelled.load(Relaxed)
    }

    pub(crate) fn set(&self, done: usize, total: usize) {
        let fraction = done as f32 / total.max(1) as f32;
        self.0.fraction.store(fraction.to_bits(), Relaxed);
        if let Some(listener) = self.0.listener {
            listener(fraction);
        }
    }
}

pub(crate) fn cancelled() -> Error {
    Error::nowhere(ErrorKind::Cancelled, "the work was cancelled".into())
}

/// About a second's work. After each such stretch the memory still needed is forecast.
const WORK_PER_FORECAST: u64 = 1 << 27;

/// No limit is higher than this. A node or an edge takes at least 12 bytes, so their ids fit in 31
/// bits.
const MOST_BYTES: usize = (u32::MAX as usize / 2).saturating_mul(12);

/// How a parse stood at the last forecast.
#[derive(Clone, Copy, Default)]
struct Forecast {
    work: u64,
    offset: usize,
    bytes: usize,
}

/// Whether the `length` bytes after `recent` are like those in it: they have no two neighbours,
/// white space aside, that it lacks. A rate of growth says nothing about text of another kind.
fn goes_on_alike(input: &[u8], recent: Range<usize>, length: usize) -> bool {
    const LEAST_SAMPLE: usize = 256;
    let start = recent.start.min(recent.end.saturating_sub(LEAST_SAMPLE));
    let Some(text) = input.get(start..=recent.end.saturating_add(length)) else { return false };
    let mut is_seen = vec![false; 1 << 16];
    let mut pair = 0_u16;
    for (at, &byte) in (start..).zip(text).filter(|(_, byte)| !byte.is_ascii_whitespace()) {
        pair = pair << 8 | u16::from(if byte.is_ascii_digit() { b'0' } else { byte });
        if !std::mem::replace(&mut is_seen[usize::from(pair)], true) && at >= recent.end {
            return false;
        }
    }
    true
}

#[derive(Clone)]
pub(crate) struct Budget {
    pub(crate) memory: usize,
    pub(crate) progress: Progress,
    last: Forecast,
}

impl Budget {
    pub(crate) fn new(limits: Limits, progress: Progress) -> Budget {
        Budget { memory: limits.memory.min(MOST_BYTES), progress, last: Forecast::default() }
    }

    /// The same limit, for another parse.
    pub(crate) fn renewed(&self) -> Budget {
        Budget { last: Forecast::default(), ..self.clone() }
    }

    /// The same limit, for work that has no way to report that it was cancelled.
    pub(crate) fn uncancellable(&self) -> Budget {
        Budget { progress: Progress::default(), ..self.clone() }
    }

    #[inline]
    pub(crate) fn check_progress(
        &mut self,
        bytes: usize,
        work: u64,
        input: &str,
        offset: usize,
    ) -> Result<(), Error> {
        self.progress.set(offset, input.len());
        let refuse = |problem: String| {
            Err(Error::new(input, ErrorKind::MemoryLimit, problem, offset..offset))
        };
        if self.progress.is_cancelled() {
            return Err(cancelled());
        }
        if bytes > self.memory {
            return refuse(self.exceeded("the chart needs"));
        }
        let last = self.last;
        if work - last.work >= WORK_PER_FORECAST && offset > last.offset {
            self.last = Forecast { work, offset, bytes };
            let rate = (bytes - last.bytes) as f64 / (offset - last.offset) as f64;
            let affordable = ((self.memory - bytes) as f64 / rate) as usize;
            if goes_on_alike(input.as_bytes(), last.offset..offset, affordable) {
                return refuse(self.exceeded(
                    "the input is so ambiguous that, at this rate, the chart would need",
                ));
            }
        }
        Ok(())
    }

    /// Refuses unless `bytes` are within the limit. `what` ends in a verb.
    #[inline]
    pub(crate) fn check(&self, bytes: usize, what: &str) -> Result<(), Error> {
        if self.progress.is_cancelled() || bytes > self.memory {
            Err(self.refusal(what))
        } else {
            Ok(())
        }
    }

    #[cold]
    fn refusal(&self, what: &str) -> Error {
        match self.progress.is_cancelled() {
            true => cancelled(),
            false => Error::nowhere(ErrorKind::MemoryLimit, self.exceeded(what)),
        }
    }

    fn exceeded(&self, what: &str) -> String {
        let units = [(30, "GiB"), (20, "MiB"), (10, "KiB")];
        let (shift, unit) = units
            .into_iter()
            .find(|(shift, _)| self.memory.trailing_zeros() >= *shift)
            .unwrap_or((0, "bytes"));
        format!("{what} more than the memory limit of {} {unit}", self.memory >> shift)
    }
}

#[cfg(test)]
mod tests {
    use super::goes_on_alike;

    #[test]
    fn a_forecast_reaches_only_as_far_as_the_input_stays_alike() {
        let input = "x + ".repeat(1000) + "x ;" + &" y".repeat(1000);
        assert!(goes_on_alike(input.as_bytes(), 400..800, 3000));
        assert!(!goes_on_alike(input.as_bytes(), 400..800, 3500));
        assert!(!goes_on_alike(input.as_bytes(), 5000..5400, 1000));
    }
}
