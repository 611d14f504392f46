//! Writing the cases of a definition, and local matches and comatches.

use super::cells::{Cell, Column};
use super::lists::{Entry, Frame};
use super::notes::Note;
use super::terms::Slot;
use super::writer::{NEW_CELL, Origin, Writer};
use crate::merge::decide::{Dispute, Reason};
use crate::merge::model::{
    EntityId, Kind, Name, Owner, Piece, Spot, Template, Variable, code_before, code_from,
};
use crate::merge::three::Version;
use crate::print::{self, Priority};
use crate::resolve::{Modules, Notation};
use crate::source::{Dialect, Span, deep};

impl<'a: 'd, 'd> Writer<'a, 'd> {
    /// Writes the braces. Their frame is the host's, unless the host has a lambda.
    pub fn cases(&mut self, column: Column, notes: &[Note], is_framed: bool) {
        let decisions = self.decisions;
        let frame = column.host.filter(|_| is_framed).and_then(|host| {
            let (module, cases) = (
                decisions.catalog.module(host, column.id)?,
                decisions.catalog.cases(host, column.id)?,
            );
            let origin = self.origin(host, module, cases.span.start);
            Some(Frame { origin, braces: cases.span, rest_absurd: cases.rest_absurd })
        });
        let mut cells = self.cells(column);
        let (count, covers_rest) = (cells.len(), frame.as_ref().map(|it| it.rest_absurd.is_some()));
        cells.retain(|&cell| !self.is_left_to_rest_absurd(column, cell, covers_rest));
        let entry = |cell: &Cell| {
            let (owner, span) =
                (Owner::Cell(cell.key), cell.case.filter(|_| is_framed).map(|it| it.span));
            let other = column
                .host
                .map(Version::other)
                .and_then(|side| Some((side, self.case_of(side, column.id, cell.member)?)));
            let is_set_off = other.is_some_and(|(side, case)| {
                let module = decisions.catalog.module(side, column.id);
                module.is_some_and(|it| {
                    self.is_set_off(self.origin(side, it, case.span.start), owner, case.span)
                })
            });
            Entry { owner, span, is_set_off }
        };
        let entries: Vec<Entry> = cells.iter().map(entry).collect();
        let rest_absurd = covers_rest.unwrap_or(cells.len() < count);
        self.list(frame.as_ref(), notes, (&entries, rest_absurd), |writer, at| {
            let origin = frame.as_ref().zip(cells[at].case).map(|(frame, case)| {
                writer.origin(frame.version(), frame.origin.module, case.span.start)
            });
            writer.case(column, cells[at], origin.as_ref());
        });
    }

    /// Makes the variables of a case's pattern, each with its number.
    fn pattern(&mut self, column: Column, cell: Cell) -> Vec<(u32, print::Variable)> {
        let (decisions, member) = (self.decisions, cell.member);
        let signer = decisions.signer(member, self.favoured);
        let numbers = &decisions.catalog.entity(member).params[signer];
        let lead = column.host.filter(|_| cell.case.is_some());
        let has_pattern =
            Version::SIDES.map(|side| self.case_of(side, column.id, member).is_some());
        let is_always_a_pattern =
            has_pattern == [true; 2] && self.case_of(Version::Base, column.id, member).is_some();
        let variables = numbers.iter().zip(0..).map(|(&number, at)| {
            let name = match cell.piece {
                // Where a version has a parameter instead, its name is shared with other cells.
                Some(piece) => {
                    let (name, preferred) =
                        (Name::Param(member, number), lead.unwrap_or(Version::Theirs));
                    match is_always_a_pattern {
                        true => self.variable_name(Variable { piece, name }, preferred),
                        false => decisions.variable_names(piece, name).merged(preferred),
                    }
                }
                None => decisions
                    .catalog
                    .global(signer, member)
                    .map(|it| decisions.catalog.programs[signer].param_name(it, at)),
            };
            let name = name.unwrap_or("_");
            let mut sides = Version::SIDES.into_iter().zip(has_pattern);
            let is_in_a_pattern = sides.any(|(side, has)| {
                has && decisions.catalog.entity(member).params[side].contains(&number)
            });
            let is_optional = name == "_" || (!is_in_a_pattern && self.is_known(cell));
            (number, self.draft.variable(name, Priority::Pattern, is_optional))
        });
        let pattern: Vec<_> = variables.collect();
        for (id, variables) in [(column.id, column.params), (member, &pattern)] {
            let keys = variables.iter().filter_map(|&(at, it)| {
                Some((Variable { piece: cell.piece?, name: Name::Param(id, at) }, it))
            });
            self.variables.extend(keys);
        }
        pattern
    }

    /// `origin` is that of the host's case, if its text is to be kept.
    fn case(&mut self, column: Column, cell: Cell, origin: Option<&Origin>) {
        // A cell that nobody has edited may not have been read.
        if let (Some(origin), Some(case), None) = (origin, cell.case, cell.piece) {
            return self.copy(origin, case.span);
        }
        let (decisions, pattern) = (self.decisions, self.pattern(column, cell));
        let variables: Vec<print::Variable> = pattern.iter().map(|it| it.1).collect();
        let name = decisions.name(cell.member, self.favoured);
        self.findings.needs.push(cell.member);
        let is_absurd =
            self.is_known(cell) && self.template(column, cell).is_none_or(Template::is_absurd);
        let arrow = if is_absurd { " absurd" } else { " =>" };
        if let Some((origin, case)) = origin.zip(cell.case) {
            let is_paper_lambda = origin.module.text(case.name) == "\\";
            self.copy(origin, Span::new(case.span.start, case.name.start));
            self.text(if is_paper_lambda { "\\" } else { name });
            let numbers = &decisions.catalog.entity(cell.member).params[origin.version];
            if pattern.iter().map(|it| &it.0).eq(numbers) {
                let mut done = case.name.end;
                for (&binder, &variable) in
                    case.binders.iter().zip(&variables).filter(|it| !it.0.is_empty())
                {
                    self.copy(origin, Span::new(done, binder.start));
                    self.code().binder(variable);
                    done = binder.end;
                }
                self.copy(origin, Span::new(done, case.pattern_end));
            } else {
                self.code().binders(&variables);
            }
            match case.body.is_none() == is_absurd {
                true => self.copy(
                    origin,
                    Span::new(case.pattern_end, code_from(origin.module, case.pattern_end).end),
                ),
                false => self.text(arrow),
            }
        } else {
            let is_dotted = matches!(decisions.catalog.kind(cell.member), Kind::Consumer(_))
                && self.dialect() == Dialect::Current;
            self.text(&format!("{}{name}", if is_dotted { "." } else { "" }));
            self.code().binders(&variables);
            self.text(arrow);
        }
        variables.iter().for_each(|&variable| self.draft.enter(variable));
        match cell.piece.filter(|_| self.is_known(cell)) {
            Some(piece) => self.piece(piece, column.host.unwrap_or(Version::Ours), Self::local),
            None if is_absurd => {}
            None => {
                self.findings.disputes.push(Dispute::NewCell(cell.key));
                self.text(&format!(
                    " {}",
                    if self.favoured == Version::Ours { "?" } else { NEW_CELL }
                ));
            }
        }
        self.draft.leave(variables.len());
    }

    /// Writes a match or comatch where a piece has it, or has a call of its lifted form.
    pub fn local(&mut self, id: EntityId, slot: Slot<'a, '_>) {
        if let Some(is_open) = self.open.get(&id) {
            let reason = if *is_open { Reason::Recursive } else { Reason::SecondUse };
            return self.findings.misplaced.push((id, reason));
        }
        self.open.insert(id, true);
        self.findings.locals.push(id);
        deep(|| self.local_once(id, slot));
        self.open.insert(id, false);
    }

    fn local_once(&mut self, id: EntityId, slot: Slot<'a, '_>) -> Option<()> {
        let (decisions, catalog) = (self.decisions, &self.decisions.catalog);
        let of =
            |version: Version| Some(catalog.programs[version].local(catalog.local(version, id)?));
        let host = decisions.host(id).unwrap_or(Version::Base);
        let (module, local) = (catalog.module(host, id)?, of(host)?);
        let (column, notes) = (
            Column { id, host: Some(host), params: &[] },
            self.notes(Owner::Entity(id), Some(host)),
        );
        let lambda =
            Some(local.notation).filter(|&it| it != Notation::Braces).and_then(|notation| {
                let [cell] = self.cells(column)[..] else { return None };
                (cell.case.is_some()
                    && (notation == Notation::Lambda || self.fits_paper_lambda(column, cell)))
                .then_some(cell)
            });

        let (around, here) = (slot.template.module, of(slot.version));
        let parentheses = here.map(|it| {
            [Span::new(slot.span.start, it.span.start), Span::new(it.span.end, slot.span.end)]
        });
        let was_bare_lambda =
            here.is_some_and(|it| it.notation != Notation::Braces || it.span != slot.span);
        let is_closed = matches!(
            around.text(code_before(around, slot.span.start)),
            "(" | "," | "=>" | ":=" | "{" | ";" | "<-" | "." | ""
        ) && matches!(
            around.text(code_from(around, slot.span.end)),
            ")" | "," | "}" | ";" | "..absurd" | ""
        );
        let adds_parentheses = lambda.is_some()
            && !was_bare_lambda
            && (!is_closed || local.parenthesized != local.span);
        let enclosing = self.origin(slot.version, around, slot.span.start);
        parentheses.into_iter().for_each(|[open, _]| self.copy_plainly(&enclosing, open));
        self.text(if adds_parentheses { "(" } else { "" });

        let origin = self.origin(host, module, local.span.start);
        if let Some((cell, case)) = lambda.and_then(|cell| Some((cell, cell.case?))) {
            let own = self.notes(Owner::Cell(cell.key), Some(host));
            let spots = [Spot::Above, Spot::Beside, Spot::Header, Spot::Dangling];
            [&notes, &own].into_iter().for_each(|notes| self.above(notes, &spots, false));
            self.copy(&origin, Span::new(local.span.start, case.span.start));
            self.case(column, cell, Some(&origin));
            self.after(&own, &[Spot::Inside]);
        } else {
            match decisions
                .pieces
                .id(Piece::Head(id))
                .filter(|_| local.notation == Notation::Braces)
            {
                Some(head) => self.piece(head, host, Self::local),
                None => self.text("comatch "),
            }
            // What stood around its lifted form goes after the opening brace.
            let inside = |note: &Note<'d>| {
                Note::at(*note, if note.spot == Spot::Dangling { note.spot } else { Spot::Header })
            };
            self.cases(
                column,
                &Vec::from_iter(notes.iter().map(inside)),
                local.notation == Notation::Braces,
            );
        }
        self.text(if adds_parentheses { ")" } else { "" });
        parentheses.into_iter().for_each(|[_, close]| self.copy_plainly(&enclosing, close));
        Some(())
    }
}
