//! The messages that wait for their turn, and how they cut short the work that holds them up.

use std::collections::VecDeque;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use lsp_server::{Message, RequestId};
use lsp_types::notification::{self as told, Notification};
use lsp_types::request::{self as asked, Request};
use serde_json::json;

use super::transport::messages;
use crate::source::Cancel;

/// The protocol prefers an answer about an older text to none, so a request that an edit overtakes
/// gets this long to finish.
const GRACE: Duration = Duration::from_millis(50);

/// A script may send its requests and its farewell at once, and still wants the answers.
const GRACE_AT_THE_END: Duration = Duration::from_secs(2);

pub enum Work {
    /// The check for the next diagnostics.
    Check,
    Request(RequestId),
}

pub struct Inbox(Arc<(Mutex<State>, Condvar)>);

#[derive(Default)]
struct State {
    waiting: VecDeque<Message>,
    has_ended: bool,
    running: Option<Running>,
}

struct Running {
    work: Work,
    cancel: Cancel,
    /// The shortest time that it has been given to finish.
    grace: Duration,
}

impl Inbox {
    /// Starts to read standard input.
    pub fn open() -> Self {
        let inbox = Self(Arc::default());
        let reader = Self(inbox.0.clone());
        std::thread::spawn(move || {
            messages().for_each(|message| reader.receive(Some(message)));
            reader.receive(None);
        });
        inbox
    }

    /// Waits for a message. `None` when the input has ended.
    pub fn next(&self) -> Option<Message> {
        let is_idle = |state: &mut State| state.waiting.is_empty() && !state.has_ended;
        let state = self.0.1.wait_while(self.state(), is_idle);
        state.unwrap_or_else(PoisonError::into_inner).waiting.pop_front()
    }

    pub fn is_empty(&self) -> bool {
        self.state().waiting.is_empty()
    }

    pub fn has_cancellation(&self, id: &RequestId) -> bool {
        self.state().waiting.iter().any(|message| cancels(message, id))
    }

    /// Does a piece of work, which later messages can cancel.
    pub fn run<T>(&self, work: Work, task: impl FnOnce(Cancel) -> T) -> T {
        let cancel = Cancel::default();
        let mut running = Running { work, cancel: cancel.clone(), grace: Duration::MAX };
        let mut state = self.state();
        for message in state.waiting.iter().map(Some).chain(state.has_ended.then_some(None)) {
            running.yield_to(message);
        }
        state.running = Some(running);
        drop(state);
        let result = task(cancel);
        self.state().running = None;
        result
    }

    /// `None` is the end of the input.
    fn receive(&self, message: Option<Message>) {
        let mut state = self.state();
        if let Some(running) = &mut state.running {
            running.yield_to(message.as_ref());
        }
        state.has_ended = message.is_none();
        state.waiting.extend(message);
        self.0.1.notify_one();
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Running {
    fn yield_to(&mut self, message: Option<&Message>) {
        let grace = message.map_or(Some(GRACE_AT_THE_END), |message| grace(&self.work, message));
        let Some(grace) = grace.filter(|&grace| grace < self.grace) else { return };
        self.grace = grace;
        let cancel = self.cancel.clone();
        if grace.is_zero() {
            return cancel.cancel();
        }
        std::thread::spawn(move || {
            std::thread::sleep(grace);
            cancel.cancel();
        });
    }
}

/// How long work may go on once a message waits for it, if there is a limit.
fn grace(work: &Work, message: &Message) -> Option<Duration> {
    let method = match message {
        Message::Request(it) => &it.method,
        Message::Notification(it) => &it.method,
        Message::Response(_) => return None,
    };
    match (work, method.as_str()) {
        // These make the check pointless, or need none. It starts again afterwards.
        (
            Work::Check,
            told::DidOpenTextDocument::METHOD
            | told::DidChangeTextDocument::METHOD
            | told::DidCloseTextDocument::METHOD
            | told::DidChangeWatchedFiles::METHOD
            | told::Exit::METHOD
            | asked::Shutdown::METHOD
            | asked::Formatting::METHOD
            | asked::RangeFormatting::METHOD
            | asked::DocumentSymbolRequest::METHOD
            | asked::WorkspaceSymbolRequest::METHOD,
        ) => Some(Duration::ZERO),
        // A request that waits for the check can be cancelled only once it has its turn.
        (Work::Check, told::Cancel::METHOD) => Some(GRACE),
        (Work::Check, _) => None,
        (Work::Request(id), _) if cancels(message, id) => Some(Duration::ZERO),
        (_, told::DidChangeTextDocument::METHOD) => Some(GRACE),
        (_, asked::Shutdown::METHOD | told::Exit::METHOD) => Some(GRACE_AT_THE_END),
        _ => None,
    }
}

fn cancels(message: &Message, id: &RequestId) -> bool {
    matches!(message, Message::Notification(it)
        if it.method == told::Cancel::METHOD && it.params["id"] == json!(id))
}
