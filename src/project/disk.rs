//! Source files as they are on disk, each with the settings of its nearest `polar.toml`.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::config::{CONFIG_FILE, Config};
use super::{Overrides, decode, io_error};
use crate::source::{Diagnostic, Files, MAX_FILE_BYTES, Settings, Source};

pub(super) type Configured = Result<Arc<Config>, Diagnostic>;

/// Reads each `polar.toml` and each link to a folder once, so make a new one to see changes to them.
#[derive(Debug, Default)]
pub struct Disk {
    pub(super) overrides: Overrides,
    configs: Mutex<FxHashMap<PathBuf, Configured>>,
    /// The canonical path of each folder that a file was located in.
    folders: Mutex<FxHashMap<OsString, PathBuf>>,
}

impl Disk {
    pub fn new(overrides: Overrides) -> Self {
        Self { overrides, ..Self::default() }
    }

    /// The settings for a file, which need not exist, at an absolute path.
    pub fn settings(&self, path: &Path) -> Result<Settings, Diagnostic> {
        let config = self.config(path.parent().unwrap_or(path))?;
        Ok(self.overrides.apply(config.settings))
    }

    /// Whether a `polar.toml` excludes a file, or a folder above it.
    pub fn is_excluded(&self, file: &Path) -> bool {
        file.ancestors().zip(file.ancestors().skip(1)).any(|(entry, folder)| {
            self.config(folder)
                .is_ok_and(|it| it.exclude.excludes(entry, entry != file) == Some(true))
        })
    }

    pub(super) fn config(&self, folder: &Path) -> Configured {
        let mut configs = self.configs.lock().unwrap_or_else(PoisonError::into_inner);
        let mut unknown = Vec::new();
        let nearest = folder.ancestors().find_map(|folder| {
            if let Some(known) = configs.get(folder) {
                return Some(known.clone());
            }
            unknown.push(folder);
            let path = folder.join(CONFIG_FILE);
            path.symlink_metadata().ok()?;
            let bytes = read_file(&path).map_err(|error| io_error("read", &path, &error));
            Some(bytes.and_then(|bytes| Config::parse(&path, bytes)).map(Arc::new))
        });
        let config = nearest.unwrap_or_else(|| Ok(Arc::default()));
        configs.extend(unknown.into_iter().map(|folder| (folder.to_owned(), config.clone())));
        config
    }

    /// Takes one system call, and not one for each folder on the way. On other systems than Linux,
    /// the disk may spell the file's name otherwise than the path does.
    fn locate_in_folder(&self, path: &Path) -> Option<PathBuf> {
        let (folder, name) = (path.parent()?, path.file_name()?);
        if !cfg!(target_os = "linux") || !path.symlink_metadata().ok()?.is_file() {
            return None;
        }
        let mut folders = self.folders.lock().unwrap_or_else(PoisonError::into_inner);
        if !folders.contains_key(folder.as_os_str()) {
            folders.insert(folder.into(), folder.canonicalize().ok()?);
        }
        Some(folders.get(folder.as_os_str())?.join(name))
    }
}

impl Files for Disk {
    fn locate(&self, path: &Path) -> Option<PathBuf> {
        self.locate_in_folder(path).or_else(|| path.canonicalize().ok().filter(|it| !it.is_dir()))
    }

    fn read(&self, path: &Path) -> Result<Arc<Source>, Diagnostic> {
        let settings = self.settings(path)?;
        let bytes = read_file(path).map_err(|error| io_error("read", path, &error))?;
        decode(path, bytes, settings)
    }
}

/// Reads a regular file. Opening a pipe or a device could wait for ever.
pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(not_regular());
    }
    read_limited(File::open(path)?, metadata.len())
}

pub(super) fn not_regular() -> io::Error {
    io::Error::other("it is not a regular file")
}

/// Reads to the end or the size limit. `expected` is the length, as far as it is known.
pub fn read_limited(input: impl Read, expected: u64) -> io::Result<Vec<u8>> {
    if expected <= MAX_FILE_BYTES {
        let mut bytes = Vec::with_capacity(expected as usize + 1);
        if input.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)? as u64 <= MAX_FILE_BYTES {
            return Ok(bytes);
        }
    }
    Err(io::Error::other(format!("it is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20)))
}
