//! Asking `git` about revisions and their files. Nothing here writes to a repository.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fmt, io};

use super::disk::read_file;
use super::paths::{absolute, plain};
use crate::source::{Code, Diagnostic};

#[derive(Clone, Debug)]
pub struct Repository {
    pub top: PathBuf,
    /// Whether it is the one that git finds by itself, which its environment variables are about.
    is_current: bool,
}

/// The name that git gave an object, or `HEAD`. So it is no option.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ObjectId(String);

impl ObjectId {
    /// Spares the process that would find out which commit it is, if there is one.
    pub fn head() -> Self {
        Self("HEAD".to_owned())
    }

    /// Whether it names a file with these bytes, which git then need not be asked for. In a
    /// repository that uses SHA-256, the answer is always no.
    pub(super) fn is_of_blob(&self, bytes: &[u8]) -> bool {
        let mut hash = sha1_smol::Sha1::from(format!("blob {}\0", bytes.len()));
        hash.update(bytes);
        hash.digest().to_string() == self.0
    }
}

impl fmt::Display for ObjectId {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    File,
    Link,
    Folder,
    Submodule,
}

impl Kind {
    fn of(mode: &str) -> Self {
        match mode {
            "040000" => Self::Folder,
            "120000" => Self::Link,
            "160000" => Self::Submodule,
            _ => Self::File,
        }
    }
}

/// An entry of the index, which has none for folders.
pub struct Staged {
    pub path: PathBuf,
    pub kind: Kind,
    pub id: ObjectId,
    /// 0, or in a conflict 1 for the base, 2 for ours and 3 for theirs.
    pub stage: u8,
    /// Whether a sparse checkout leaves it out of the working tree.
    pub is_sparse: bool,
}

/// `.git` is a file in a submodule or a linked work tree.
pub fn is_repository(folder: &Path) -> bool {
    folder.join(".git").exists()
}

impl Repository {
    /// The one that holds the working folder.
    pub fn current() -> Result<Self, Diagnostic> {
        let unknown = Self { top: PathBuf::new(), is_current: true };
        let top = unknown.ask(&["rev-parse", "--show-toplevel"])?;
        Ok(Self {
            top: absolute(path_of(top.strip_suffix(b"\n").unwrap_or(&top)).as_ref()),
            ..unknown
        })
    }

    /// The nearest one at or above an absolute path.
    pub fn holding(path: &Path) -> Option<Self> {
        path.ancestors().find_map(Self::at)
    }

    /// The one that is checked out at a folder, such as a submodule.
    pub fn at(top: &Path) -> Option<Self> {
        is_repository(top).then(|| Self { top: top.to_owned(), is_current: false })
    }

    pub fn commit(&self, name: &str) -> Option<ObjectId> {
        // No branch or tag can start with `-`, and git would take it for an option.
        if name.is_empty() || name.starts_with('-') {
            return None;
        }
        self.object(&["rev-parse", "--verify", "--quiet", &format!("{name}^{{commit}}")])
    }

    pub fn merge_base(&self, one: &ObjectId, other: &ObjectId) -> Option<ObjectId> {
        self.object(&["merge-base", &one.0, &other.0])
    }

    pub(super) fn object(&self, words: &[&str]) -> Option<ObjectId> {
        let id = String::from_utf8(self.ask(words).ok()?).ok()?.trim().to_owned();
        id.bytes().all(|byte| byte.is_ascii_hexdigit()).then_some(ObjectId(id))
    }

    /// Everything in a commit, by its absolute path.
    pub fn list(&self, commit: &ObjectId) -> Result<Vec<(PathBuf, Kind, ObjectId)>, Diagnostic> {
        let listing = self.ask(&["ls-tree", "-r", "-t", "-z", "--full-tree", &commit.0])?;
        let entries = self.entries(&listing).filter_map(|(facts, path)| {
            let [mode, _, id] = facts[..] else { return None };
            Some((path, Kind::of(mode), ObjectId(id.to_owned())))
        });
        Ok(entries.collect())
    }

    /// Everything in the index. In a hook, that is the index which is about to be committed.
    pub fn index(&self) -> Result<Vec<Staged>, Diagnostic> {
        let listing = self.ask(&["ls-files", "--stage", "-t", "-z"])?;
        let entries = self.entries(&listing).filter_map(|(facts, path)| {
            let [tag, mode, id, stage] = facts[..] else { return None };
            let (kind, id) = (Kind::of(mode), ObjectId(id.to_owned()));
            Some(Staged { path, kind, id, stage: stage.parse().ok()?, is_sparse: tag == "S" })
        });
        Ok(entries.collect())
    }

    /// The paths whose conflicts have been resolved in the index.
    pub(super) fn resolved(&self) -> Result<Vec<PathBuf>, Diagnostic> {
        let listing = self.ask(&["ls-files", "--resolve-undo", "-z"])?;
        Ok(self.entries(&listing).map(|(_, path)| path).collect())
    }

