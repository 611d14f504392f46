//! The files and entities of three versions, each with one identity for all of them.

use std::path::Path;

use rustc_hash::FxHashMap;

use crate::compare::Renaming;
use crate::merge::three::{Three, Version};
use crate::program::Program;
use crate::resolve::{Cases, GlobalId, LocalId, Module, ModuleId, Modules, Role};
use crate::source::Span;
use crate::syntax::Polarity;

/// One version. Its modules must have no errors of syntax or names.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub program: &'a Program,
    /// What it calls the globals of the base.
    pub renaming: &'a Renaming,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(pub u32);

/// A global, a local match or comatch, an `infix` declaration, a main expression or a `use` line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct EntityId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Type,
    Producer(EntityId),
    Consumer(EntityId),
    /// Any other declaration, or a main expression.
    Plain,
    /// With the file that it imports, if there is one.
    Use(Option<FileId>),
}

/// What an entity is in one version.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Written {
    Global(GlobalId),
    Local(LocalId),
    /// An index into the module's extents.
    Nameless(ModuleId, u32),
    Use(ModuleId, u32),
}

pub struct Entity {
    pub kind: Kind,
    pub written: Three<Option<Written>>,
    /// For each parameter of each version, a number that is the same in the others.
    pub params: Three<Vec<u32>>,
    /// See [`Catalog::block`].
    pub(super) blocks: Three<Option<Span>>,
}

pub struct Catalog<'a> {
    pub programs: Three<&'a Program>,
    pub files: Vec<Three<Option<&'a Module>>>,
    pub entities: Vec<Entity>,
    pub(super) file_ids: FxHashMap<(Version, ModuleId), FileId>,
    pub(super) ids: FxHashMap<(Version, Written), EntityId>,
}

impl Kind {
    /// The type of a producer or consumer.
    pub fn subject(self) -> Option<EntityId> {
        match self {
            Self::Producer(ty) | Self::Consumer(ty) => Some(ty),
            _ => None,
        }
    }

    /// The members of a type with this polarity.
    pub fn members(ty: EntityId, polarity: Polarity) -> Self {
        polarity.pick(Self::Producer(ty), Self::Consumer(ty))
    }

    /// The other axis of the matrix.
    pub fn dual(self) -> Self {
        match self {
            Self::Producer(ty) => Self::Consumer(ty),
            Self::Consumer(ty) => Self::Producer(ty),
            other => other,
        }
    }
}

impl Written {
    /// The declaration or main expression that is this one of a module's extents.
    pub fn declaration(module: &Module, at: usize) -> Self {
        let first = module.extents[at].globals.clone().next();
        first.map_or(Self::Nameless(module.id, at as u32), |it| Self::Global(module.global_id(it)))
    }

    pub fn module(self) -> ModuleId {
        match self {
            Self::Global(GlobalId { module, .. })
            | Self::Local(LocalId { module, .. })
            | Self::Nameless(module, _)
            | Self::Use(module, _) => module,
        }
    }
}

impl<'a> Catalog<'a> {
    pub fn entity_ids(&self) -> impl Iterator<Item = EntityId> + use<> {
        (0..self.entities.len() as u32).map(EntityId)
    }

    pub fn file_ids(&self) -> impl Iterator<Item = FileId> + use<> {
        (0..self.files.len() as u32).map(FileId)
    }

    pub fn entity(&self, id: EntityId) -> &Entity {
        &self.entities[id.0 as usize]
    }

    pub fn kind(&self, id: EntityId) -> Kind {
        self.entity(id).kind
    }

    pub fn id(&self, version: Version, written: Written) -> Option<EntityId> {
        self.ids.get(&(version, written)).copied()
    }

    pub fn global(&self, version: Version, id: EntityId) -> Option<GlobalId> {
        match self.entity(id).written[version]? {
            Written::Global(global) => Some(global),
            _ => None,
        }
    }

    pub fn local(&self, version: Version, id: EntityId) -> Option<LocalId> {
        match self.entity(id).written[version]? {
            Written::Local(local) => Some(local),
            _ => None,
        }
    }

    /// Whether it is a local match or comatch in some version.
    pub fn is_ever_local(&self, id: EntityId) -> bool {
        Version::ALL.into_iter().any(|version| self.local(version, id).is_some())
    }

