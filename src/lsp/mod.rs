//! The language server: the core of the command line, with open buffers in front of the disk.
//!
//! One thread reads messages and another handles them in order. Checking waits until no message
//! does, so a burst of changes is checked once. The [`inbox`] cancels work that holds up a later
//! message. Each feature converts between the protocol and a function of `ide`, on a [`snapshot`].

mod actions;
mod capabilities;
mod client;
mod completion;
mod definition;
mod diagnostics;
mod edits;
mod formatting;
mod highlighting;
mod hover;
mod inbox;
mod positions;
mod references;
mod reply;
mod server;
mod snapshot;
mod symbols;
mod transport;
mod uri;
mod workspace;

pub use server::serve;
