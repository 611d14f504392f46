/// One of the two syntaxes of Polarity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dialect {
    /// What the reference compiler reads today.
    Current,
    /// The syntax of the OOPSLA 2024 paper and its artifact.
    Paper,
}

impl Dialect {
    pub fn comment_mark(self) -> &'static str {
        match self {
            Self::Current => "//",
            Self::Paper => "--",
        }
    }
}

/// What `polar.toml` and the flags say about one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    /// `None` detects the dialect from the text.
    pub dialect: Option<Dialect>,
    pub width: usize,
    pub indent: usize,
    /// Evaluation steps allowed for each declaration.
    pub fuel: u64,
    /// Whether a type that an extern mentions may change polarity, which breaks compiled programs.
    pub allow_externs: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self { dialect: None, width: 100, indent: 4, fuel: 5_000_000, allow_externs: false }
    }
}
