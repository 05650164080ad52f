//! A fast path for `r = r x | r y | z`. There is one seed at a time, so the search is a loop, and
//! the seed's value is moved into its extension. In a predictive run, it does for `+` too.

use crate::algebra::Value;
use crate::parser::combinators::choice::{alternatives, choose};
use crate::parser::engine::fast::Direct;
use crate::parser::engine::{Found, Keep, Run};
use crate::parser::typed::{Seed, Typed, View};

pub(super) struct Greedy<T> {
    /// The steps of [`Direct`], with their types.
    steps: Vec<Typed<T>>,
    /// The other alternatives.
    roots: Typed<T>,
}

impl<T: Value> Greedy<T> {
    pub(super) fn new(mut body: &Typed<T>, direct: &Direct) -> Self {
        // Its labels.
        while let View::Core(inner) = body.combinator().view() {
            body = inner;
        }
        let keep = if direct.is_greedy { Keep::First } else { Keep::All };
        let (mut steps, mut roots): (Vec<Typed<T>>, Vec<Typed<T>>) = (Vec::new(), Vec::new());
        for alternative in alternatives(body.combinator().view(), keep) {
            let is_step = direct
                .steps
                .get(steps.len())
                .is_some_and(|it| it.part.id() == alternative.part().id());
            if is_step { &mut steps } else { &mut roots }.push(alternative);
        }
        let roots = if roots.len() == 1 { roots.remove(0) } else { choose(&roots, Keep::First) };
        Greedy { steps, roots }
    }

    pub(super) fn grow(&self, direct: &Direct, run: &mut Run<'_>, start: usize) -> Found<T> {
        let (root, mut end) = self.roots.first_framed(run, start)?;
        let mut value = Some(root);
        'rounds: while run.step(start) {
            for (index, step) in self.steps.iter().enumerate() {
                if !run.passes(&direct.steps[index].guard, end) {
                    continue;
                }
                let seed = Seed { value: &mut value, start, end };
                let extended = step.combinator().extend(run, seed, &mut |_, further| {
                    end = further;
                    true
                });
                if extended.is_some() {
                    value = extended;
                    continue 'rounds;
                }
            }
            break;
        }
        if run.is_halted() { None } else { Some((value?, end)) }
    }
}
