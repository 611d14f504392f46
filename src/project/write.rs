//! Replacing files so that each is whole, and so that all are replaced or none is.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::Path;

use tempfile::{Builder, TempPath};

use super::diff::Existence;
use super::disk::read_file;
use super::interrupt::{Writing, not_interrupted};
use super::{absolute, display, encode, io_error};
use crate::source::{Change, Diagnostic};

/// How the names of temporary files end. `docs/projects.md` tells how to recover from them.
const NEW: &str = "new";
const OLD: &str = "old";

/// Writes every change over the file that it was read from, or leaves all files as they are.
pub fn write_all(changes: &[Change]) -> Result<(), Diagnostic> {
    let Some(first) = changes.first() else { return Ok(()) };
    let _writing = Writing::begin().map_err(|it| io_error("write", &first.before.path, &it))?;
    commit(stage(changes)?)
}

/// Creates files before `change_others`, and removes others after it, so a failure loses no text.
pub fn create_and_remove(
    files: &[(Existence, Change)],
    change_others: impl FnOnce() -> Result<(), Diagnostic>,
) -> Result<(), Diagnostic> {
    let those = |wanted| files.iter().filter(move |it| it.0 == wanted).map(|it| &it.1);
    let create = |Change { before, after }: &Change| {
        before.path.parent().map_or(Ok(()), fs::create_dir_all)?;
        temporary(&before.path, NEW, &encode(after, before.encoding), None)?
            .persist_noclobber(&before.path)?;
        // It is removed again unless all goes well.
        TempPath::try_from_path(&before.path)
    };
    let created = those(Existence::Created)
        .map(|it| create(it).map_err(|error| io_error("write", &it.before.path, &error)));
    let created: Vec<TempPath> = created.collect::<Result<_, _>>()?;
    change_others()?;
    created.into_iter().for_each(|mut path| path.disable_cleanup(true));
    those(Existence::Removed).try_for_each(|change| {
        let path = &change.before.path;
        may_replace(change)
            .and_then(|()| fs::remove_file(path))
            .map_err(|error| io_error("remove", path, &error))
    })
}

/// Writes a result to a file of the user's choice, which may be new, a link or a device.
pub fn write_to(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    let target = absolute(path);
    let replace = |like: Option<&Metadata>| {
        let _writing = Writing::begin()?;
        let new = temporary(&target, NEW, bytes, like)?;
        Ok(new.persist(&target)?)
    };
    let written = match fs::metadata(path) {
        Ok(metadata) if !metadata.is_file() => fs::write(path, bytes),
        Ok(_) if read_file(&target).is_ok_and(|present| present == bytes) => Ok(()),
        Ok(_) => writable(&target).and_then(|metadata| replace(Some(&metadata))),
        Err(_) if path.is_symlink() => fs::write(path, bytes),
        Err(_) => replace(None),
    };
    written.map_err(|error| io_error("write", &target, &error))
}

/// A change that only needs a rename, and another to undo it. Dropping it removes both files.
struct Staged<'a> {
    change: &'a Change,
    new: TempPath,
    /// The last file has none, since nothing can fail after it.
    backup: Option<TempPath>,
}

fn stage(changes: &[Change]) -> Result<Vec<Staged<'_>>, Diagnostic> {
    let mut changes = changes.iter().filter(|it| it.after != it.before.text).peekable();
    let mut staged = Vec::new();
    while let Some(change) = changes.next() {
        let error = |error| io_error("write", &change.before.path, &error);
        staged.push(stage_one(change, changes.peek().is_some()).map_err(error)?);
    }
    Ok(staged)
}

fn stage_one(change: &Change, needs_backup: bool) -> io::Result<Staged<'_>> {
    let Change { before, after } = change;
    may_replace(change)?;
    let metadata = writable(&before.path)?;
    let copy = |ending, text| {
        temporary(&before.path, ending, &encode(text, before.encoding), Some(&metadata))
    };
    // A second name for the old file brings back its times too, where the file system has those.
    let link = || beside(&before.path, OLD, |name| fs::hard_link(&before.path, name));
    let backup = || link().map(|((), name)| name).or_else(|_| copy(OLD, &before.text));
    Ok(Staged { change, new: copy(NEW, after)?, backup: needs_backup.then(backup).transpose()? })
}

fn commit(staged: Vec<Staged>) -> Result<(), Diagnostic> {
    let mut replaced = Vec::new();
    for Staged { change, new, backup } in staged {
        let path = change.before.path.as_path();
        if let Err(error) = may_replace(change).and_then(|()| Ok(new.persist(path)?)) {
            return Err(roll_back(replaced, io_error("write", path, &error)));
        }
        replaced.extend(backup.map(|backup| (path, backup)));
    }
    Ok(())
}

fn roll_back(replaced: Vec<(&Path, TempPath)>, mut error: Diagnostic) -> Diagnostic {
    for (path, backup) in replaced.into_iter().rev() {
        if let Err(mut failure) = backup.persist(path) {
            failure.path.disable_cleanup(true);
            let (path, backup) = (display(path), display(&failure.path));
            error = error.note(format!("`{path}` was not restored; its old text is in `{backup}`"));
        }
    }
    error
}

fn may_replace(Change { before, .. }: &Change) -> io::Result<()> {
    not_interrupted()?;
    if read_file(&before.path)? == *encode(&before.text, before.encoding) {
        Ok(())
    } else {
        Err(io::Error::other("it changed on disk after it was read"))
    }
}

