//! A tree-sitter tree as one flat array, made in a single walk.

use std::sync::OnceLock;

use super::engine;
use super::keywords::KeywordKind;
use super::lexer::token_at;
use super::token::TokenKind;
use crate::source::{Dialect, Span};

/// The grammar's symbols, with those that are treated alike merged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    // Tokens that are left out of the array.
    Ignored,
    Comment,
    Arrow,

    // Other tokens.
    Name,
    Wildcard,
    Hole,
    Universe,
    Literal,
    Numeral,
    Operator,
    Doc,
    Keyword,
    Implicit,
    RestAbsurd,
    Open,
    Close,

    // Nodes that may have children.
    File,
    Use,
    Data,
    Codata,
    Def,
    Codef,
    LetDeclaration,
    Extern,
    Infix,
    Note,
    Attribute,
    Receiver,
    Parameters,
    Braces,
    QualifiedName,
    Call,
    NamedArgument,
    Method,
    Match,
    Motive,
    Comatch,
    Lambda,
    Let,
    Do,
    LetStatement,
    BindStatement,
    Annotated,
    Operation,
    Parens,
    /// A member, parameter or case, which its place identifies.
    Item,
}

impl Kind {
    fn of(symbol: &str, named: bool, dialect: Dialect) -> Self {
        if !named {
            return match symbol {
                "(" => Self::Open,
                ")" => Self::Close,
                "=>" | "<-" => Self::Arrow,
                "implicit" => Self::Implicit,
                "match" => Self::Keyword,
                // A `use` line is no `Decl`, so its keyword is not kept.
                "use" => Self::Ignored,
                _ if KeywordKind::of(symbol.as_bytes(), dialect)
                    == Some(KeywordKind::Declaration) =>
                {
                    Self::Keyword
                }
                _ => Self::Ignored,
            };
        }
        match symbol {
            "comment" => Self::Comment,
            "identifier" => Self::Name,
            "wildcard" => Self::Wildcard,
            "hole" => Self::Hole,
            "universe" => Self::Universe,
            "integer" | "float" | "char" | "string" => Self::Literal,
            "numeral" => Self::Numeral,
            "operator" => Self::Operator,
            "doc_comment" => Self::Doc,
            "rest_absurd" => Self::RestAbsurd,
            "source_file" => Self::File,
            "use_declaration" => Self::Use,
            "data_declaration" => Self::Data,
            "codata_declaration" => Self::Codata,
            "def_declaration" => Self::Def,
            "codef_declaration" => Self::Codef,
            "let_declaration" => Self::LetDeclaration,
            "extern_declaration" => Self::Extern,
            "infix_declaration" => Self::Infix,
            "note_declaration" => Self::Note,
            "attribute" => Self::Attribute,
            "receiver" => Self::Receiver,
            "parameters" => Self::Parameters,
            "constructors" | "destructors" | "cases" | "cocases" | "block" => Self::Braces,
            "qualified_name" => Self::QualifiedName,
            "call" => Self::Call,
            "named_argument" => Self::NamedArgument,
            "method_call" => Self::Method,
            "match" => Self::Match,
            "motive" => Self::Motive,
            "comatch" => Self::Comatch,
            "lambda" => Self::Lambda,
            "let" => Self::Let,
            "do" => Self::Do,
            "let_statement" => Self::LetStatement,
            "bind_statement" => Self::BindStatement,
            "annotated" => Self::Annotated,
            "operation" => Self::Operation,
            "parenthesized" => Self::Parens,
            _ => Self::Item,
        }
    }

    fn by_symbol(dialect: Dialect) -> &'static [Self] {
        static TABLES: [OnceLock<Vec<Kind>>; 2] = [const { OnceLock::new() }; 2];
        TABLES[dialect as usize].get_or_init(|| {
            let language = engine::language(dialect);
            let kind = |id| {
                let symbol = language.node_kind_for_id(id).unwrap_or_default();
                Self::of(symbol, language.node_kind_is_named(id), dialect)
            };
            (0..language.node_kind_count() as u16).map(kind).collect()
        })
    }

    /// tree-sitter looks only for the tokens that fit where it is, so it would read `x -1` as a
    /// subtraction. Where that can happen, this is the token that longest match has to confirm.
    fn doubtful_token(self, dialect: Dialect) -> Option<TokenKind> {
        match self {
            Self::Comment => Some(TokenKind::Comment),
            Self::Arrow => Some(TokenKind::Punctuation),
            Self::Operator => Some(TokenKind::Operator),
            Self::Name if dialect == Dialect::Paper => Some(TokenKind::Name),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
struct Entry {
    kind: Kind,
    span: Span,
    /// How many of the entries after this one lie inside it.
    descendants: u32,
}

/// The nodes of a text without errors, each before its children.
pub struct Nodes(Vec<Entry>);

impl Nodes {
    /// Parses `text`. Spans are moved by `shift`.
    pub fn parse(text: &str, shift: i32, dialect: Dialect) -> Option<Self> {
        let tree = engine::parse(text, dialect)?;
        let kinds = Kind::by_symbol(dialect);
        let mut entries: Vec<Entry> = Vec::with_capacity(tree.root_node().descendant_count());
        let mut parents = Vec::new();
        let mut cursor = tree.walk();
        loop {
            let node = cursor.node();
            let kind = *kinds.get(usize::from(node.kind_id()))?;
            if kind != Kind::Ignored {
                let range = node.byte_range();
                if let Some(token) = kind.doubtful_token(dialect)
                    && token_at(text, range.start, dialect) != Some((token, range.end))
                {
                    return None;
                }
                if !matches!(kind, Kind::Comment | Kind::Arrow) {
                    let moved = |offset| (offset as u32).wrapping_add_signed(shift);
                    let span = Span::new(moved(range.start), moved(range.end));
                    entries.push(Entry { kind, span, descendants: 0 });
                }
                if kind as u8 >= Kind::File as u8 && cursor.goto_first_child() {
                    parents.push(entries.len() - 1);
                    continue;
                }
            }
            while !cursor.goto_next_sibling() {
                let Some(parent) = parents.pop() else { return Some(Self(entries)) };
                entries[parent].descendants = (entries.len() - parent - 1) as u32;
                cursor.goto_parent();
            }
        }
    }

    pub fn relocate(&mut self, place: impl Fn(Span) -> Span) {
        for entry in &mut self.0 {
            entry.span = place(entry.span);
        }
    }

    /// The children of the root.
    pub fn top_level(&self) -> Children<'_> {
        Children(self.0.get(1..).unwrap_or_default())
    }
}

#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub kind: Kind,
    pub span: Span,
    inside: &'a [Entry],
}

impl<'a> Node<'a> {
    pub fn children(self) -> Children<'a> {
        Children(self.inside)
    }
}

#[derive(Clone)]
pub struct Children<'a>(&'a [Entry]);

impl<'a> Children<'a> {
    pub fn peek(&self) -> Option<Node<'a>> {
        self.clone().next()
    }

    /// Takes the next child if it is of this kind.
    pub fn eat(&mut self, kind: Kind) -> Option<Node<'a>> {
        if self.0.first()?.kind == kind { self.next() } else { None }
    }
}

impl<'a> Iterator for Children<'a> {
    type Item = Node<'a>;

    #[inline]
    fn next(&mut self) -> Option<Node<'a>> {
        let (entry, rest) = self.0.split_first()?;
        let (inside, after) = rest.split_at_checked(entry.descendants as usize)?;
        self.0 = after;
        Some(Node { kind: entry.kind, span: entry.span, inside })
    }
}
