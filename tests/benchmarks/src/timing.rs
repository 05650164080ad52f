//! Timing that treats the contestants alike.

use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 41;

/// The median time of each contestant. They take turns, so that a busy moment hits them all, and
/// dropping a result is not timed.
pub fn race<T, const N: usize>(contestants: [&dyn Fn() -> T; N]) -> [Duration; N] {
    let mut times: [Vec<Duration>; N] = [const { Vec::new() }; N];
    for _ in 0..ROUNDS {
        for (contestant, times) in contestants.iter().zip(&mut times) {
            let start: Instant = Instant::now();
            let result: T = black_box(contestant());
            times.push(start.elapsed());
            drop(result);
        }
    }
    times.map(|mut times: Vec<Duration>| *times.select_nth_unstable(ROUNDS / 2).1)
}
