//! `polar lsp`.

use super::outcome::Status;
use crate::lsp::serve;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Some editors pass this to every server.
    #[arg(long, hide = true)]
    stdio: bool,

    /// Some pass this too. The server notices that its editor has gone when the input ends.
    #[arg(long = "clientProcessId", hide = true)]
    client_process_id: Option<String>,
}

const EXAMPLES: &str = "\
Examples:
  polar lsp    Have your editor run this for .pol files; settings come from polar.toml";

/// The protocol asks for status 1 when the editor leaves without a `shutdown` request.
pub fn run(_: &Args) -> Status {
    if serve() { Status::Done } else { Status::No }
}
