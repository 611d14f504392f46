//! Diagnostics for the open files and their imports.

use std::collections::BTreeMap;
use std::sync::Arc;

use lsp_types::notification::PublishDiagnostics;
use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, Location, NumberOrString,
    PublishDiagnosticsParams, Uri,
};

use super::client::notify;
use super::positions::Lines;
use super::snapshot::Snapshot;
use crate::ide::wording;
use crate::source::{Diagnostic, Label, Severity, Source};

/// What the editor shows now, by URI.
#[derive(Default)]
pub struct Published(BTreeMap<String, PublishDiagnosticsParams>);

impl Published {
    /// An editor that opens a document again may have dropped its diagnostics, so they are sent anew.
    pub fn reopen(&mut self, uri: &Uri) {
        if let Some(shown) = self.0.get_mut(uri.as_str()) {
            shown.version = None;
        }
    }

    /// Sends what differs. A buffer's new version counts, so each check of it gets an answer.
    pub fn update(&mut self, snapshot: &Snapshot) {
        let (program, mut previous) = (snapshot.program(), std::mem::take(&mut self.0));
        // The file that was just edited comes late among its imports, and is the one looked at.
        for module in program.modules().collect::<Vec<_>>().into_iter().rev() {
            let source = module.source();
            let mut found = program.diagnostics_of(module.id);
            let buffer = snapshot.workspace.buffer_at(&source.path);
            match buffer {
                Some(_) => found.extend(snapshot.disk.settings(&source.path).err()),
                None if found.is_empty() => continue,
                None => {}
            }
            let lines = snapshot.lines(source);
            let now = PublishDiagnosticsParams {
                uri: snapshot.workspace.uri(&source.path),
                diagnostics: found.iter().map(|it| convert(snapshot, source, &lines, it)).collect(),
                version: buffer.map(|buffer| buffer.version),
            };
            if previous.remove(now.uri.as_str()).as_ref() != Some(&now) {
                notify::<PublishDiagnostics>(now.clone());
            }
            self.0.insert(now.uri.to_string(), now);
        }
        for gone in previous.into_values().filter(|it| !it.diagnostics.is_empty()) {
            notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(gone.uri, Vec::new(), None));
        }
    }
}

/// A problem whose place is in another file, such as `polar.toml`, stands at the top of this one.
fn convert(
    snapshot: &Snapshot,
    source: &Arc<Source>,
    lines: &Lines,
    diagnostic: &Diagnostic,
) -> lsp_types::Diagnostic {
    let is_here = |label: &&Label| Arc::ptr_eq(&label.source, source);
    let main = diagnostic.labels.first().filter(is_here);
    let related = diagnostic.labels.iter().skip(usize::from(main.is_some())).map(|label| {
        let location = match is_here(&label) {
            true => Location::new(snapshot.workspace.uri(&source.path), lines.range(label.span)),
            false => snapshot.location(&label.source, label.span),
        };
        let message = if label.text.is_empty() { &diagnostic.message } else { &label.text };
        DiagnosticRelatedInformation { location, message: message.clone() }
    });
    lsp_types::Diagnostic {
        range: main.map(|label| lines.range(label.span)).unwrap_or_default(),
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Note => DiagnosticSeverity::INFORMATION,
        }),
        code: Some(NumberOrString::String(diagnostic.code.name().to_owned())),
        source: Some("polar".to_owned()),
        message: wording(diagnostic),
        related_information: snapshot.client.shows_related_places.then(|| related.collect()),
        ..Default::default()
    }
}
