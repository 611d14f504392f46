//! The two versions that are compared.

/// Also an index into each `[old, new]` pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Side {
    Old = 0,
    New = 1,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Old, Self::New];

    /// Something of this side and something of the other, as `[old, new]`.
    pub fn ordered<T>(self, own: T, other: T) -> [T; 2] {
        if self == Self::Old { [own, other] } else { [other, own] }
    }
}
