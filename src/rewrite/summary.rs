//! What a rewrite did, for the user to read.

use std::path::{Path, PathBuf};

use crate::source::count;
use crate::syntax::Polarity;

/// The most that one line of the summary lists.
const MOST_PLACES: usize = 5;

#[derive(Clone, Debug)]
pub enum Step {
    Lifted {
        polarity: Polarity,
        path: PathBuf,
        line: usize,
        name: String,
    },
    Transposed {
        ty: String,
        to: Polarity,
        cells: usize,
    },
    Moved {
        name: String,
        from: PathBuf,
        to: PathBuf,
        needed_by: Option<String>,
    },
    Imported {
        path: PathBuf,
        line: String,
    },
    Renamed {
        owner: String,
        from: String,
        to: String,
    },
    /// What was asked for, or what would have clashed, has a new name.
    Named {
        noun: &'static str,
        path: PathBuf,
        from: String,
        to: String,
        places: usize,
    },
    /// A variable that would have hidden a new name.
    Primed {
        path: PathBuf,
        line: usize,
        from: String,
        to: String,
    },
    /// The comments, by file and line, that still have an old name in them.
    Mentioned {
        name: String,
        comments: Vec<(PathBuf, usize)>,
    },
    /// A definition has gone to its use, and has lost its attribute if it had one.
    Inlined {
        name: String,
        path: PathBuf,
        line: usize,
        attribute: Option<String>,
    },
    /// A definition of a type that could not be inlined.
    Kept {
        name: String,
        /// Its file, if another of the type's has the same name.
        path: Option<PathBuf>,
        reason: String,
    },
    /// A line that its maker has worded.
    Remark(String),
    /// Its implicit arguments have been written out.
    SpelledOut {
        owner: String,
    },
    /// A comment names a variable that has been renamed. It is reported as a warning.
    StaleComment {
        path: PathBuf,
        comment: String,
        from: String,
        to: String,
    },
    /// A module has no declarations left.
    Emptied {
        path: PathBuf,
    },
    /// An attribute has become a comment.
    Attribute {
        owner: String,
        text: String,
    },
}

impl Step {
    pub fn describe(&self, display: &dyn Fn(&Path) -> String) -> String {
        match self {
            Self::Lifted { polarity, path, line, name } => {
                format!(
                    "lifted the {} at {}:{line} to `{name}`",
                    polarity.pick("match", "comatch"),
                    display(path)
                )
            }
            Self::Transposed { ty, to, cells } => {
                format!("turned `{ty}` into {}, with {}", to.keyword(), count(*cells, "cell"))
            }
            Self::Moved { name, from, to, needed_by } => {
                let cause = needed_by.as_ref().map(|cause| format!(", since `{cause}` needs it"));
                format!(
                    "moved `{name}` from {} to {}{}",
                    display(from),
                    display(to),
                    cause.unwrap_or_default()
                )
            }
            Self::Imported { path, line } => format!("added `{line}` to {}", display(path)),
            Self::Renamed { owner, from, to } => {
                format!(
                    "renamed the parameter `{from}` of `{owner}` to `{to}`, since it would hide another name"
                )
            }
            Self::Named { noun, path, from, to, places } => {
                let (path, places) = (display(path), count(*places, "place"));
                format!("renamed the {noun} `{from}` of {path} to `{to}`, in {places}")
            }
            Self::Primed { path, line, from, to } => {
                let path = display(path);
                format!(
                    "renamed the variable `{from}` at {path}:{line} to `{to}`, since it would hide the new name"
                )
            }
            Self::Mentioned { name, comments } => {
                let places =
                    comments.iter().map(|(path, line)| format!("{}:{line}", display(path)));
                let more = (comments.len() > MOST_PLACES).then(|| "…".to_owned());
                let places = Vec::from_iter(places.take(MOST_PLACES).chain(more)).join(", ");
                format!("left `{name}` as it is in {}: {places}", count(comments.len(), "comment"))
            }
            Self::StaleComment { from, to, .. } => stale(from, to),
            Self::Emptied { path } => format!("left {} empty, with no declarations", display(path)),
            Self::Inlined { name, path, line, attribute } => {
                let loss = attribute.as_ref().map(|it| format!(", without its `{it}`"));
                format!("inlined `{name}` at {}:{line}{}", display(path), loss.unwrap_or_default())
            }
            Self::Kept { name, path, reason } => {
                let home = path.as_ref().map(|path| format!(" of {}", display(path)));
                format!("kept `{name}`{}, since {reason}", home.unwrap_or_default())
            }
            Self::Remark(line) => line.clone(),
            Self::SpelledOut { owner } => format!("wrote out the implicit arguments in `{owner}`"),
            Self::Attribute { owner, text } => {
                format!(
                    "kept `{text}` of `{owner}` as a comment, since a member cannot have an attribute"
                )
            }
        }
    }
}

/// A line for each step, but only for the first few of many liftings.
pub fn summary_lines(steps: &[Step], display: &dyn Fn(&Path) -> String) -> Vec<String> {
    const MOST_LIFTINGS: usize = 5;
    const SHOWN_OF_MANY: usize = 3;
    let is_lifting = |step: &Step| matches!(step, Step::Lifted { .. });
    let runs = steps.chunk_by(|one, next| is_lifting(one) && is_lifting(next));
    let lines = runs.flat_map(|run| {
        let shown = if run.len() > MOST_LIFTINGS { &run[..SHOWN_OF_MANY] } else { run };
        let rest = (shown.len() < run.len())
            .then(|| format!("lifted {} more, {} in all", run.len() - shown.len(), run.len()));
        shown.iter().map(|step| step.describe(display)).chain(rest)
    });
    lines.collect()
}

pub fn stale(from: &str, to: &str) -> String {
    format!("this comment names `{from}`, which is now `{to}`")
}
