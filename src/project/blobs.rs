//! The files in a repository's store, and the text that each would have in the checkout.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Stdio};

use super::git::{ObjectId, Repository};
use super::{read_file, read_limited};

/// So many bytes of questions fit into any pipe, so they can all be sent before an answer is read.
const PIPE_BYTES: usize = 4096;

/// An object, and the path that it has in the checkout.
pub type File<'a> = (&'a ObjectId, &'a Path);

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
    /// The line endings if `core.autocrlf` is set, and otherwise nothing.
    ByAutocrlf,
    /// A filter, an encoding or `$Id$`, which only git can apply.
    Other,
}

impl Blobs {
    pub fn new(repository: Repository) -> Self {
        Self { repository, contents: None, attributes: None, autocrlf: None }
    }

    /// The bytes as they are stored.
    pub fn read(&mut self, id: &ObjectId) -> io::Result<Vec<u8>> {
        read_blob(self.ask_for_blobs(&[id])?)
    }

    /// The bytes as they would be at each path. Where git takes either line ending for the same,
    /// they have that of the file which is there now, so that a clean checkout equals its commit.
    pub fn checked_out(&mut self, files: &[File]) -> io::Result<Vec<io::Result<Vec<u8>>>> {
        let mut all = Vec::from_iter(files.iter().map(|(_, path)| read_file(path)));
        let unknown = files
            .iter()
            .zip(&mut all)
            .filter(|((id, _), present)| !present.as_ref().is_ok_and(|bytes| id.is_of_blob(bytes)));
        let (mut batch, mut size) = (Vec::new(), 0);
        for (&(id, path), bytes) in unknown {
            let question = 1 + path.as_os_str().len().max(id.to_string().len());
            if size + question > PIPE_BYTES {
                self.replace_with_stored(std::mem::take(&mut batch))?;
                size = 0;
            }
            batch.push(((id, path), bytes));
            size += question;
        }
        self.replace_with_stored(batch)?;
        Ok(all)
    }

    /// Each file comes with its present bytes.
    fn replace_with_stored(
        &mut self,
        files: Vec<(File, &mut io::Result<Vec<u8>>)>,
    ) -> io::Result<()> {
        if files.is_empty() {
            return Ok(());
        }
        let repository = self.repository.clone();
        let answers = self.ask_for_blobs(&Vec::from_iter(files.iter().map(|((id, _), _)| *id)))?;
        let differing = files.into_iter().filter_map(|((id, path), bytes)| {
            let present = std::mem::replace(bytes, read_blob(answers)).ok();
            let differs = bytes.as_ref().is_ok_and(|stored| present.as_ref() != Some(stored));
            differs.then(|| (id, repository.name_of(path), present, bytes))
        });
        let differing = Vec::from_iter(differing);
        let conversions =
            self.conversions(&Vec::from_iter(differing.iter().map(|it| &it.1[..])))?;
        for ((id, name, present, bytes), conversion) in differing.into_iter().zip(conversions) {
            let present = present.filter(|present| present.contains(&b'\r'));
            match (conversion, present, &mut *bytes) {
                (Conversion::Other, ..) => *bytes = self.filtered(id, &name),
                (Conversion::None, ..) => {}
                (Conversion::ByAutocrlf, Some(_), _) if !self.has_autocrlf() => {}
                (_, Some(present), Ok(stored)) => {
                    *stored = with_line_endings_of(present, std::mem::take(stored))
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn ask_for_blobs(&mut self, ids: &[&ObjectId]) -> io::Result<&mut BufReader<ChildStdout>> {
        let words = ["cat-file", "--batch"];
        let questions = String::from_iter(ids.iter().map(|id| format!("{id}\n")));
        Server::running(&mut self.contents, &self.repository, &words)?.ask(questions.as_bytes())
    }

    fn filtered(&self, id: &ObjectId, name: &[u8]) -> io::Result<Vec<u8>> {
        let flag = format!("--path={}", String::from_utf8_lossy(name));
        let converted = self.repository.ask(&["cat-file", "--filters", &flag, &id.to_string()]);
        let converted = converted.map_err(|error| io::Error::other(error.message))?;
        read_limited(&converted[..], converted.len() as u64)
    }

    fn has_autocrlf(&mut self) -> bool {
        *self.autocrlf.get_or_insert_with(|| {
            let value = self.repository.setting("core.autocrlf", "bool-or-str");
            value.is_some_and(|value| value != b"false")
        })
    }

    fn conversions(&mut self, names: &[&[u8]]) -> io::Result<Vec<Conversion>> {
        const ATTRIBUTES: [&str; 5] = ["filter", "ident", "working-tree-encoding", "text", "eol"];
        if names.is_empty() {
            return Ok(Vec::new());
        }
        let words = [&["check-attr", "--stdin", "-z"][..], &ATTRIBUTES].concat();
        let server = Server::running(&mut self.attributes, &self.repository, &words)?;
        let answers = server.ask(&[&names.join(&0)[..], b"\0"].concat())?;
        // Each answer has three fields: the path, the attribute and its value.
        let mut values = answers.split(0).skip(2).step_by(3);
        let mut next = || {
            let value = values.next().ok_or(io::ErrorKind::UnexpectedEof)??;
            io::Result::Ok((value != b"unspecified").then(|| value != b"unset"))
        };
        let conversion = |_| {
            let (others, text, eol) = ([next()?, next()?, next()?], next()?, next()?);
            Ok(match text.or(eol.filter(|&is_set| is_set)) {
                _ if others.contains(&Some(true)) => Conversion::Other,
                Some(true) => Conversion::LineEndings,
                Some(false) => Conversion::None,
                None => Conversion::ByAutocrlf,
            })
        };
        names.iter().map(conversion).collect()
    }
}

/// The next answer of `git cat-file --batch`.
fn read_blob(answers: &mut BufReader<ChildStdout>) -> io::Result<Vec<u8>> {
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
