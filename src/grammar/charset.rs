//! Sets of characters.

use std::fmt;
use std::ops::RangeInclusive;

use itertools::Itertools;

use crate::diagnostic::quote;

/// A set of characters.
///
/// ```
/// # use ambiparse::grammar::CharSet;
/// let hex = CharSet::from_iter(['0'..='9', 'a'..='f']);
/// assert!(hex.contains('c') && !hex.contains('g'));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct CharSet {
    /// Sorted, and neither overlapping nor touching.
    ranges: Vec<(char, char)>,
}

impl CharSet {
    /// Whether `c` is in the set.
    #[inline]
    pub fn contains(&self, c: char) -> bool {
        let index: usize = self.ranges.partition_point(|&(_, high)| high < c);
        self.ranges.get(index).is_some_and(|&(low, _)| low <= c)
    }

    /// The members, as ascending ranges.
    pub fn ranges(&self) -> impl Iterator<Item = RangeInclusive<char>> {
        self.ranges.iter().map(|&(low, high)| low..=high)
    }

    pub(crate) fn chars(&self) -> impl Iterator<Item = char> {
        self.ranges().flatten()
    }

    pub(crate) fn union(&self, other: &CharSet) -> CharSet {
        self.ranges().chain(other.ranges()).collect()
    }

    pub(crate) fn overlaps(&self, other: &CharSet) -> bool {
        let meets = |&(low, high): &(char, char)| {
            other.ranges.iter().any(|&(from, to)| from <= high && low <= to)
        };
        self.ranges.iter().any(meets)
    }
}

impl FromIterator<RangeInclusive<char>> for CharSet {
    fn from_iter<R: IntoIterator<Item = RangeInclusive<char>>>(ranges: R) -> Self {
        let sorted = ranges
            .into_iter()
            .filter(|range| !range.is_empty())
            .map(RangeInclusive::into_inner)
            .sorted();
        let merged = sorted.coalesce(|a: (char, char), b: (char, char)| {
            if u32::from(b.0) <= u32::from(a.1) + 1 { Ok((a.0, a.1.max(b.1))) } else { Err((a, b)) }
        });
        CharSet { ranges: merged.collect() }
    }
}

impl FromIterator<char> for CharSet {
    fn from_iter<C: IntoIterator<Item = char>>(chars: C) -> Self {
        chars.into_iter().map(|c| c..=c).collect()
    }
}

/// As errors list it: `` `a`..`z` ``, with `/` between ranges.
impl fmt::Display for CharSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_SHOWN: usize = 4;
        let show = |c: char| quote(c.encode_utf8(&mut [0; 4]));
        let ranges = self.ranges.iter().take(MOST_SHOWN).map(|&(low, high)| {
            if low == high { show(low) } else { format!("{}..{}", show(low), show(high)) }
        });
        let more: &str = if self.ranges.len() > MOST_SHOWN { "/…" } else { "" };
        write!(f, "{}{more}", ranges.format("/"))
    }
}