    pub fn module(&self, version: Version, id: EntityId) -> Option<&'a Module> {
        Some(self.programs[version].module(self.entity(id).written[version]?.module()))
    }

    pub fn modules(&self, file: FileId) -> Three<Option<&'a Module>> {
        self.files[file.0 as usize]
    }

    pub fn file(&self, version: Version, module: ModuleId) -> Option<FileId> {
        self.file_ids.get(&(version, module)).copied()
    }

    pub fn paths(&self, file: FileId) -> Three<Option<&'a Path>> {
        Three::of(|version| Some(self.modules(file)[version]?.source().path.as_path()))
    }

    pub fn names(&self, id: EntityId) -> Three<Option<&'a str>> {
        Three::of(|version| Some(self.programs[version].name(self.global(version, id)?)))
    }

    /// The cases of a definition, match or comatch.
    pub fn cases(&self, version: Version, id: EntityId) -> Option<&'a Cases> {
        let program = self.programs[version];
        match self.entity(id).written[version]? {
            Written::Global(global) => program.global(global).cases(),
            Written::Local(local) => Some(&program.local(local).cases),
            _ => None,
        }
    }

    pub fn is_member(&self, version: Version, id: EntityId) -> bool {
        let role = self.global(version, id).map(|it| &self.programs[version].global(it).role);
        matches!(role, Some(Role::Member { .. }))
    }

    /// That of the result: a side that has flipped the type decides.
    pub fn polarity(&self, ty: EntityId) -> Polarity {
        let of = |version| self.programs[version].polarity(self.global(version, ty)?);
        Three::of(of).merged(Version::Ours).unwrap_or(Polarity::Data)
    }

    /// Whether it is on the axis of its type that the result writes as members.
    pub fn ends_as_member(&self, id: EntityId) -> bool {
        let kind = self.kind(id);
        kind.subject().is_some_and(|ty| kind == Kind::members(ty, self.polarity(ty)))
    }

    /// Whether its receiver or result only repeats the name of its type, which a member leaves out.
    pub fn has_plain_subject(&self, version: Version, id: EntityId) -> bool {
        let program = self.programs[version];
        self.global(version, id).is_some_and(|global| {
            program.subject_of(global).is_some_and(|ty| program.global(ty).params.is_empty())
                && program.global(global).receiver.as_ref().is_none_or(|it| it.binder.is_empty())
        })
    }

    /// The index of its own declaration or main expression, or of its type's if it is a member.
    pub fn extent(&self, version: Version, id: EntityId) -> Option<usize> {
        match self.entity(id).written[version]? {
            Written::Global(global) => Some(self.programs[version].global(global).decl as usize),
            Written::Nameless(_, at) => Some(at as usize),
            _ => None,
        }
    }

    /// Its text, if it stands at the top level.
    pub fn item(&self, version: Version, id: EntityId) -> Option<(&'a Module, Span)> {
        let module = self.module(version, id).filter(|_| !self.is_member(version, id))?;
        match self.entity(id).written[version]? {
            Written::Use(_, at) => Some((module, module.parsed.uses[at as usize].span)),
            _ => Some((module, module.extents[self.extent(version, id)?].span)),
        }
    }

    /// Like [`Self::item`], with the comments that belong to it.
    pub fn block(&self, version: Version, id: EntityId) -> Option<(&'a Module, Span)> {
        let block = self.entity(id).blocks[version]?;
        Some((self.module(version, id)?, block))
    }

    /// The `use` lines, declarations and main expression of a module, in order.
    pub fn items(&self, version: Version, module: &Module) -> Vec<EntityId> {
        let uses = (0..module.parsed.uses.len() as u32).map(|at| Written::Use(module.id, at));
        let declarations = (0..module.extents.len()).map(|at| Written::declaration(module, at));
        uses.chain(declarations).filter_map(|written| self.id(version, written)).collect()
    }

    pub(super) fn add(&mut self, kind: Kind, written: Three<Option<Written>>) -> EntityId {
        let id = EntityId(self.entities.len() as u32);
        let (params, blocks) = Default::default();
        self.entities.push(Entity { kind, written: Three::default(), params, blocks });
        written.present().for_each(|(version, it)| self.assign(id, version, it));
        id
    }

    pub(super) fn assign(&mut self, id: EntityId, version: Version, written: Written) {
        self.entities[id.0 as usize].written[version] = Some(written);
        self.ids.insert((version, written), id);
    }
}
