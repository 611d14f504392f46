//! Prints the milliseconds that tree-sitter alone takes to parse some files, on one core.
//! `run.py` calls this.

use std::time::Instant;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let paths = std::env::args().skip(1).filter(|argument| !argument.starts_with("--"));
    let texts = paths.map(std::fs::read_to_string).collect::<Result<Vec<_>, _>>()?;
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_polarity::LANGUAGE.into())?;
    let start = Instant::now();
    for text in &texts {
        if parser.parse(text, None).is_none_or(|tree| tree.root_node().has_error()) {
            return Err("a file does not parse in the current dialect".into());
        }
    }
    println!("{}", start.elapsed().as_secs_f64() * 1000.0);
    Ok(())
}
