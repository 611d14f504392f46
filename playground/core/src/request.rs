//! From a request to the call that answers it.

use std::path::{Path, PathBuf};

use polar::internal::ide::{self, Action, Analysis, Project};
use polar::internal::program::Program;
use polar::internal::resolve::{Module, Modules};
use polar::internal::source::{Dialect, Memory, Span};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::highlight::{self, Painter};
use crate::matrix::{self, TypeName};
use crate::places::{byte_offset, display, place, problems};
use crate::workspace::{File, in_memory};
use crate::{editing, review};

/// Each request brings all the text, so a crash loses nothing.
#[derive(Deserialize)]
struct Request {
    files: Vec<File>,
    cursor: Cursor,
    question: Question,
}

#[derive(Deserialize)]
struct Cursor {
    path: PathBuf,
    anchor: usize,
    head: usize,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Question {
    Check {},
    TypeAtCursor {},
    Matrix(TypeName),
    Hover {},
    Completions {},
    Definition {},
    NameAtCursor {},
    Rename { name: String },
    Offers {},
    Apply { action: Action },
    Flip { r#type: TypeName, like: Vec<File> },
    Format {},
    Migrate {},
    Evaluate {},
    Review { start: Vec<File> },
}

pub fn answer(request: &[u8], program: &mut Program) -> Value {
    let request = serde_json::from_slice(request).map_err(|error| error.to_string());
    let answer = request.and_then(|Request { files, cursor, question }| {
        let files = in_memory(files);
        *program = program.reload(&files, &files.paths());
        dispatch(&files, program, &cursor, question)
    });
    answer.map_or_else(|error| json!({ "failure": error }), |answer| json!({ "answer": answer }))
}

fn dispatch(
    files: &Memory,
    program: &Program,
    cursor: &Cursor,
    question: Question,
) -> Result<Value, String> {
    let project = |_: &Path| Project { root: None, files: files.paths() };
    let analysis = Analysis { files, program, project: &project };
    let module = program.at(&cursor.path).ok_or("the cursor is in no file")?;
    let [anchor, head] =
        [cursor.anchor, cursor.head].map(|it| byte_offset(&module.source().text, it));
    let selection = Span::new(anchor.min(head), anchor.max(head));
    // A declaration that is half typed keeps its place in the matrix.
    let mended = || program.mended(module.id);
    Ok(match question {
        Question::Check {} => json!({
            "problems": problems(&program.diagnostics()),
            "runs": highlight::module(analysis, module),
            "dialect": if module.dialect() == Dialect::Paper { "paper" } else { "current" },
            "types": matrix::types(&mended()),
        }),
        Question::TypeAtCursor {} => {
            let mended = mended();
            json!(matrix::at_cursor(&mended, mended.module(module.id), selection.start))
        }
        Question::Matrix(ty) => json!(matrix::matrix(&mended(), &ty, &program.errors())),
        Question::Hover {} => json!(editing::hover(analysis, module, head)),
        Question::Completions {} => editing::completions(analysis, module, head),
        Question::Definition {} => {
            json!(ide::definition(analysis, module, head).map(|it| place(&it.source, it.span)))
        }
        Question::NameAtCursor {} => {
            json!(ide::renamable(analysis, module, head).map(|it| place(module.source(), it)))
        }
        Question::Rename { name } => editing::rename(analysis, module, head, &name),
        Question::Offers {} => editing::offers(analysis, module, selection),
        Question::Apply { action } => editing::apply(analysis, module, &action)?,
        Question::Flip { r#type, like } => editing::flip(files, r#type, &in_memory(like)),
        Question::Format {} => editing::format(module),
        Question::Migrate {} => editing::migrate(module),
        Question::Evaluate {} => json!(evaluate(program, module)),
        Question::Review { start } => {
            let painter = Painter { program, dialect: module.dialect() };
            review::review([&in_memory(start), files], painter)?
        }
    })
}

/// The `main` of the file with the cursor, or else of any file.
fn evaluate(program: &Program, current: &Module) -> Option<Value> {
    const MOST_BYTES: usize = 4000;
    let has_main = |module: &&Module| match module.dialect() {
        Dialect::Paper => module.main.is_some(),
        Dialect::Current => module.declared("main").is_some(),
    };
    let module = [current].into_iter().chain(program.modules()).find(has_main)?;
    let path = &module.source().path;
    Some(match program.evaluate(path, None) {
        Ok(value) => {
            let shown = &value[..value.floor_char_boundary(MOST_BYTES)];
            let code = Painter { program, dialect: module.dialect() }.code(shown);
            json!({ "path": display(path), "value": code, "isCut": shown.len() < value.len() })
        }
        Err(errors) => json!({ "path": display(path), "problems": problems(&errors) }),
    })
}
