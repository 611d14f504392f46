//! The one use of a definition, or the reason why it cannot be inlined.

use rustc_hash::FxHashMap;

use crate::compare::can_substitute;
use crate::program::Program;
use crate::resolve::{GlobalId, Module, ModuleId, Modules, TermId, TermKind};
use crate::rewrite::refusal::Refusal;
use crate::source::{Code, Diagnostic, Dialect, Order, Span, count};

#[derive(Clone, Copy)]
pub struct Use {
    pub module: ModuleId,
    /// The name, or the sugar that stands for it.
    pub span: Span,
    /// `None` in an `infix` declaration.
    call: Option<TermId>,
}

impl Use {
    /// The first global of the declaration that it is in. A main expression has none.
    pub fn host(self, program: &Program) -> Option<GlobalId> {
        let module = program.module(self.module);
        let first = module.extents[module.extent_at(self.span.start)?].globals.clone().next()?;
        Some(module.global_id(first))
    }
}

/// Whether it is worth asking to inline a global, as far as `program` shows its uses.
pub fn can_inline(program: &Program, id: GlobalId) -> bool {
    program.global(id).cases().is_some()
        && inlinable(program, id, &uses_of(program, &[id])[&id]).is_ok()
}

/// In the order of the modules and then of the text.
pub fn uses_of(program: &Program, globals: &[GlobalId]) -> FxHashMap<GlobalId, Vec<Use>> {
    let mut uses: FxHashMap<_, _> = globals.iter().map(|&id| (id, Vec::new())).collect();
    for module in program.modules() {
        let calls = module.terms.iter().zip(0..).filter_map(|(term, at)| match term.kind {
            TermKind::Call { head, name, .. } => {
                Some((head, if name.is_empty() { term.span } else { name }, Some(TermId(at))))
            }
            _ => None,
        });
        let infixes =
            module.operators.iter().filter_map(|it| Some((it.target?, it.target_name, None)));
        let mut found = Vec::from_iter(calls.chain(infixes).filter(|it| uses.contains_key(&it.0)));
        found.order_by_key(|&(_, span, _)| span);
        for (id, span, call) in found {
            uses.entry(id).or_default().push(Use { module: module.id, span, call });
        }
    }
    uses
}

pub fn only_use(
    program: &Program,
    refusal: &Refusal,
    id: GlobalId,
    uses: &[Use],
) -> Result<Use, Diagnostic> {
    inlinable(program, id, uses)
        .map_err(|error| Diagnostic { message: refusal.because(&error.message).message, ..error })
}

/// The error's message is the reason alone, without what was asked for.
fn inlinable(program: &Program, id: GlobalId, uses: &[Use]) -> Result<Use, Diagnostic> {
    let (home, global) = (program.module(id.module), program.global(id));
    let because = |reason: &str| Diagnostic::error(Code::Refused, reason);
    let declared = |error: Diagnostic| error.label(home.source(), global.name, "");
    let at = |error: Diagnostic, it: &Use, text: &str| {
        error.label(program.module(it.module).source(), it.span, text)
    };
    let own_text = home.extents[global.decl as usize].span;
    if let Some(own) = uses.iter().find(|it| it.module == home.id && own_text.contains(it.span)) {
        return Err(at(because("it is recursive"), own, "it calls itself here"));
    }
    let is_sugar = |it: &&Use| program.module(it.module).text(it.span) != program.name(id);
    if let Some(sugar) = uses.iter().find(|it| it.call.is_none() || is_sugar(it)) {
        return Err(at(because("a notation stands for it"), sugar, "this needs it by name"));
    }
    let only = match uses {
        [] => return Err(declared(because("nothing uses it"))),
        [only] => only,
        [first, second, ..] => {
            let error = at(
                because(&format!("it has {}", count(uses.len(), "use"))),
                second,
                "the second use",
            );
            return Err(match first.span == second.span && first.module == second.module {
                true => error.note("this type is read once for each parameter that shares it"),
                false => at(error, first, "the first use"),
            });
        }
    };
    if let Some(member) = member_needing_self(program, id) {
        let error = declared(because("a local comatch cannot build its type"));
        let source = program.module(member.module).source();
        return Err(error.label(
            source,
            program.global(member).name,
            "the type of this depends on self",
        ));
    }
    let module = program.module(only.module);
    if module.dialect() != home.dialect() {
        return Err(at(because("its use is in the other dialect"), only, ""));
    }
    match unbindable(program, module, only) {
        Some(argument) => Err(because("an argument would be evaluated more often, or less")
            .label(module.source(), argument, "this is evaluated once, at the call")
            .note("the paper's dialect has no `let` to bind it with")),
        None => Ok(*only),
    }
}

fn member_needing_self(program: &Program, id: GlobalId) -> Option<GlobalId> {
    let needs_self =
        |id: &GlobalId| program.global(*id).receiver.as_ref().is_some_and(|it| it.needed_by_types);
    program.members(program.subject_of(id)?).into_iter().find(needs_self)
}

/// An argument that needs a `let`, in a dialect that has none.
fn unbindable(program: &Program, module: &Module, only: &Use) -> Option<Span> {
    let call = only.call.filter(|_| module.dialect() == Dialect::Paper)?;
    let TermKind::Call { head, args, .. } = module.term(call).kind else { return None };
    let mut args = module.args(args).iter().enumerate();
    let (_, &argument) =
        args.find(|&(at, &it)| !can_substitute(program, module, (head, at), it))?;
    Some(module.term(argument).span)
}
