//! Builds from a folder, and reads and writes protocol files.

use std::collections::{HashSet, VecDeque};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use serde_json::Value;

use crate::compile::decode::decode;
use crate::compile::files::is_skipped;
use crate::protocol::format::check_size;
use crate::{Code, CompileOptions, Compiled, Error, Files, Protocol, Result, Theme, compile};

const PROTOCOL_FILE: &str = "protocol.bin";

/// Where a build reads and writes.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct BuildOptions {
    /// The folder of templates.
    pub app_dir: PathBuf,
    /// More folders of components.
    pub components: Vec<PathBuf>,
    /// Single files from elsewhere, such as those of packages, each with the name that it has in the app.
    pub files: Vec<(String, PathBuf)>,
    /// Where to write `protocol.bin` and the CSS files.
    pub out_dir: Option<PathBuf>,
    /// A JSON file of a theme, in place of the one in `compile`.
    pub theme_file: Option<PathBuf>,
    /// How to compile.
    #[serde(flatten)]
    pub compile: CompileOptions,
}

/// Compiles a folder. This blocks, so async code calls it on a blocking thread.
pub fn build(options: &BuildOptions) -> Result<Compiled> {
    let mut files = Files::new();
    let mut visited = HashSet::new();
    scan(&options.app_dir, "", &mut files, &mut visited)?;
    for folder in &options.components {
        let name = folder.file_name().unwrap_or_default().to_string_lossy();
        scan(folder, &format!("[{name}]/"), &mut files, &mut visited)?;
    }
    for (name, path) in &options.files {
        files.add_path(name, path.clone());
    }
    let theme = options.theme_file.as_deref().map(read_theme).transpose()?.or(options.compile.theme.clone());
    let compiled = compile(&files, &CompileOptions { theme, ..options.compile.clone() })?;
    if let Some(folder) = &options.out_dir {
        check_output(folder, &compiled.protocol, &visited)?;
        write_output(folder, &compiled.protocol)?;
    }
    Ok(compiled)
}

/// The variants may stand at the top, or under `themes`. A value may be a number.
fn read_theme(path: &Path) -> Result<Theme> {
    let bytes = std::fs::read(path).map_err(|error| Error::io("read the theme", path, &error))?;
    let invalid = |reason: &dyn std::fmt::Display| {
        let message = format!("the theme `{}` is not valid: {reason}", path.display());
        Error::new(Code::InvalidOption, message, "write JSON such as { \"light\": { \"color-text\": \"#111\" } }")
    };
    let text = decode(&path.display().to_string(), &bytes)?;
    let json: Value = serde_json::from_str(&text).map_err(|error| invalid(&error))?;
    let mut variants = json.get("themes").unwrap_or(&json).clone();
    let values = variants.as_object_mut().into_iter().flatten().filter_map(|(_, tokens)| tokens.as_object_mut());
    for (_, number) in values.flatten().filter(|(_, value)| value.is_number()) {
        *number = number.to_string().into();
    }
    serde_json::from_value(variants).map_err(|error| invalid(&error))
}

/// Reads a protocol file.
pub async fn load(path: &Path) -> Result<Protocol> {
    let failed = |error| Error::io("read", path, &error);
    let length = tokio::fs::metadata(path).await.map_err(failed)?.len();
    check_size(usize::try_from(length).unwrap_or(usize::MAX))?;
    Protocol::from_bytes(&tokio::fs::read(path).await.map_err(failed)?)
}

/// Lists the files under `root`. Links are followed last, so that a folder which can be reached both
/// ways is read once, under its own name.
fn scan(root: &Path, prefix: &str, files: &mut Files, visited: &mut HashSet<PathBuf>) -> Result<()> {
    let mut waiting = VecDeque::from([(root.to_owned(), prefix.to_owned())]);
    while let Some((folder, prefix)) = waiting.pop_front() {
        let failed = |error| Error::io("read the folder", &folder, &error);
        if !visited.insert(folder.canonicalize().map_err(failed)?) {
            continue;
        }
        let listing = std::fs::read_dir(&folder).and_then(Iterator::collect::<io::Result<Vec<_>>>);
        let mut listing = listing.map_err(failed)?;
        listing.sort_by_key(std::fs::DirEntry::file_name);
        for item in listing {
            let (path, name) = (item.path(), item.file_name().to_string_lossy().into_owned());
            if is_skipped(&name) {
                continue;
            }
            if path.is_file() {
                files.add_path(&format!("{prefix}{name}"), path);
            } else if path.is_dir() && path.is_symlink() {
                waiting.push_back((path, format!("{prefix}{name}/")));
            } else if path.is_dir() {
                waiting.push_front((path, format!("{prefix}{name}/")));
            }
        }
    }
    Ok(())
}

/// Refuses to write a CSS file over the source of a component's style.
fn check_output(folder: &Path, protocol: &Protocol, sources: &HashSet<PathBuf>) -> Result<()> {
    let is_source = |file: &PathBuf| {
        let is_in_app = file.parent().and_then(|it| it.canonicalize().ok()).is_some_and(|it| sources.contains(&it));
        is_in_app && file.with_extension("html").exists()
    };
    let Some(file) = protocol.css_files().map(|(name, _)| folder.join(name)).find(is_source) else { return Ok(()) };
    let message = format!("writing to `outDir` would overwrite the source `{}`", file.display());
    Err(Error::new(Code::InvalidOption, message, "choose a folder that holds no templates"))
}

/// Writes every file under a temporary name, and only then renames them, the protocol last. So a
/// failure leaves the previous output whole, and a reader never sees half a file.
fn write_output(folder: &Path, protocol: &Protocol) -> Result<()> {
    let bytes = protocol.to_bytes();
    let styles = protocol.css_files().map(|(name, css)| (name, css.as_bytes()));
    let staged = styles
        .chain([(PROTOCOL_FILE, &bytes[..])])
        .map(|(name, content)| Staged::write(folder.join(name), content))
        .collect::<Result<Vec<_>>>()?;
    staged.iter().try_for_each(Staged::commit)
}

/// A file that is written but not yet in place. Dropping it removes what is left.
struct Staged {
    temporary: PathBuf,
    target: PathBuf,
}

impl Staged {
    fn write(target: PathBuf, content: &[u8]) -> Result<Self> {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let name = format!(".webui-{}-{}.tmp", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        let staged = Self { temporary: target.with_file_name(name), target };
        let write = || {
            // Otherwise only the rename would fail, when other files are already in place.
            if staged.target.is_dir() {
                return Err(io::ErrorKind::IsADirectory.into());
            }
            std::fs::create_dir_all(staged.target.parent().unwrap_or(Path::new(".")))?;
            std::fs::File::create(&staged.temporary)?.write_all(content)
        };
        write().map_err(|error| Error::io("write", &staged.target, &error))?;
        Ok(staged)
    }

    fn commit(&self) -> Result<()> {
        std::fs::rename(&self.temporary, &self.target).map_err(|error| Error::io("write", &self.target, &error))
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        // After a commit there is nothing to remove, and after a failure the first error matters more.
        let _ = std::fs::remove_file(&self.temporary);
    }
}
