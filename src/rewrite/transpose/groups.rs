//! The headings between the members of a type. One is set off by a blank line after it or, in a
//! list of groups, only by the blank line before its group.

use crate::rewrite::comments::{Comment, Notes};

/// Takes each member's heading out of its notes.
pub fn take_headings<'m>(
    members: &mut [Notes<'m>],
    is_set_apart: &[bool],
) -> Vec<Vec<Comment<'m>>> {
    let prose = |notes: &Notes| notes.above.iter().take_while(|it| it.is_prose()).count();
    let set_off = |notes: &Notes| {
        notes.above[..prose(notes)].iter().rposition(|it| it.blank_line_after).map(|last| last + 1)
    };
    let later = || members.iter().zip(is_set_apart).skip(1);
    let has_groups = later()
        .any(|(notes, &apart)| apart && prose(notes) > 0 && set_off(notes).is_none())
        && later().any(|(_, &apart)| !apart);
    let headings = members.iter_mut().zip(is_set_apart).enumerate().map(|(at, (notes, &apart))| {
        let opens_group = has_groups && (apart || at == 0);
        let length = set_off(notes).unwrap_or(if opens_group { prose(notes) } else { 0 });
        notes.above.drain(..length).collect()
    });
    headings.collect()
}

/// Whether [`take_headings`] finds these headings again without a blank line after each.
pub fn read_as_groups<'a>(
    members: impl Iterator<Item = (&'a [Comment<'a>], &'a Notes<'a>)> + Clone,
) -> bool {
    let is_plain = |(heading, notes): (&[Comment], &Notes)| {
        heading.split_last().is_none_or(|(_, lines)| {
            !lines.iter().any(|line| line.blank_line_after)
                && !notes.above.first().is_some_and(Comment::is_prose)
        })
    };
    let has_later =
        |is_empty| members.clone().skip(1).any(|(heading, _)| heading.is_empty() == is_empty);
    // In a list of groups, a comment on the first member would be read as a heading too.
    let opens_with_note = members.clone().next().is_some_and(|(heading, notes)| {
        heading.is_empty() && notes.above.first().is_some_and(Comment::is_prose)
    });
    !opens_with_note && members.clone().all(is_plain) && has_later(true) && has_later(false)
}
