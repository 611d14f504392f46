//! Asking `git` about revisions and their files. Nothing here writes to a repository.

use std::ffi::OsStr;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

use super::ignores::is_repository;
use super::{absolute, read_limited};
use crate::source::{Code, Diagnostic};

#[derive(Clone, Debug)]
pub struct Repository {
    pub top: PathBuf,
    is_submodule: bool,
}

/// The name that git gave an object, which therefore is no option.
#[derive(Clone, Debug)]
pub struct ObjectId(String);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    File,
    Link,
    Folder,
    Submodule,
}

impl Repository {
    /// The one that holds the working folder.
    pub fn current() -> Result<Self, Diagnostic> {
        let unknown = Self { top: PathBuf::new(), is_submodule: false };
        let top = unknown.ask(&["rev-parse", "--show-toplevel"])?;
        Ok(Self {
            top: absolute(path_of(top.strip_suffix(b"\n").unwrap_or(&top)).as_ref()),
            ..unknown
        })
    }

    /// The submodule at a path, if it is checked out.
    pub fn submodule(top: &Path) -> Option<Self> {
        is_repository(top).then(|| Self { top: top.to_owned(), is_submodule: true })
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

    fn object(&self, words: &[&str]) -> Option<ObjectId> {
        let id = String::from_utf8(self.ask(words).ok()?).ok()?.trim().to_owned();
        id.bytes().all(|byte| byte.is_ascii_hexdigit()).then_some(ObjectId(id))
    }

    /// Everything in a commit, by its absolute path.
    pub fn list(&self, commit: &ObjectId) -> Result<Vec<(PathBuf, Kind, ObjectId)>, Diagnostic> {
        let listing = self.ask(&["ls-tree", "-r", "-t", "-z", "--full-tree", &commit.0])?;
        let entries = listing.split(|&byte| byte == 0).filter_map(|entry| {
            let (facts, path) = entry.split_at(memchr::memchr(b'\t', entry)?);
            let mut facts = str::from_utf8(facts).ok()?.split(' ');
            let kind = match facts.next()? {
                "040000" => Kind::Folder,
                "120000" => Kind::Link,
                "160000" => Kind::Submodule,
                _ => Kind::File,
            };
            Some((self.top.join(path_of(&path[1..])), kind, ObjectId(facts.nth(1)?.to_owned())))
        });
        Ok(entries.collect())
    }

    pub fn blobs(&self) -> Result<Blobs, Diagnostic> {
        let mut command = self.command(&["cat-file", "--batch"]);
        let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = piped.spawn().map_err(cannot_run)?;
        let answers =
            process.stdout.take().ok_or_else(|| cannot_run(io::ErrorKind::BrokenPipe.into()))?;
        Ok(Blobs { process, answers: BufReader::new(answers) })
    }

    fn command(&self, words: &[&str]) -> Command {
        let mut command = Command::new("git");
        if self.is_submodule {
            // In a hook, these name the repository around it.
            for name in ["GIT_DIR", "GIT_WORK_TREE", "GIT_COMMON_DIR", "GIT_OBJECT_DIRECTORY"] {
                command.env_remove(name);
            }
            command.current_dir(&self.top);
        }
        command.args(words).stdin(Stdio::null());
        command
    }

    fn ask(&self, words: &[&str]) -> Result<Vec<u8>, Diagnostic> {
        let output = self.command(words).output().map_err(cannot_run)?;
        if output.status.success() {
            return Ok(output.stdout);
        }
        let complaint = String::from_utf8_lossy(&output.stderr);
        let complaint = complaint.lines().next().unwrap_or_default().trim_start_matches("fatal: ");
        Err(Diagnostic::error(Code::Io, format!("`git {}` failed: {complaint}", words[0])))
    }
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

/// One process that serves all the files of a repository.
pub struct Blobs {
    process: Child,
    answers: BufReader<ChildStdout>,
}

impl Blobs {
    pub fn read(&mut self, id: &ObjectId) -> io::Result<Vec<u8>> {
        let questions = self.process.stdin.as_mut().ok_or(io::ErrorKind::BrokenPipe)?;
        questions.write_all(format!("{}\n", id.0).as_bytes())?;
        let mut header = String::new();
        self.answers.read_line(&mut header)?;
        let size = header.trim_end().rsplit(' ').next().and_then(|size| size.parse::<u64>().ok());
        let size = size.ok_or_else(|| io::Error::other("the repository does not have it"))?;
        let mut contents = (&mut self.answers).take(size);
        let bytes = read_limited(&mut contents, size);
        // Even a file that is too large has to be passed, along with the line break after it.
        io::copy(&mut contents, &mut io::sink())?;
        self.answers.read_exact(&mut [0])?;
        bytes
    }
}

impl Drop for Blobs {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        self.process.wait().ok();
    }
}
