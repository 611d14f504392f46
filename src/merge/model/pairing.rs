//! Finding out which files, globals and other top-level items of three versions are the same one.

use std::cmp::Reverse;
use std::ffi::OsStr;
use std::mem::{Discriminant, discriminant};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::catalog::{Catalog, FileId, Input, Kind, Written};
use crate::merge::three::{Alignment, Three, Version};
use crate::resolve::{GlobalId, Module, ModuleId, Modules, Role};
use crate::rewrite::Lexed;
use crate::source::parallel;

type Globals = Vec<Three<Option<GlobalId>>>;

/// What a global has to keep to stay the same one. Its polarity is no part of that.
#[derive(PartialEq, Eq, Hash)]
enum Sort<'a> {
    Party { ty: Option<&'a str>, is_consumer: bool },
    Other(Discriminant<Role>),
}

impl<'a> Catalog<'a> {
    /// Local matches and comatches are added as the pieces that hold them are read.
    pub fn new(inputs: Three<Input<'a>>) -> Self {
        let modules = Vec::from_iter(inputs.0.iter().flat_map(|it| it.program.modules()));
        // Pairing takes one core, and the tokens will be needed next.
        let (globals, _) = rayon::join(
            || pair_globals(inputs),
            || parallel::map(&modules, |it| _ = it.parsed.tokens()),
        );
        let uses = inputs[Version::Base].program.modules().map(|it| it.parsed.uses.len());
        let entities = globals.len() + uses.sum::<usize>();
        let mut catalog = Self {
            programs: Three::of(|version| inputs[version].program),
            files: pair_files(inputs, &globals),
            entities: Vec::with_capacity(entities),
            file_ids: FxHashMap::default(),
            ids: FxHashMap::with_capacity_and_hasher(3 * entities, FxBuildHasher),
        };
        for (modules, at) in catalog.files.iter().zip(0..) {
            catalog.file_ids.extend(modules.present().map(|(it, own)| ((it, own.id), FileId(at))));
        }
        catalog.add_globals(&globals);
        catalog.add_nameless();
        let files = Vec::from_iter(catalog.file_ids());
        for (target, lines) in parallel::map(&files, |&file| catalog.pair_uses(file)).concat() {
            catalog.add(Kind::Use(target), lines);
        }
        catalog.find_blocks();
        catalog
    }

    fn find_blocks(&mut self) {
        let modules = Vec::from_iter(self.files.iter().flat_map(Three::present));
        let blocks = parallel::map(&modules, |&(version, module)| {
            let lexed = Lexed::new(module);
            let block = |id| Some((id, version, lexed.block(self.item(version, id)?.1)));
            Vec::from_iter(self.items(version, module).into_iter().filter_map(block))
        });
        for (id, version, block) in blocks.into_iter().flatten() {
            self.entities[id.0 as usize].blocks[version] = Some(block);
        }
    }

    fn add_globals(&mut self, globals: &Globals) {
        for group in globals {
            self.add(Kind::Plain, Three(group.0.map(|it| it.map(Written::Global))));
        }
        let described =
            parallel::map(globals, |group| (self.kind_of(group), self.pair_params(group)));
        for (entity, description) in self.entities.iter_mut().zip(described) {
            (entity.kind, entity.params) = description;
        }
    }

    fn kind_of(&self, global: &Three<Option<GlobalId>>) -> Kind {
        let Some((version, id)) = global.present().next() else { return Kind::Plain };
        let (program, role) = (self.programs[version], &self.programs[version].global(id).role);
        match (role, program.subject_of(id).and_then(|ty| self.id(version, Written::Global(ty)))) {
            (Role::Type { .. }, _) => Kind::Type,
            (_, Some(ty)) if role.is_consumer() => Kind::Consumer(ty),
            (_, Some(ty)) => Kind::Producer(ty),
            (_, None) => Kind::Plain,
        }
    }

    fn pair_params(&self, global: &Three<Option<GlobalId>>) -> Three<Vec<u32>> {
        let params: Three<Vec<(&str, &str)>> = Three::of(|version| {
            let Some(id) = global[version] else { return Vec::new() };
            let module = self.programs[version].module(id.module);
            let params = self.programs[version].global(id).params.iter();
            params
                .map(|it| (module.text(it.binder), module.text(module.term(it.ty).span)))
                .collect()
        });
        if params.0.iter().all(|it| it.is_empty() || *it == params[Version::Base]) {
            return Three::of(|version| (0..params[version].len() as u32).collect());
        }
        // A flip names a `_`, so the lack of a name says nothing while the number is the same.
        let has_grown = |side: Version| params[side].len() != params[Version::Base].len();
        let by_name = Alignment::new(&params)
            .by_side(|side, it| (it.0 != "_" || has_grown(side)).then_some(it))
            .by_side(|_, it| (it.0 != "_").then_some(it.0));
        let by_type = by_name.by_side(|side, it| has_grown(side).then_some(it.1));
        // Two new parameters of an old global are one only if they have one name.
        let is_old = global[Version::Base].is_some();
        by_type.by_place().by(|it| *it).added_by(|it| is_old.then_some(it.0)).numbers()
    }

