//! The three versions of a merge, and one value for each.

use std::ops::{Index, IndexMut};

use crate::source::parallel;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Version {
    Base,
    Ours,
    Theirs,
}

impl Version {
    pub const ALL: [Self; 3] = [Self::Base, Self::Ours, Self::Theirs];
    pub const SIDES: [Self; 2] = [Self::Ours, Self::Theirs];

    /// The other side.
    pub fn other(self) -> Self {
        if self == Self::Ours { Self::Theirs } else { Self::Ours }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Three<T>(pub [T; 3]);

impl<T> Three<T> {
    pub fn of(value: impl FnMut(Version) -> T) -> Self {
        Self(Version::ALL.map(value))
    }

    pub fn in_parallel(value: impl Fn(Version) -> T + Sync) -> Self
    where
        T: Send + Default,
    {
        let mut values = parallel::map(&Version::ALL, |&version| value(version));
        Self::of(|version| std::mem::take(&mut values[version as usize]))
    }
}

impl<T: Copy> Three<Option<T>> {
    /// The versions that have a value.
    pub fn present(&self) -> impl Iterator<Item = (Version, T)> + use<T> {
        let values = self.0;
        Version::ALL.into_iter().zip(values).filter_map(|(version, it)| Some((version, it?)))
    }

    /// The side that lacks what the base has, if only one does.
    pub fn remover(&self) -> Option<Version> {
        let [base, ours, theirs] = self.0.map(|it| it.is_some());
        (base && ours != theirs).then_some(if ours { Version::Theirs } else { Version::Ours })
    }

    /// Whether neither side has removed it.
    pub fn survives(&self) -> bool {
        let [base, ours, theirs] = self.0.map(|it| it.is_some());
        if base { ours && theirs } else { ours || theirs }
    }
}

impl<T: Copy + PartialEq> Three<Option<T>> {
    /// The value of the side that changed it, or that of `favoured` if both did. A side without a
    /// value has no say.
    pub fn merged(&self, favoured: Version) -> Option<T> {
        let (base, sides) = (self[Version::Base], [self[favoured], self[favoured.other()]]);
        let changed = sides.into_iter().flatten().find(|&value| Some(value) != base);
        changed.or(base)
    }

    /// Whether both sides changed it, and not alike.
    pub fn is_disputed(&self) -> bool {
        self.merged(Version::Ours) != self.merged(Version::Theirs)
    }
}

impl<T> Index<Version> for Three<T> {
    type Output = T;

    fn index(&self, version: Version) -> &T {
        &self.0[version as usize]
    }
}

impl<T> IndexMut<Version> for Three<T> {
    fn index_mut(&mut self, version: Version) -> &mut T {
        &mut self.0[version as usize]
    }
}
