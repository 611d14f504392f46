//! The merge, rebase, cherry-pick or revert that git has stopped in, as three commits.

use std::fs;
use std::path::PathBuf;

use super::git::{ObjectId, Repository, path_of};
use crate::source::{Code, Diagnostic};

pub struct Stopped {
    /// The base, ours and theirs.
    pub commits: [ObjectId; 3],
    /// The tree that git wrote to the disk, conflict markers included. An older git keeps none.
    pub written: Option<ObjectId>,
    /// The files that had a conflict, and that the user has staged since.
    pub resolved: Vec<PathBuf>,
    /// The git command that goes on.
    pub command: &'static str,
}

impl Repository {
    pub fn stopped(&self) -> Result<Stopped, Diagnostic> {
        let ours = self.commit("HEAD").ok_or_else(not_stopped)?;
        let mut written = self.object(&["rev-parse", "--verify", "--quiet", "AUTO_MERGE^{tree}"]);
        // A rebase that has ended can leave its `REBASE_HEAD` behind.
        let is_rebasing = || {
            ["rebase-merge", "rebase-apply"]
                .iter()
                .any(|it| self.own_file(it).is_some_and(|it| it.is_dir()))
        };
        let (command, base, theirs) = if let Some(theirs) = self.commit("MERGE_HEAD") {
            ("merge", self.only_merge_base(&ours, &theirs)?, theirs)
        } else if let Some(picked) = self.commit("CHERRY_PICK_HEAD") {
            ("cherry-pick", self.only_parent(&picked)?, picked)
        } else if let Some(reverted) = self.commit("REVERT_HEAD") {
            // With `--no-commit`, git may have reverted on top of staged changes that no commit has.
            let (in_head, index) = (self.list(&ours)?, self.index()?);
            let mut own = index.iter().filter(|entry| entry.stage == 2).peekable();
            if own.peek().is_none() || !own.all(|entry| in_head.iter().any(|it| it.2 == entry.id)) {
                written = None;
            }
            let parent = self.only_parent(&reverted)?;
            ("revert", reverted, parent)
        } else if let Some(picked) = self.commit("REBASE_HEAD").filter(|_| is_rebasing()) {
            // Committing removes the message that git has prepared.
            let exists = |name| self.own_file(name).is_some_and(|it| it.exists());
            if exists("rebase-merge") && !exists("MERGE_MSG") {
                return Err(cannot("the commit at which the rebase has stopped is already made"));
            }
            ("rebase", self.only_parent(&picked)?, picked)
        } else {
            return Err(not_stopped());
        };
        Ok(Stopped { commits: [base, ours, theirs], written, resolved: self.resolved()?, command })
    }

    fn own_file(&self, name: &str) -> Option<PathBuf> {
        let path = self.ask(&["rev-parse", "--git-path", name]).ok()?;
        Some(self.top.join(path_of(path.strip_suffix(b"\n").unwrap_or(&path))))
    }

    fn only_merge_base(&self, ours: &ObjectId, theirs: &ObjectId) -> Result<ObjectId, Diagnostic> {
        let heads = self.own_file("MERGE_HEAD").and_then(|path| fs::read_to_string(path).ok());
        if heads.is_some_and(|heads| heads.lines().count() > 1) {
            return Err(cannot("this merge has more than two branches"));
        }
        let bases = self
            .ask(&["merge-base", "--all", &ours.to_string(), &theirs.to_string()])
            .unwrap_or_default();
        match String::from_utf8_lossy(&bases).lines().collect::<Vec<_>>()[..] {
            [] => Err(cannot("the branches have no merge base")),
            [base] => self.commit(base).ok_or_else(|| cannot("the merge base cannot be read")),
            ref all => Err(cannot("the branches have several merge bases").note(all.join("\n"))),
        }
    }

    fn only_parent(&self, commit: &ObjectId) -> Result<ObjectId, Diagnostic> {
        match [1, 2].map(|nth| self.commit(&format!("{commit}^{nth}"))) {
            [Some(parent), None] => Ok(parent),
            [None, _] => Err(cannot("the commit has no parent")),
            [Some(_), Some(_)] => {
                Err(cannot("the commit is a merge, and git does not record which parent counts"))
            }
        }
    }
}

fn cannot(cause: &str) -> Diagnostic {
    Diagnostic::error(Code::Refused, format!("{cause}, so git's result is left as it is"))
        .help("to choose the versions yourself, name them: `polar merge BASE OURS THEIRS`")
}

fn not_stopped() -> Diagnostic {
    Diagnostic::error(Code::Usage, "git has not stopped in a merge, rebase, cherry-pick or revert")
        .help("start one, as with `git merge --no-commit BRANCH`, or name the versions: `polar merge BASE OURS THEIRS`")
}
