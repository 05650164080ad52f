//! What can be seen one step ahead in the input, and sets of that.

/// The next byte (0 to 255), or [`Symbols::END`]. Tokens other than `u8` all look like byte 0.
pub(crate) type Symbol = usize;

/// A set of [`Symbol`]s.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Symbols([u64; 5]);

impl Symbols {
    pub(crate) const END: Symbol = 256;
    pub(crate) const NONE: Symbols = Symbols([0; 5]);
    pub(crate) const ALL: Symbols = Symbols([!0, !0, !0, !0, 1]);
    pub(crate) const ONLY_END: Symbols = Symbols([0, 0, 0, 0, 1]);

    #[inline]
    pub(crate) fn contains(&self, symbol: Symbol) -> bool {
        self.0[symbol / 64] >> (symbol % 64) & 1 == 1
    }

    #[inline]
    pub(crate) fn union(&self, other: &Symbols) -> Symbols {
        Symbols(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    pub(crate) fn overlaps(&self, other: &Symbols) -> bool {
        self.0.iter().zip(other.0).any(|(a, b)| a & b != 0)
    }
}

impl FromIterator<u8> for Symbols {
    fn from_iter<B: IntoIterator<Item = u8>>(bytes: B) -> Self {
        let mut set: Symbols = Symbols::NONE;
        for byte in bytes {
            set.0[usize::from(byte / 64)] |= 1 << (byte % 64);
        }
        set
    }
}
