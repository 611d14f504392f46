//! `polar lsp`, as a process. `tests/editors` drives it with clients that others wrote.

mod diagnostics;
mod editor;
mod fixes;
mod formatting;
mod navigation;
mod protocol;
mod refactorings;

const COIN: &str = "/// Two sides.\ndata Coin { Heads, Tails }\n";