    /// An `infix` declaration goes by its symbol, and a main expression by its file.
    fn add_nameless(&mut self) {
        let items: Three<Vec<_>> = Three::of(|version| {
            let of_module = |module: &'a Module| {
                let operators = module.operators.iter().map(|it| (it.decl, module.text(it.symbol)));
                let main = module.main.map(|_| (module.parsed.decls.len() as u32, ""));
                let file = self.file(version, module.id);
                let all = operators.chain(main);
                all.map(move |(at, symbol)| (Written::Nameless(module.id, at), file, symbol))
            };
            self.programs[version].modules().flat_map(of_module).collect()
        });
        let alignment = Alignment::new(&items)
            .by(|it| (it.1, it.2))
            .by_side(|_, it| (!it.2.is_empty()).then_some(it.2))
            .added_by(|it| (it.1, it.2));
        for group in alignment.groups() {
            self.add(Kind::Plain, Three(group.0.map(|it| Some(it?.0))));
        }
    }

    /// Each `use` line of a file, with the file that it imports.
    fn pair_uses(&self, file: FileId) -> Vec<(Option<FileId>, Three<Option<Written>>)> {
        let lines: Three<Vec<_>> = Three::of(|version| {
            let Some(module) = self.modules(file)[version] else { return Vec::new() };
            let targets = self.programs[version].use_targets(module.id).iter();
            let targets = targets.map(|&target| self.file(version, target?));
            (0..).map(|at| Written::Use(module.id, at)).zip(targets).collect()
        });
        let groups = Alignment::new(&lines).by(|it| it.1).added_by(|it| it.1).groups().into_iter();
        Vec::from_iter(groups.map(|group| {
            (group.present().find_map(|(_, line)| line.1), Three(group.0.map(|it| Some(it?.0))))
        }))
    }
}

/// A global is the same one in its own file, or else wherever it has moved to.
fn pair_globals<'a>(inputs: Three<Input<'a>>) -> Globals {
    let globals: Three<Vec<_>> = Three::of(|version| {
        let ids = inputs[version].program.modules().flat_map(Module::global_ids);
        ids.map(|id| (version, id)).collect()
    });
    let key = |side: Version, &(version, id): &(Version, GlobalId)| {
        let program = inputs[version].program;
        let name = |id: GlobalId| match inputs[side].renaming.globals.get(&id) {
            Some(name) if version == Version::Base => name.as_str(),
            _ => program.name(id),
        };
        let sort = match &program.global(id).role {
            role @ (Role::Member { .. } | Role::Definition { .. }) => Sort::Party {
                ty: program.subject_of(id).map(name),
                is_consumer: role.is_consumer(),
            },
            role => Sort::Other(discriminant(role)),
        };
        (sort, name(id))
    };
    let path = |&(version, id): &(Version, GlobalId)| -> &'a OsStr {
        inputs[version].program.module(id.module).source().path.as_os_str()
    };
    // Two producers or consumers of one name would clash as members, wherever they were added.
    let added = |global: &(Version, GlobalId)| {
        let key = key(global.0, global);
        (matches!(key.0, Sort::Other(_)).then(|| path(global)), key)
    };
    let alignment = Alignment::new(&globals)
        .by_side(|side, global| Some((path(global), key(side, global))))
        .by_side(|side, global| Some(key(side, global)))
        .added_by(added);
    alignment.groups().into_iter().map(|group| Three(group.0.map(|it| Some(it?.1)))).collect()
}

/// A file that is gone from a side was renamed to the new file that has most of its globals. Those
/// that have moved to older files, as in a flip, do not count.
fn pair_files<'a>(inputs: Three<Input<'a>>, globals: &Globals) -> Vec<Three<Option<&'a Module>>> {
    let modules: Three<Vec<_>> =
        Three::of(|version| inputs[version].program.modules().map(|it| (version, it)).collect());
    let mut shared: FxHashMap<(Version, ModuleId), FxHashMap<ModuleId, usize>> =
        FxHashMap::default();
    for (group, side) in globals.iter().flat_map(|group| Version::SIDES.map(|side| (group, side))) {
        if let (Some(old), Some(new)) = (group[Version::Base], group[side]) {
            *shared.entry((side, old.module)).or_default().entry(new.module).or_default() += 1;
        }
    }
    // A path that the other side has taken too makes one file of two, and is no renaming.
    let is_free = |side: Version, version: Version, module: &Module| {
        version == Version::Base
            || inputs[side.other()].program.at(&module.source().path).is_none_or(|other| {
                let is_heir = |heirs: &FxHashMap<ModuleId, usize>| heirs.contains_key(&other.id);
                shared.iter().any(|((it, _), heirs)| *it == side.other() && is_heir(heirs))
            })
    };
    let successor = |side: Version, &(version, module): &(Version, &Module)| match version {
        Version::Base => {
            let is_new = |&(&id, _): &(&ModuleId, &usize)| {
                inputs[version].program.at(&inputs[side].program.module(id).source().path).is_none()
            };
            let (new, old): (Vec<_>, Vec<_>) =
                shared.get(&(side, module.id))?.iter().partition(is_new);
            let (&heir, &count) =
                new.into_iter().max_by_key(|&(&id, &count)| (count, Reverse(id)))?;
            let moved: usize = old.into_iter().map(|it| it.1).sum();
            (2 * count + moved > module.globals.len()).then_some(heir)
        }
        _ => is_free(side, version, module).then_some(module.id),
    };
    let alignment = Alignment::new(&modules)
        .by(|(_, module)| &module.source().path)
        .by_side(successor)
        .by_side(|side, &(version, it)| is_free(side, version, it).then_some(&it.source().text))
        .added_by(|(_, module)| &module.source().path);
    alignment.groups().into_iter().map(|group| Three(group.0.map(|it| Some(it?.1)))).collect()
}
