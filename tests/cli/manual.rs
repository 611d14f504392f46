//! The README and the pages under `docs/` say what the programs do.

use std::fs;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::support::{Outcome, Project};

fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn read(page: impl AsRef<Path>) -> String {
    fs::read_to_string(checkout().join(page)).unwrap()
}

fn pages() -> Vec<PathBuf> {
    let entries = fs::read_dir(checkout().join("docs")).unwrap();
    entries.map(|entry| Path::new("docs").join(entry.unwrap().file_name())).collect()
}

/// The lines of a page's code blocks in one language.
fn code(page: &str, language: &str) -> Vec<String> {
    let text = read(page);
    let blocks = text.split("```").skip(1).step_by(2);
    let blocks = blocks.filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'));
    blocks.flat_map(str::lines).map(str::to_owned).collect()
}

/// Runs commands in one shell, in a folder with the fixtures, and gives all that each one prints.
fn shell(commands: &[String]) -> Vec<String> {
    let project = Project::new(&[]);
    fs::remove_file(project.path("polar.toml")).unwrap();
    let files = WalkDir::new(checkout().join("fixtures")).into_iter().map(Result::unwrap);
    for file in files.filter(|entry| entry.file_type().is_file()) {
        let name = Path::new("checkout").join(file.path().strip_prefix(checkout()).unwrap());
        project.write(name.to_str().unwrap(), fs::read(file.path()).unwrap());
    }
    let script: String = commands.iter().map(|line| format!("{line}\nprintf '\\0'\n")).collect();
    let mut shell = project.command(&["sh", "-c", &format!("exec 2>&1\n{script}")]);
    shell.current_dir(project.path("checkout")).env_remove("COLUMNS");
    for role in ["AUTHOR", "COMMITTER"] {
        shell.env(format!("GIT_{role}_NAME"), "Test");
        shell.env(format!("GIT_{role}_EMAIL"), "test@example.com");
    }
    let printed = Outcome::of(&mut shell, b"").stdout;
    let outputs: Vec<String> = printed.split_terminator('\0').map(str::to_owned).collect();
    assert!(!commands.is_empty() && outputs.len() == commands.len(), "{printed}");
    outputs
}

/// The commands of a page's `console` blocks, and what the page says that each one prints.
fn transcript(page: &str) -> (Vec<String>, Vec<String>) {
    let (mut commands, mut outputs) = (Vec::new(), Vec::<String>::new());
    let mut lines = code(page, "console").into_iter();
    while let Some(line) = lines.next() {
        match line.strip_prefix("$ ") {
            Some(command) if command.ends_with("<<'END'") => {
                let input: Vec<_> = lines.by_ref().take_while(|line| line != "END").collect();
                commands.push(format!("{command}\n{}\nEND", input.join("\n")));
            }
            Some(command) => commands.push(command.to_owned()),
            None => *outputs.last_mut().unwrap() += &format!("{line}\n"),
        }
        outputs.resize(commands.len(), String::new());
    }
    (commands, outputs)
}

#[test]
fn commands_print_what_the_pages_show() {
    let pages = ["tutorial", "rewrites", "lifting", "rename-and-inline", "merging", "review"];
    for page in pages.map(|it| format!("docs/{it}.md")).into_iter().chain(["README.md".into()]) {
        let (commands, shown) = transcript(&page);
        for ((command, shown), printed) in commands.iter().zip(shown).zip(shell(&commands)) {
            assert_eq!(printed, shown, "{page}: `{command}` prints\n{printed}");
        }
    }
}

/// Cargo cannot run inside its own tests. `.ci/run` runs the other two commands.
#[test]
fn the_first_command_of_the_readme_prints_its_diff() {
    let first = &code("README.md", "sh")[0];
    let direct = first.strip_prefix("cargo run --bin ").unwrap().replacen(" -- ", " ", 1);
    assert_eq!(shell(&[direct]), transcript("README.md").1);
}

#[test]
fn the_further_examples_of_the_tutorial_print_diffs() {
    for printed in shell(&code("docs/tutorial.md", "sh")) {
        assert!(printed.contains("+++ b/fixtures/") && !printed.contains("error"), "{printed}");
    }
}

#[test]
fn the_readme_lists_every_page() {
    let readme = read("README.md");
    for page in pages() {
        let link = format!("](docs/{}) |", page.file_name().unwrap().display());
        assert!(readme.contains(&link), "no row for {}", page.display());
    }
}

/// A heading as GitHub names it in a link.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.replace(|letter: char| !letter.is_alphanumeric() && !"-_".contains(letter), "")
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let mut broken = Vec::new();
    for page in pages().into_iter().chain(["README.md".into()]) {
        let text = read(&page);
        let links = text.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, section) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let is_section = |line: &str| line.starts_with('#') && anchor(line) == section;
            if !checkout().join(&target).exists()
                || !section.is_empty() && !read(&target).lines().any(is_section)
            {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn every_command_and_flag_is_in_the_reference() {
    let (project, reference) = (Project::new(&[]), read("docs/commands.md"));
    for command in project.subcommands() {
        assert!(reference.contains(&format!("polar {command}")), "{command}");
        let help = project.run(&format!("polar {command} -h")).exits(0).stdout;
        let words = help.split(|letter: char| !letter.is_alphanumeric() && letter != '-');
        for flag in words.filter(|word| word.starts_with("--")) {
            assert!(reference.contains(&format!("`{flag}")), "{flag} of {command}");
        }
    }
}
