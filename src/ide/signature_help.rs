//! The signature of the call or pattern that is being written.

use super::analysis::Analysis;
use super::nesting::{Contents, Nesting};
use super::signature::{Signature, docs, signature};
use super::sketch::{Sketch, parameter_for};
use crate::resolve::Module;

#[derive(Clone, Debug)]
pub struct SignatureHelp {
    pub signature: Signature,
    pub docs: Option<String>,
    /// The parameter that the cursor is at. With too many arguments, it is past the last.
    pub active: usize,
}

pub fn signature_help(analysis: Analysis, module: &Module, offset: u32) -> Option<SignatureHelp> {
    let nesting = Nesting::at(&module.parsed, offset)?;
    // Inside braces, the call around them is no longer what the user thinks about.
    let outwards = nesting.brackets[1..].iter().rev();
    let bracket = outwards
        .take_while(|it| nesting.text(it.first() - 1) == "(")
        .find(|it| matches!(it.contents, Contents::Arguments | Contents::Binders))?;
    let sketch = Sketch::new(analysis.program, module, &nesting, 0, "");
    let (program, callee) = (&sketch.program, sketch.lookup(nesting.callee(bracket))?);
    let active = match bracket.contents {
        Contents::Binders => bracket.items.len() - 1,
        _ => parameter_for(program, callee, &nesting.labels(bracket)),
    };
    let (signature, docs) = (signature(program, callee), docs(program, callee));
    Some(SignatureHelp { signature, docs, active })
}
