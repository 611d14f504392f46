//! The files in a repository's store, and the text that each would have in the checkout.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Stdio};

use super::git::{ObjectId, Repository};
use super::{read_file, read_limited};

/// A few processes serve all the files of a repository. Each starts when it is first needed.
pub struct Blobs {
    repository: Repository,
    contents: Option<Server>,
    attributes: Option<Server>,
    autocrlf: Option<bool>,
}

/// What git does to a file between the store and the checkout.
enum Conversion {
    None,
    LineEndings,
    /// A filter, an encoding or `$Id$`, which only git can apply.
    Other,
}

impl Blobs {
    pub fn new(repository: Repository) -> Self {
        Self { repository, contents: None, attributes: None, autocrlf: None }
    }

    /// The bytes as they are stored.
    pub fn read(&mut self, id: &ObjectId) -> io::Result<Vec<u8>> {
        let server =
            Server::running(&mut self.contents, &self.repository, &["cat-file", "--batch"])?;
        let answers = server.ask(format!("{id}\n").as_bytes())?;
        let mut header = String::new();
        answers.read_line(&mut header)?;
        let size = header.trim_end().rsplit(' ').next().and_then(|size| size.parse::<u64>().ok());
        let size = size.ok_or_else(|| io::Error::other("the repository does not have it"))?;
        let mut contents = answers.take(size);
        let bytes = read_limited(&mut contents, size);
        // Even a file that is too large has to be passed, along with the line break after it.
        io::copy(&mut contents, &mut io::sink())?;
        answers.read_exact(&mut [0])?;
        bytes
    }

    /// The bytes as they would be at `path`. Where git takes either line ending for the same, they
    /// have that of the file which is there now, so that a clean checkout equals its commit.
    pub fn checked_out(&mut self, id: &ObjectId, path: &Path) -> io::Result<Vec<u8>> {
        let stored = self.read(id)?;
        let present = read_file(path).ok();
        if present.as_ref() == Some(&stored) {
            return Ok(stored);
        }
        let name = self.repository.name_of(path);
        Ok(match (self.conversion(&name)?, present) {
            (Conversion::Other, _) => {
                let flag = format!("--path={}", String::from_utf8_lossy(&name));
                let converted =
                    self.repository.ask(&["cat-file", "--filters", &flag, &id.to_string()]);
                let converted = converted.map_err(|error| io::Error::other(error.message))?;
                read_limited(&converted[..], converted.len() as u64)?
            }
            (Conversion::LineEndings, Some(present)) => with_line_endings_of(present, stored),
            _ => stored,
        })
    }

    fn conversion(&mut self, name: &[u8]) -> io::Result<Conversion> {
        const ATTRIBUTES: [&str; 5] = ["filter", "ident", "working-tree-encoding", "text", "eol"];
        let words = [&["check-attr", "--stdin", "-z"][..], &ATTRIBUTES].concat();
        let server = Server::running(&mut self.attributes, &self.repository, &words)?;
        let answers = server.ask(&[name, b"\0"].concat())?;
        // Each answer has three fields: the path, the attribute and its value.
        let mut values = answers.split(0).skip(2).step_by(3);
        let mut next = || {
            let value = values.next().ok_or(io::ErrorKind::UnexpectedEof)??;
            io::Result::Ok((value != b"unspecified").then(|| value != b"unset"))
        };
        let (others, text, eol) = ([next()?, next()?, next()?], next()?, next()?);
        let autocrlf = || {
            let value = self.repository.setting("core.autocrlf", "bool-or-str");
            value.is_some_and(|value| value != b"false")
        };
        Ok(match text.or(eol.filter(|&is_set| is_set)) {
            _ if others.contains(&Some(true)) => Conversion::Other,
            Some(true) => Conversion::LineEndings,
            None if *self.autocrlf.get_or_insert_with(autocrlf) => Conversion::LineEndings,
            _ => Conversion::None,
        })
    }
}

fn with_line_endings_of(present: Vec<u8>, stored: Vec<u8>) -> Vec<u8> {
    let first_ending = memchr::memchr(b'\n', &present);
    let ends_line = |at: usize| present[at..].starts_with(b"\r\n");
    let normalized = (0..present.len()).filter(|&at| !ends_line(at)).map(|at| &present[at]);
    if normalized.eq(&stored) {
        present
    } else if first_ending.is_some_and(|at| at > 0 && ends_line(at - 1)) && !stored.contains(&b'\r')
    {
        stored.split(|&byte| byte == b'\n').collect::<Vec<_>>().join(&b"\r\n"[..])
    } else {
        stored
    }
}

/// A git command that answers one question after another.
struct Server {
    process: Child,
    answers: BufReader<ChildStdout>,
}

impl Server {
    fn running<'a>(
        slot: &'a mut Option<Self>,
        repository: &Repository,
        words: &[&str],
    ) -> io::Result<&'a mut Self> {
        if let Some(server) = slot {
            return Ok(server);
        }
        let mut command = repository.command(words);
        command.env("GIT_FLUSH", "1").stderr(Stdio::null());
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let answers = BufReader::new(process.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?);
        Ok(slot.insert(Self { process, answers }))
    }

    fn ask(&mut self, question: &[u8]) -> io::Result<&mut BufReader<ChildStdout>> {
        self.process.stdin.as_mut().ok_or(io::ErrorKind::BrokenPipe)?.write_all(question)?;
        Ok(&mut self.answers)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        self.process.wait().ok();
    }
}
