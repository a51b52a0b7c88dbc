//! A set of components, which travels as a bitmask in hex.

use std::fmt;

/// Bit `i % 8` of byte `i / 8` stands for the `i`-th component by name.
#[derive(Clone, Debug, Default)]
pub(crate) struct Inventory(Vec<u8>);

impl Inventory {
    /// Anything malformed counts as empty, and bits past the last component are dropped.
    pub(crate) fn parse(hex: &str, components: usize) -> Self {
        let digits: Option<Vec<u32>> = hex.trim().chars().map(|digit| digit.to_digit(16)).collect();
        let digits = digits.filter(|digits| digits.len() % 2 == 0).unwrap_or_default();
        let bytes = digits.chunks_exact(2).map(|pair| (pair[0] << 4 | pair[1]) as u8);
        Self(bytes.collect()).of_size(components)
    }

    /// The same set, with exactly enough bytes for this many components.
    pub(crate) fn of_size(&self, components: usize) -> Self {
        let mut sized = Self(vec![0; components.div_ceil(8)]);
        for component in (0..components as u32).filter(|&component| self.contains(component)) {
            sized.insert(component);
        }
        sized
    }

    #[inline]
    pub(crate) fn contains(&self, component: u32) -> bool {
        self.0.get(component as usize / 8).is_some_and(|byte| byte >> (component % 8) & 1 == 1)
    }

    /// True if it was not there before.
    #[inline]
    pub(crate) fn insert(&mut self, component: u32) -> bool {
        if self.contains(component) {
            return false;
        }
        let byte = component as usize / 8;
        self.0.resize(self.0.len().max(byte + 1), 0);
        self.0[byte] |= 1 << (component % 8);
        true
    }

    pub(crate) fn add_all(&mut self, other: &Self) {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own |= other);
    }
}

impl fmt::Display for Inventory {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|byte| write!(formatter, "{byte:02x}"))
    }
}