    /// Each entry of a listing is some words, a tab and a path.
    fn entries<'a>(&self, listing: &'a [u8]) -> impl Iterator<Item = (Vec<&'a str>, PathBuf)> {
        listing.split(|&byte| byte == 0).filter_map(|entry| {
            let (facts, path) = entry.split_at(memchr::memchr(b'\t', entry)?);
            Some((str::from_utf8(facts).ok()?.split(' ').collect(), self.path_named(&path[1..])))
        })
    }

    /// The paths at which the index differs from `HEAD`, with what is there before and after.
    pub fn staged_changes(&self) -> Result<Vec<(PathBuf, [Kind; 2])>, Diagnostic> {
        let words = ["diff", "--cached", "--raw", "-z", "--no-renames", "--ignore-submodules=none"];
        let listing = self.ask(&words)?;
        let fields: Vec<&[u8]> = listing.split(|&byte| byte == 0).collect();
        let changes = fields.as_chunks().0.iter().filter_map(|[facts, path]| {
            let mut modes = str::from_utf8(facts).ok()?.trim_start_matches(':').split(' ');
            Some((self.path_named(path), [modes.next()?, modes.next()?].map(Kind::of)))
        });
        Ok(changes.collect())
    }

    /// The files of `git add --intent-to-add`, which are in the index but not in the next commit.
    pub(super) fn only_announced(&self) -> Result<Vec<PathBuf>, Diagnostic> {
        self.paths(&["diff-files", "--name-only", "-z", "--diff-filter=A"])
    }

    /// The files that git ignores, and the folders in which it ignores everything.
    pub(super) fn ignored(&self) -> Result<Vec<PathBuf>, Diagnostic> {
        self.paths(&[
            "ls-files",
            "-z",
            "--others",
            "--ignored",
            "--exclude-standard",
            "--directory",
        ])
    }

    fn paths(&self, words: &[&str]) -> Result<Vec<PathBuf>, Diagnostic> {
        let listing = self.ask(words)?;
        let names = listing.split(|&byte| byte == 0).filter(|name| !name.is_empty());
        Ok(names.map(|name| self.path_named(name)).collect())
    }

    /// The value of a key in git's configuration, read as one of the types of `git config`.
    pub(super) fn setting(&self, key: &str, kind: &str) -> Option<Vec<u8>> {
        let mut value = self.ask(&["config", "-z", "--type", kind, "--get", key]).ok()?;
        value.pop().map(|_| value)
    }

    /// Where git keeps what belongs to this checkout. In a submodule or a linked work tree, `.git`
    /// is a file that says where.
    pub(super) fn own_folder(&self) -> PathBuf {
        pointed_to(&self.top, ".git", b"gitdir: ").unwrap_or_else(|| self.top.join(".git"))
    }

    /// Where git keeps what all work trees of the repository share.
    pub(super) fn common_folder(&self) -> PathBuf {
        let own = self.own_folder();
        pointed_to(&own, "commondir", b"").unwrap_or(own)
    }

    fn path_named(&self, name: &[u8]) -> PathBuf {
        let mut path = self.top.clone();
        path.extend(&path_of(name));
        path
    }

    /// What git calls a path inside the repository.
    pub(super) fn name_of(&self, path: &Path) -> Vec<u8> {
        let parts = path.strip_prefix(&self.top).unwrap_or(path).iter();
        parts.map(OsStr::as_encoded_bytes).collect::<Vec<_>>().join(&b'/')
    }

    /// It runs at the top, so that all paths start from there.
    pub(super) fn command(&self, words: &[&str]) -> Command {
        let mut command = Command::new("git");
        if !self.top.as_os_str().is_empty() {
            command.current_dir(plain(&self.top));
        }
        if self.is_current {
            for name in ["GIT_DIR", "GIT_WORK_TREE"] {
                command.envs(env::var_os(name).map(|path| (name, plain(&absolute(path.as_ref())))));
            }
        } else {
            for name in ["DIR", "WORK_TREE", "COMMON_DIR", "OBJECT_DIRECTORY", "INDEX_FILE"] {
                command.env_remove(format!("GIT_{name}"));
            }
            // If its `.git` is damaged, git must not answer for a repository further up.
            command
                .envs(self.top.parent().map(|folder| ("GIT_CEILING_DIRECTORIES", plain(folder))));
        }
        // A mere search must not start a program that the repository's configuration names.
        command.args(["-c", "core.fsmonitor="]).args(words).stdin(Stdio::null());
        command
    }

    pub(super) fn ask(&self, words: &[&str]) -> Result<Vec<u8>, Diagnostic> {
        let output = self.command(words).output().map_err(cannot_run)?;
        if output.status.success() {
            return Ok(output.stdout);
        }
        let complaint = String::from_utf8_lossy(&output.stderr);
        let complaint = complaint.lines().next().unwrap_or_default().trim_start_matches("fatal: ");
        Err(Diagnostic::error(Code::Io, format!("`git {}` failed: {complaint}", words[0])))
    }
}

fn pointed_to(folder: &Path, name: &str, prefix: &[u8]) -> Option<PathBuf> {
    let text = read_file(&folder.join(name)).ok()?;
    Some(folder.join(path_of(text.strip_prefix(prefix)?.trim_ascii_end())))
}

fn cannot_run(cause: io::Error) -> Diagnostic {
    Diagnostic::error(Code::Io, format!("cannot run `git`: {}", cause.kind()))
}

#[cfg(unix)]
pub fn path_of(bytes: &[u8]) -> PathBuf {
    <OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
pub fn path_of(bytes: &[u8]) -> PathBuf {
    OsStr::new(&*String::from_utf8_lossy(bytes)).into()
}
