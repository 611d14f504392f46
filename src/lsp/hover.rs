//! Hover.

use lsp_types::{Hover, HoverContents, HoverParams};

use super::client::Markup;
use super::reply::Reply;
use super::snapshot::Snapshot;
use crate::ide::{self, Block};

pub fn hover(snapshot: &Snapshot, params: HoverParams) -> Reply<Option<Hover>> {
    let (module, offset) = snapshot.place(&params.text_document_position_params)?;
    let found = snapshot.analyse(|analysis| ide::hover(analysis, module, offset))?;
    let Some(ide::Hover { span, blocks }) = found else { return Ok(None) };
    let markup = snapshot.client.hover_markup;
    let texts = blocks.into_iter().map(|block| match block {
        Block::Code(code) if markup == Markup::Markdown => format!("```polarity\n{code}\n```"),
        Block::Code(text) | Block::Prose(text) => text,
    });
    let contents = HoverContents::Markup(markup.content(texts.collect::<Vec<_>>().join("\n\n")));
    Ok(Some(Hover { contents, range: Some(snapshot.lines(module.source()).range(span)) }))
}