/// A rename asks only for the folder's permission, so the file's own is asked for here.
fn writable(path: &Path) -> io::Result<Metadata> {
    let metadata = fs::metadata(path)?;
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    File::options().write(true).open(path)?;
    Ok(metadata)
}

/// A complete file next to `path`, with the owner and permissions of `like`.
fn temporary(
    path: &Path,
    ending: &str,
    bytes: &[u8],
    like: Option<&Metadata>,
) -> io::Result<TempPath> {
    let mut options = File::options();
    options.write(true).create_new(true);
    #[cfg(unix)]
    if like.is_some() {
        // Nobody else may open the copy of a private file before it has its permissions.
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    let (mut file, name) = beside(path, ending, |name| options.open(name))?;
    file.write_all(bytes)?;
    if let Some(like) = like {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Few users may give a file away, but many may keep its group.
            fchown(&file, None, Some(like.gid())).ok();
            fchown(&file, Some(like.uid()), None).ok();
        }
        file.set_permissions(like.permissions())?;
    }
    file.sync_data()?;
    Ok(name)
}

/// The name says whose text it holds, for whoever finds it after a hard kill.
fn beside<T>(
    path: &Path,
    ending: &str,
    create: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<(T, TempPath)> {
    let folder = path.parent().unwrap_or(path);
    // Most file systems allow 255 bytes for a name.
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let suffix = format!(".{}.{ending}", &name[..name.floor_char_boundary(200)]);
    Ok(Builder::new().prefix(".polar-").suffix(&suffix).make_in(folder, create)?.into_parts())
}

#[cfg(test)]
mod tests {
    use tempfile::TempDir;

    use super::*;
    use crate::project::Disk;
    use crate::source::Files;

    const NAMES: [&str; 3] = ["a.pol", "b.pol", "c.pol"];

    fn three_changes() -> (TempDir, Vec<Change>) {
        let folder = TempDir::new().unwrap();
        let changes = NAMES.map(|name| {
            let path = folder.path().join(name);
            fs::write(&path, "old").unwrap();
            Change { before: Disk::default().read(&path).unwrap(), after: "new".into() }
        });
        (folder, changes.into())
    }

    /// The three files' contents, after checking that no temporary file is left.
    fn contents(folder: &TempDir) -> [String; 3] {
        assert_eq!(fs::read_dir(folder).unwrap().count(), NAMES.len());
        NAMES.map(|name| fs::read_to_string(folder.path().join(name)).unwrap())
    }

    #[test]
    fn all_files_are_replaced() {
        let (folder, changes) = three_changes();
        write_all(&changes).unwrap();
        assert_eq!(contents(&folder), ["new"; 3]);
    }

    #[test]
    fn a_rename_that_fails_part_way_restores_the_earlier_files() {
        let (folder, changes) = three_changes();
        let modified = || fs::metadata(&changes[0].before.path).unwrap().modified().unwrap();
        let originally = modified();
        let staged = stage(&changes).unwrap();
        fs::remove_file(&staged[2].new).unwrap();
        assert!(commit(staged).unwrap_err().message.contains("c.pol"));
        assert_eq!(contents(&folder), ["old"; 3]);
        assert_eq!(modified(), originally);
    }

    #[test]
    fn a_file_edited_after_it_was_read_stops_the_change() {
        let (folder, changes) = three_changes();
        fs::write(&changes[1].before.path, "own").unwrap();
        assert!(write_all(&changes).unwrap_err().message.contains("changed on disk"));
        assert_eq!(contents(&folder), ["old", "own", "old"]);
    }

    #[test]
    fn a_file_edited_after_staging_stops_the_change() {
        let (folder, changes) = three_changes();
        let staged = stage(&changes).unwrap();
        fs::write(&changes[2].before.path, "own").unwrap();
        assert!(commit(staged).unwrap_err().message.contains("changed on disk"));
        assert_eq!(contents(&folder), ["old", "old", "own"]);
    }

    #[test]
    fn a_file_deleted_after_it_was_read_stops_the_change_and_stays_deleted() {
        let (folder, changes) = three_changes();
        fs::remove_file(&changes[2].before.path).unwrap();
        assert!(write_all(&changes).unwrap_err().message.contains("c.pol"));
        assert!(!changes[2].before.path.exists());
        fs::write(&changes[2].before.path, "own").unwrap();
        assert_eq!(contents(&folder), ["old", "old", "own"]);
    }

    #[test]
    fn a_file_that_cannot_be_restored_leaves_its_old_text_and_says_where() {
        let (folder, changes) = three_changes();
        let backup = stage(&changes).unwrap().swap_remove(0).backup.unwrap();
        let kept = backup.to_path_buf();
        let blocked = folder.path().join("gone/a.pol");
        let cause = io_error("write", &changes[1].before.path, &io::Error::other("no room"));
        let error = roll_back(vec![(&blocked, backup)], cause);
        assert!(error.notes[0].contains(&display(&kept)), "{:?}", error.notes);
        assert_eq!(fs::read_to_string(kept).unwrap(), "old");
    }

    #[test]
    fn a_read_only_file_stops_the_change() {
        let (folder, changes) = three_changes();
        let path = &changes[2].before.path;
        let mut permissions = fs::metadata(path).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(path, permissions).unwrap();
        assert!(write_all(&changes).unwrap_err().message.contains("read-only"));
        assert_eq!(contents(&folder), ["old"; 3]);
    }
}
