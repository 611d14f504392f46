//! What the variables in scope stand for, in a form that is cheap to extend and to share.

use super::Level;

/// A chain of frames, each a run of levels.
pub struct Levels<'a, T> {
    pub first: Level,
    pub values: &'a [T],
    pub outer: Option<&'a Frame<'a, T>>,
}

/// Levels that can be extended, with a short cut that makes look-up logarithmic.
pub struct Frame<'a, T> {
    pub levels: Levels<'a, T>,
    height: u32,
    jump: Option<&'a Frame<'a, T>>,
}

impl<'a, T> Frame<'a, T> {
    /// The lengths of the jumps are the digits of a skew binary number.
    pub fn new(levels: Levels<'a, T>) -> Self {
        let outer = levels.outer;
        let far = outer.and_then(|parent| {
            let (near, far) = (parent.jump?, parent.jump?.jump?);
            (parent.height - near.height == near.height - far.height).then_some(far)
        });
        Self { levels, height: outer.map_or(0, |it| it.height + 1), jump: far.or(outer) }
    }
}

impl<'a, T> Levels<'a, T> {
    pub fn of(values: &'a [T]) -> Self {
        Self { first: 0, values, outer: None }
    }

    pub fn depth(&self) -> Level {
        self.first + self.values.len() as Level
    }

    #[inline]
    pub fn at(&self, level: Level) -> Option<&'a T> {
        let mut levels = self;
        while let Some(mut frame) = levels.outer.filter(|_| level < levels.first) {
            while let Some(jump) = frame.jump.filter(|jump| level < jump.levels.depth()) {
                frame = jump;
            }
            levels = &frame.levels;
        }
        levels.values.get(level.wrapping_sub(levels.first) as usize)
    }
}

// Deriving these would ask the same of `T`.
impl<T> Copy for Levels<'_, T> {}

impl<T> Clone for Levels<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Default for Levels<'_, T> {
    fn default() -> Self {
        Self::of(&[])
    }
}
