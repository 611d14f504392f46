//! A scratch project, and the programs run inside it.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub const MESSY: &str = "data   Bool {True,False}\n";
pub const TIDY: &str = "data Bool { True, False }\n";
pub const DATA: &str = "data Unit { It }\n\ndef Unit.same: Unit { It => It }\n";
pub const CODATA: &str = "codata Unit { .same: Unit }\n\ncodef It: Unit { .same => It }\n";

/// A temporary folder with an empty `polar.toml`, so that nothing above it matters.
pub struct Project(TempDir);

impl Project {
    pub fn new(files: &[(&str, &str)]) -> Self {
        let project = Self(TempDir::new().unwrap());
        project.write("polar.toml", "");
        files.iter().for_each(|(name, text)| project.write(name, text));
        project
    }

    /// The same, committed to the branch `main`.
    pub fn repository(files: &[(&str, &str)]) -> Self {
        let project = Self::new(files);
        project.run("git init -b main").exits(0);
        project.run("git config user.name Test").exits(0);
        project.run("git config user.email test@example.com").exits(0);
        project.commit();
        project
    }

    pub fn commit(&self) {
        self.run("git add --all").exits(0);
        self.run("git commit -m test").exits(0);
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    /// A program of ours or of the system, to run in this folder, with ours first on the path.
    pub fn command(&self, words: &[&str]) -> Command {
        let ours = Path::new(env!("CARGO_BIN_EXE_polar")).parent().unwrap().to_owned();
        let inherited = std::env::var_os("PATH").unwrap_or_default();
        let path = [ours].into_iter().chain(std::env::split_paths(&inherited));
        let mut command = Command::new(words[0]);
        command.args(&words[1..]).current_dir(&self.0);
        command.env("PATH", std::env::join_paths(path).unwrap());
        // The tests may themselves run in a git hook, or with colours forced.
        for (name, _) in std::env::vars_os() {
            let text = name.to_string_lossy();
            if text.starts_with("GIT_") || text.contains("COLOR") {
                command.env_remove(name);
            }
        }
        command.env("GIT_CONFIG_GLOBAL", self.path("no-config")).env("GIT_CONFIG_NOSYSTEM", "1");
        command.env("XDG_CONFIG_HOME", self.path("no-config"));
        command
    }

    /// Runs a command line whose words have no spaces.
    pub fn run(&self, line: &str) -> Outcome {
        self.pipe(line, "")
    }

    /// The commands that `polar --help` lists, apart from `help`.
    pub fn subcommands(&self) -> Vec<String> {
        let overview = self.run("polar --help").exits(0).stdout;
        let listed = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
        let names = listed.map_while(|line| line.split_whitespace().next());
        let names: Vec<_> = names.filter(|name| *name != "help").map(str::to_owned).collect();
        assert!(names.iter().any(|name| name == "fmt"), "{overview}");
        names
    }

    pub fn pipe(&self, line: &str, input: impl AsRef<[u8]>) -> Outcome {
        Outcome::of(&mut self.command(&line.split(' ').collect::<Vec<_>>()), input.as_ref())
    }
}

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
    /// Standard output, exactly.
    pub bytes: Vec<u8>,
}

impl Outcome {
    pub fn of(command: &mut Command, input: &[u8]) -> Self {
        let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = piped.spawn().unwrap_or_else(|error| {
            // `scripts/try-windows` knows these words.
            panic!("cannot start {:?}: {error}", command.get_program())
        });
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            scope.spawn(move || stdin.write_all(input).ok());
            child.wait_with_output().unwrap()
        });
        Self {
            status: output.status.code(),
            stdout: String::from_utf8_lossy(&output.stdout).into(),
            stderr: String::from_utf8_lossy(&output.stderr).into(),
            bytes: output.stdout,
        }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "\n{}{}", self.stdout, self.stderr);
        self
    }

    /// Standard output is exactly this.
    #[track_caller]
    pub fn prints(self, expected: &str) -> Self {
        assert_eq!(self.stdout, expected, "\n{}", self.stderr);
        self
    }

    /// Standard error contains this.
    #[track_caller]
    pub fn says(self, part: &str) -> Self {
        assert!(self.stderr.contains(part), "no {part:?} in:\n{}", self.stderr);
        self
    }
}

pub fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}
