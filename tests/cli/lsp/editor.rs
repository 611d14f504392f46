//! A small editor: it keeps buffers, talks to the server and applies its edits.

use std::collections::BTreeMap;
use std::io::{BufReader, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::Project;

pub struct Editor {
    pub project: Project,
    /// What the server answered to `initialize`.
    pub offer: Value,
    /// The server's own requests and notifications, so far.
    pub heard: Vec<Value>,
    server: Child,
    messages: Receiver<Value>,
    buffers: BTreeMap<String, (i64, String)>,
}

pub fn modern() -> Value {
    json!({
        "workspace": { "workspaceEdit": { "documentChanges": true } },
        "textDocument": {
            "hover": { "contentFormat": ["markdown"] },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "publishDiagnostics": { "relatedInformation": true },
            "codeAction": {
                "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } },
                "dataSupport": true,
                "resolveSupport": { "properties": ["edit"] },
            },
        },
    })
}

impl Editor {
    /// With the first file open.
    pub fn new(files: &[(&str, &str)]) -> Self {
        Self::with(modern(), files)
    }

    pub fn with(capabilities: Value, files: &[(&str, &str)]) -> Self {
        let mut editor = Self::unintroduced(files);
        editor.offer = editor.result("initialize", json!({ "capabilities": capabilities }));
        editor.notify("initialized", json!({}));
        if let Some((name, text)) = files.first() {
            editor.open(name, text);
        }
        editor
    }

    pub fn unintroduced(files: &[(&str, &str)]) -> Self {
        let project = Project::new(files);
        let mut command = project.command(&["polar", "lsp"]);
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, messages)) =
            (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            std::iter::from_fn(|| read(&mut output)).try_for_each(|it| sender.send(it))
        });
        let (offer, heard, buffers) = Default::default();
        Self { project, offer, heard, server, messages, buffers }
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.write(&frame(json!({ "jsonrpc": "2.0", "method": method, "params": params })));
    }

    /// The next message that passes a test.
    pub fn wait(&mut self, is_it: impl Fn(&Value) -> bool) -> Value {
        loop {
            let message = self.messages.recv_timeout(Duration::from_secs(120)).expect("a message");
            self.heard.extend(message.get("method").map(|_| message.clone()));
            if is_it(&message) {
                return message;
            }
        }
    }

    pub fn response(&mut self) -> Value {
        self.wait(|message| message.get("method").is_none())
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.write(&frame(
            json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params }),
        ));
        self.response()
    }

    #[track_caller]
    pub fn result(&mut self, method: &str, params: Value) -> Value {
        let response = self.request(method, params);
        response.get("result").unwrap_or_else(|| panic!("{response}")).clone()
    }

    pub fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }

    /// A name with a colon is a URI already.
    pub fn uri(&self, name: &str) -> String {
        let folder = self.project.path("").canonicalize().unwrap();
        // On Windows this makes `/C%3A/a` of `\\?\C:\a`, as VS Code does.
        let folder = folder.to_str().unwrap().replace(r"\\?", "").replace('\\', "/");
        let file = format!("file://{}/{name}", folder.replace(':', "%3A")).replace(' ', "%20");
        if name.contains(':') { name.to_owned() } else { file.replace('é', "%C3%A9") }
    }

    pub fn document(&self, name: &str) -> Value {
        json!({ "textDocument": { "uri": self.uri(name) } })
    }

    /// The buffer, or else the file.
    pub fn text(&self, name: &str) -> String {
        self.buffers.get(name).map_or_else(|| self.project.read(name), |(_, text)| text.clone())
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.buffers.insert(name.to_owned(), (1, text.to_owned()));
        let item =
            json!({ "uri": self.uri(name), "languageId": "polarity", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    pub fn change(&mut self, name: &str, text: &str) {
        let version = self.buffers[name].0 + 1;
        self.buffers.insert(name.to_owned(), (version, text.to_owned()));
        let id = json!({ "uri": self.uri(name), "version": version });
        let params = json!({ "textDocument": id, "contentChanges": [{ "text": text }] });
        self.notify("textDocument/didChange", params);
    }

    /// The next that are published for a file, in its latest version if it is open.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        let (uri, version) = (self.uri(name), json!(self.buffers.get(name).map(|it| it.0)));
        let message =
            self.wait(|it| it["params"]["uri"] == uri && it["params"]["version"] == version);
        message["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// The place of the `|` in a snippet of a file, as both a position and a range.
    pub fn at(&self, name: &str, snippet: &str) -> Value {
        let text = self.text(name);
        let start = text.find(&snippet.replace('|', "")).expect("the snippet");
        let before = &text[..start + snippet.find('|').unwrap()];
        let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = json!({ "line": before.matches('\n').count(), "character": character });
        json!({
            "textDocument": { "uri": self.uri(name) },
            "position": position,
            "range": { "start": position, "end": position },
            "context": { "diagnostics": [], "triggerKind": 1, "isRetrigger": false, "includeDeclaration": true },
            "options": { "tabSize": 8, "insertSpaces": false },
        })
    }

    pub fn ask(&mut self, method: &str, name: &str, snippet: &str) -> Value {
        self.result(&format!("textDocument/{method}"), self.at(name, snippet))
    }

    pub fn titles(&mut self, name: &str, snippet: &str) -> Vec<String> {
        let actions = self.ask("codeAction", name, snippet);
        actions
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["title"].as_str().unwrap().to_owned())
            .collect()
    }

    #[track_caller]
    pub fn action(&mut self, name: &str, snippet: &str, title: &str) -> Value {
        let actions = self.ask("codeAction", name, snippet);
        let found = actions.as_array().unwrap().iter().find(|it| it["title"] == title);
        found.unwrap_or_else(|| panic!("no {title:?} in {actions}")).clone()
    }

    /// Resolves an action and applies its edit, which must name the versions of the buffers.
    #[track_caller]
    pub fn take(&mut self, name: &str, snippet: &str, title: &str) {
        let action = self.action(name, snippet, title);
        assert!(action.get("edit").is_none() && action.get("command").is_none());
        let resolved = self.result("codeAction/resolve", action);
        let Some(changes) = resolved["edit"]["documentChanges"].as_array() else {
            panic!("no edit: {:?}", self.heard.last())
        };
        for change in changes {
            let uri = change["textDocument"]["uri"].as_str().unwrap();
            let name = uri.strip_prefix(&self.uri("")).unwrap_or(uri);
            let version = self.buffers.get(name).map(|it| it.0);
            assert_eq!(change["textDocument"]["version"], json!(version));
            let text = applied(&self.text(name), &change["edits"]);
            match version {
                Some(_) => self.change(name, &text),
                None => self.project.write(name, text),
            }
        }
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        self.server.kill().and(self.server.wait()).ok();
    }
}

pub fn frame(body: impl ToString) -> Vec<u8> {
    let body = body.to_string();
    format!("Content-Length: {}\r\n\r\n{body}", body.len()).into()
}

fn read(output: &mut impl std::io::BufRead) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).and(output.read_line(&mut header)).ok()?;
    let mut body = vec![0; header.strip_prefix("Content-Length: ")?.trim().parse().ok()?];
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

/// The bytes of a range in UTF-16 columns.
pub fn bytes(text: &str, range: &Value) -> std::ops::Range<usize> {
    let offset = |position: &Value| {
        let [line, column] =
            ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
        let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
        let before: Vec<u16> = text[start..].encode_utf16().take(column).collect();
        start + String::from_utf16(&before).unwrap().len()
    };
    offset(&range["start"])..offset(&range["end"])
}

pub fn applied(text: &str, edits: &Value) -> String {
    let mut edited = text.to_owned();
    for edit in edits.as_array().unwrap().iter().rev() {
        edited.replace_range(bytes(text, &edit["range"]), edit["newText"].as_str().unwrap());
    }
    edited
}
