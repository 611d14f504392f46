//! Every feature, at every position of programs that are cut off at random places.

use std::path::Path;

use super::in_project;
use crate::ide::{self, Analysis, Failure};
use crate::resolve::Module;
use crate::source::Span;

const FIXTURES: [&str; 5] = [
    "turtle/measure.pol",
    "paper/streams.pol",
    "turtle/main.pol",
    "register.pol",
    "interpreter.pol",
];

const IMPORTS: [&str; 4] = ["measure.pol", "route.pol", "lib/nat.pol", "lib/fun.pol"];

/// Without its comments, in which every position is the same.
fn fixture(name: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(name);
    let text = std::fs::read_to_string(path).unwrap();
    let is_code = |line: &&str| !line.trim_start().starts_with(['/', '-']);
    text.split_inclusive('\n').filter(is_code).collect()
}

/// `POLAR_CUTS=100` makes a long run of it.
#[test]
fn no_feature_fails_anywhere_in_an_unfinished_program() {
    let cuts = std::env::var("POLAR_CUTS").map_or(3, |number| number.parse().unwrap());
    let imports = IMPORTS.map(|name| (name, fixture(&format!("turtle/{name}"))));
    for (seed, name) in (0..cuts).zip(FIXTURES.into_iter().cycle()) {
        let (mut random, mut text) = (fastrand::Rng::with_seed(seed), fixture(name));
        let start = text.floor_char_boundary(random.usize(..text.len()));
        // Every other cut leaves the end, as when one types in the middle of a file.
        let end = if seed % 2 == 0 { text.len() } else { start + random.usize(..30) };
        text.replace_range(start..text.floor_char_boundary(end), "");
        let mut texts = vec![("cut.pol", &*text)];
        texts.extend(imports.iter().map(|(name, text)| (*name, &**text)));
        in_project(&texts, ask_everywhere);
    }
}

fn ask_everywhere(analysis: Analysis, module: &Module) {
    let text = &module.source().text;
    let is_place = |span: Span| assert!(text.get(span.range()).is_some(), "{span:?} in {text}");
    let whole = Span::from(0..text.len());
    ide::highlights(analysis, module, whole).iter().for_each(|it| is_place(it.span));
    ide::hints(analysis, module, whole).iter().for_each(|it| is_place(Span::at(it.offset)));
    for symbol in ide::symbols(&module.parsed).into_iter().flat_map(ide::Symbol::flattened) {
        assert!(!symbol.name.is_empty() && symbol.span.contains(symbol.name_span), "{text}");
    }
    let mut tried = Vec::new();
    for offset in (0..=whole.end).filter(|&at| text.is_char_boundary(at as usize)) {
        let completions = ide::completions(analysis, module, offset);
        is_place(completions.span);
        assert_eq!(completions.span.end, offset);
        ide::signature_help(analysis, module, offset);
        ide::hover(analysis, module, offset).inspect(|it| is_place(it.span));
        ide::definition(analysis, module, offset);
        // The cursor is at the start of each name once, and the rest of the name is no different.
        if let Some(name) = ide::renamable(analysis, module, offset).filter(|it| it.start == offset)
        {
            let here = ide::occurrences(analysis, module, offset);
            assert!(here.iter().any(|it| it.location.span == name), "{offset} in {text}");
            assert!(ide::references(analysis, module, offset).len() >= here.len(), "{text}");
            ide::rename(analysis, module, offset, "fresh").ok();
        }
        for offer in ide::offers(analysis, module, Span::at(offset), &|_| true) {
            if !tried.contains(&offer.title) {
                let outcome = ide::apply(analysis, module, &offer.action);
                assert!(!matches!(outcome, Err(Failure::Outdated)), "{} in {text}", offer.title);
                tried.push(offer.title);
            }
        }
    }
}
