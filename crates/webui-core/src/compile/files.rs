//! The files of an app, by their path from its folder, and how names in templates find them.

use std::collections::BTreeMap;

use super::decode::{check_size, decode};
use crate::parse::Reference;
use crate::{Code, Error, Result, suggest};

#[derive(Clone, Debug)]
enum Content {
    Text(String),
    /// With its decoder, so that a program that adds only text is linked without the tables of every encoding.
    Bytes(Vec<u8>, fn(&str, &[u8]) -> Result<String>),
    /// Read only if something uses it.
    #[cfg(feature = "fs")]
    OnDisk(std::path::PathBuf),
}

/// The templates and styles of an app.
#[derive(Clone, Debug, Default)]
pub struct Files {
    contents: BTreeMap<String, Content>,
    /// The name of each file, by that name in lower case.
    spellings: BTreeMap<String, String>,
}

impl Files {
    /// No files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file by its path from the app folder.
    pub fn add_text(&mut self, name: &str, text: impl Into<String>) -> &mut Self {
        self.add(name, Content::Text(text.into()))
    }

    /// Adds a file as it was saved, in any encoding that it marks or declares.
    pub fn add_bytes(&mut self, name: &str, bytes: impl Into<Vec<u8>>) -> &mut Self {
        self.add(name, Content::Bytes(bytes.into(), decode))
    }

    #[cfg(feature = "fs")]
    pub(crate) fn add_path(&mut self, name: &str, path: std::path::PathBuf) -> &mut Self {
        self.add(name, Content::OnDisk(path))
    }

    fn add(&mut self, name: &str, content: Content) -> &mut Self {
        let name = join("", name).unwrap_or_else(|| name.to_owned());
        self.spellings.insert(name.to_lowercase(), name.clone());
        self.contents.insert(name, content);
        self
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.contents.keys().map(String::as_str)
    }

    /// The file of this name. Letter case matters only between files that differ in nothing else,
    /// so an app builds the same on every file system.
    pub(super) fn find(&self, name: &str) -> Option<&str> {
        let exact = self.contents.get_key_value(name).map(|(name, _)| name);
        exact.or_else(|| self.spellings.get(&name.to_lowercase())).map(String::as_str)
    }

    pub(super) fn read(&self, name: &str) -> Result<String> {
        match &self.contents[name] {
            Content::Text(text) => {
                check_size(name, text.len() as u64)?;
                Ok(text.strip_prefix('\u{FEFF}').unwrap_or(text).to_owned())
            }
            Content::Bytes(bytes, decode) => {
                check_size(name, bytes.len() as u64)?;
                decode(name, bytes)
            }
            #[cfg(feature = "fs")]
            Content::OnDisk(path) => {
                let failed = |error| Error::io("read", path, &error);
                check_size(name, std::fs::metadata(path).map_err(failed)?.len())?;
                decode(name, &std::fs::read(path).map_err(failed)?)
            }
        }
    }

    /// The file that `reference`, written in the file `from`, means.
    pub(super) fn resolve(&self, from: &str, reference: Reference<'_>) -> Result<&str> {
        let folder = from.rsplit_once('/').map_or("", |(folder, _)| folder);
        let (name, folders, extensions): (_, &[&str], &[&str]) = match reference {
            Reference::Include(name) => (name, &[folder], &[""]),
            Reference::Partial(name) => (name, &[folder, "", "partials"], &[".html", "", ".hbs"]),
            // It is no file, so it is in no folder.
            Reference::LoopBody(name) => (name, &[], &[""]),
        };
        let Some(nearest) = join(folder, &format!("{name}{}", extensions[0])) else {
            let message = format!("`{name}` is outside the app folder");
            return Err(Error::new(Code::UnknownInclude, message, "move the file into the app folder"));
        };
        let places = folders.iter().filter_map(|folder| join(folder, name));
        let mut candidates = places.flat_map(|path| extensions.iter().map(move |it| format!("{path}{it}")));
        candidates.find_map(|path| self.find(&path)).ok_or_else(|| {
            let help = match self.similar(&nearest) {
                Some(file) => format!("did you mean `{}`?", relative(folder, file)),
                None => "a path starts at the including file, or with `/` at the app folder".into(),
            };
            Error::new(Code::UnknownInclude, format!("there is no file `{nearest}`"), help)
        })
    }

    /// The name and the text of the file that a reference means.
    pub(super) fn read_referred(&self, from: &str, reference: Reference<'_>) -> Result<(String, String)> {
        let file = self.resolve(from, reference)?;
        Ok((file.to_owned(), self.read(file)?))
    }

    /// A file that `name` may be a misspelling of, or that has its name in another folder.
    pub(super) fn similar(&self, name: &str) -> Option<&str> {
        suggest::nearest_within(2, name, self.names())
            .or_else(|| self.names().find(|other| stem(other).eq_ignore_ascii_case(stem(name))))
    }
}

fn relative(folder: &str, file: &str) -> String {
    match file.strip_prefix(folder).and_then(|rest| rest.strip_prefix('/')) {
        Some(inside) => inside.to_owned(),
        None if folder.is_empty() => file.to_owned(),
        None => format!("/{file}"),
    }
}

/// The path that `name` has from the app folder, or `None` if it leaves that folder.
pub(super) fn join(folder: &str, name: &str) -> Option<String> {
    let base = if name.starts_with(['/', '\\']) { "" } else { folder };
    let mut segments = Vec::new();
    for segment in base.split('/').chain(name.split(['/', '\\'])) {
        match segment {
            "" | "." => {}
            ".." => drop(segments.pop()?),
            _ => segments.push(segment),
        }
    }
    Some(segments.join("/"))
}

/// A file's name without its folder and extension.
pub(super) fn stem(file: &str) -> &str {
    let name = file.rsplit('/').next().unwrap_or(file);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

pub(super) fn has_extension(file: &str, extension: &str) -> bool {
    file.rsplit_once('.').is_some_and(|(_, own)| own.eq_ignore_ascii_case(extension))
}

/// Whether a file or folder is passed over: dot files, packages, and what archives leave behind.
pub(crate) fn is_skipped(segment: &str) -> bool {
    segment.starts_with('.') || matches!(segment, "node_modules" | "__MACOSX")
}
