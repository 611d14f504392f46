//! Finding the text of a piece in one version, and the variables that are in scope there.

use super::catalog::{Catalog, EntityId};
use super::landmark::Landmark;
use super::layout::code_from;
use super::piece::Piece;
use super::pieces::Pieces;
use super::scan::{Binding, Scan};
use super::template::{Name, PieceId, Template};
use crate::merge::three::Version;
use crate::resolve::{Module, Modules, Notation, Role};
use crate::source::Span;

pub struct Extractor<'a, 'c> {
    pub catalog: &'c Catalog<'a>,
    pub pieces: &'c Pieces<'a>,
}

type Scanned<'a> = (Template<'a>, Vec<Binding<'a>>, Vec<Landmark>);

impl<'a> Extractor<'a, '_> {
    /// `None` if the version does not have the piece.
    pub fn scan(&self, version: Version, piece: Piece, id: PieceId) -> Option<Scanned<'a>> {
        let [one, other] = piece.parties();
        let has_cases = self.catalog.cases(version, one).is_some();
        let (owner, member) = if has_cases { (one, other) } else { (other, one) };
        let module = self.catalog.module(version, owner)?;
        let mut scan = Scan::new(self.catalog, version, module, id);
        match (self.pieces.scopes.get(&(version, owner)), self.catalog.global(version, owner)) {
            (Some(scope), _) => scan.scope = scope.clone(),
            (None, Some(global)) if !matches!(piece, Piece::Head(_)) => {
                let params = &self.catalog.programs[version].global(global).params;
                scan.scope.own = scan.params(owner, params.iter().map(|param| param.binder));
            }
            (None, _) => {}
        }
        match piece {
            Piece::Head(_) => self.head(scan, version, owner, module),
            Piece::Body(_) => self.body(scan, version, owner, module),
            Piece::Cell { .. } => self.cell(scan, version, [owner, member], module),
        }
    }

    fn head(
        &self,
        mut scan: Scan<'a, '_>,
        version: Version,
        id: EntityId,
        module: &'a Module,
    ) -> Option<Scanned<'a>> {
        let program = self.catalog.programs[version];
        if let Some(local) = self.catalog.local(version, id).map(|it| program.local(it)) {
            if let Some((binder, ty)) = local.motive {
                let variable = scan.variable(Name::Receiver, module.text(binder));
                scan.bind(binder, variable);
                scan.under(&[variable], ty);
            }
            let span = Span::new(local.span.start, local.cases.span.start);
            return (local.notation == Notation::Braces).then(|| scan.finish(span, span));
        }
        let at = self.catalog.extent(version, id).filter(|_| !self.catalog.is_ever_local(id))?;
        let (decl, global) = (module.parsed.decls.get(at)?, self.catalog.global(version, id));
        let member = global.and_then(|global| module.written_member(global));
        let Some((signature, global)) =
            member.map(|it| &it.signature).or(decl.form.signature()).zip(global)
        else {
            let span = code_from(module, decl.keyword.end).to(decl.span);
            for operator in module.operators.iter().filter(|it| it.decl as usize == at) {
                operator.target.into_iter().for_each(|it| scan.mention(it, operator.target_name));
            }
            global.into_iter().for_each(|it| scan.mention(it, span));
            return Some(scan.finish(span, span));
        };
        scan.signature(id, signature, program.global(global));
        let kept = match self.catalog.has_plain_subject(version, id) {
            true => signature.without_subject(program.global(global).receiver.is_some()),
            false => signature.span,
        };
        Some(scan.finish(signature.span, kept))
    }

    fn body(
        &self,
        mut scan: Scan<'a, '_>,
        version: Version,
        id: EntityId,
        module: &'a Module,
    ) -> Option<Scanned<'a>> {
        let at = self.catalog.extent(version, id)?;
        let (whole, global) = (module.extents[at].span, self.catalog.global(version, id));
        let (body, span) = match global.map(|it| &self.catalog.programs[version].global(it).role) {
            Some(&Role::Let { body, .. }) => {
                let signature = module.parsed.decls[at].form.signature()?;
                (body, Span::new(signature.span.end, whole.end))
            }
            _ => (module.main.filter(|_| at == module.parsed.decls.len())?, whole),
        };
        scan.body(body);
        Some(scan.finish(span, span))
    }

    fn cell(
        &self,
        mut scan: Scan<'a, '_>,
        version: Version,
        [owner, member]: [EntityId; 2],
        module: &'a Module,
    ) -> Option<Scanned<'a>> {
        let cases = self.catalog.cases(version, owner)?;
        let Some(case) = cases.get(self.catalog.global(version, member)?) else {
            return cases.rest_absurd.map(|_| scan.finish(Span::default(), Span::default()));
        };
        let pattern = match self.pieces.scopes.get(&(version, member)) {
            Some(call) => call.own.clone(),
            None => scan.params(member, case.binders.iter().copied()),
        };
        scan.scope.own.extend(pattern);
        case.body.into_iter().for_each(|body| scan.body(body));
        let span = Span::new(code_from(module, case.pattern_end).end, case.span.end);
        Some(scan.finish(span, span))
    }
}
