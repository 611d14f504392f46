//! What decides which files a repository ignores, beside its `.gitignore` files.

use std::collections::BTreeSet;
use std::env;
use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::git::{Kind, Repository, path_of};
use super::glob::Case;
use super::patterns::Patterns;
use super::read_file;

pub struct GitRules {
    repository: Repository,
    pub case: Case,
    /// `.git/info/exclude`, and then the user's global ignore file.
    pub patterns: [Patterns; 2],
    /// The sources and submodules in the index. Git is asked only once a pattern has matched.
    tracked: OnceLock<BTreeSet<PathBuf>>,
}

impl GitRules {
    /// Without git, the settings are its defaults, and nothing counts as tracked.
    pub fn of(repository: Repository) -> Self {
        let keys = r"^core\.(excludesfile|ignorecase)$";
        let settings = repository.ask(&["config", "-z", "--type=path", "--get-regexp", keys]);
        let settings = settings.unwrap_or_default();
        let setting = |key: &str| {
            let mut entries = settings.rsplit(|&byte| byte == 0);
            entries.find_map(|entry| entry.strip_prefix(key.as_bytes())?.strip_prefix(b"\n"))
        };
        let case = match setting("core.ignorecase").map(<[u8]>::to_ascii_lowercase).as_deref() {
            Some(b"true" | b"yes" | b"on" | b"1") => Case::Ignored,
            _ => Case::Exact,
        };
        let top = &repository.top;
        let global = setting("core.excludesfile").map(path_of).or_else(default_ignore_file);
        let patterns =
            [Some(repository.common_folder().join("info/exclude")), global].map(|path| {
                let file = path.and_then(|path| read_file(&top.join(path)).ok());
                Patterns::of_git(top, &file.unwrap_or_default(), case)
            });
        Self { repository, case, patterns, tracked: OnceLock::new() }
    }

    /// Whether a source at or under a path is tracked, which git then does not ignore.
    pub fn tracks(&self, path: &Path) -> bool {
        let tracked = self.tracked.get_or_init(|| {
            let mut index = self.repository.index().unwrap_or_default();
            let is_source = |path: &Path| path.extension().is_some_and(|it| it == "pol");
            index.retain(|entry| entry.kind != Kind::File || is_source(&entry.path));
            index.into_iter().map(|entry| entry.path).collect()
        });
        let mut from_here = tracked.range::<Path, _>((Bound::Included(path), Bound::Unbounded));
        from_here.next().is_some_and(|first| first.starts_with(path))
    }
}

fn default_ignore_file() -> Option<PathBuf> {
    let variable = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let in_home = || Some(variable("HOME").or_else(env::home_dir)?.join(".config"));
    Some(variable("XDG_CONFIG_HOME").or_else(in_home)?.join("git/ignore"))
}
