//! The one error type, and the diagnostics that it is made of.

use std::fmt;

use serde::Serialize;

/// The kind of a problem. The names are stable, and the same in every binding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "docs/api.md describes each code")]
pub enum Code {
    UnclosedDirective,
    UnexpectedClose,
    UnclosedBinding,
    InvalidExpression,
    InvalidDirective,
    UnsafeBinding,
    IgnoredBinding,
    UnknownHelper,
    UnknownInclude,
    UnknownComponent,
    DuplicateComponent,
    InvalidRoute,
    UnsupportedByPlugin,
    MissingToken,
    InvalidEncoding,
    Io,
    InvalidState,
    NotIterable,
    MissingValue,
    NeedsAsync,
    UnknownEntry,
    UnknownFragment,
    NoRoute,
    InvalidOption,
    InvalidProtocol,
    LimitExceeded,
}

impl fmt::Display for Code {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(formatter)
    }
}

/// Whether a problem stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Severity {
    /// The build or render fails.
    Error,
    /// The result is probably not what was meant.
    Warning,
}

/// A place in a source file.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Location {
    /// The file's path from the app folder, with forward slashes.
    pub file: String,
    /// Counts from 1.
    pub line: u32,
    /// Counts characters, from 1.
    pub column: u32,
}

impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// One problem: what went wrong, where, and what to do.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it stops the build.
    pub severity: Severity,
    /// Its kind.
    pub code: Code,
    /// What went wrong.
    pub message: String,
    /// What to do about it.
    pub help: String,
    /// Where it is, if it is in a file.
    #[serde(flatten)]
    pub location: Option<Location>,
    /// The source line, with the place underlined.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub excerpt: Option<String>,
}

impl Diagnostic {
    /// An error with no place.
    pub fn new(code: Code, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            code,
            message: message.into(),
            help: help.into(),
            location: None,
            excerpt: None,
        }
    }

    pub(crate) fn at(self, location: Location) -> Self {
        Self { location: Some(location), ..self }
    }

    pub(crate) fn into_warning(self) -> Self {
        Self { severity: Severity::Warning, ..self }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.severity.serialize(&mut *formatter)?;
        writeln!(formatter, "[{}]: {}", self.code, self.message)?;
        if let Some(location) = &self.location {
            writeln!(formatter, " --> {location}")?;
        }
        if let Some(excerpt) = &self.excerpt {
            writeln!(formatter, "{excerpt}")?;
        }
        write!(formatter, "help: {}", self.help)
    }
}

/// A failure, with every problem that was found. There is always at least one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    /// A failure with one problem and no place.
    pub fn new(code: Code, message: impl Into<String>, help: impl Into<String>) -> Self {
        Diagnostic::new(code, message, help).into()
    }

    /// Fails if there is any diagnostic.
    pub(crate) fn check(diagnostics: Vec<Diagnostic>) -> Result<()> {
        if diagnostics.is_empty() { Ok(()) } else { Err(Self { diagnostics }) }
    }

    /// The kind of the first problem.
    pub fn code(&self) -> Code {
        self.diagnostics[0].code
    }

    /// Every problem, in order of file and position.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// `action` follows the word "cannot".
    #[cfg(feature = "fs")]
    pub(crate) fn io(action: &str, path: &std::path::Path, error: &std::io::Error) -> Self {
        let help = match error.kind() {
            std::io::ErrorKind::NotFound => "check the path; a relative one starts at the working directory",
            std::io::ErrorKind::PermissionDenied => "give this process access to it",
            _ => "check that it is the right kind of file or folder, on a disk with room",
        };
        Self::new(Code::Io, format!("cannot {action} `{}`: {error}", path.display()), help)
    }

    /// Gives the problems that have no place yet this one.
    pub(crate) fn or_at(mut self, location: &Location) -> Self {
        for diagnostic in &mut self.diagnostics {
            diagnostic.location.get_or_insert_with(|| location.clone());
        }
        self
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostics: vec![diagnostic] }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reports: Vec<String> = self.diagnostics.iter().map(Diagnostic::to_string).collect();
        formatter.write_str(&reports.join("\n\n"))
    }
}

impl std::error::Error for Error {}

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;
