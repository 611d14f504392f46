//! `polar lsp`, as a process. `tests/editors` drives it with clients that others wrote.

mod cancelling;
mod capabilities;
mod diagnostics;
mod editor;
mod fixes;
mod formatting;
mod navigation;
mod places;
mod protocol;
mod refactorings;

const COIN: &str = "/// Two sides.\ndata Coin { Heads, Tails }\n";
