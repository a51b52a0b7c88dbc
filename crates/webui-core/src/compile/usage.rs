//! Narrows a build to the components that its entries use, for a folder in which any dashed file may be a page.

use std::collections::{BTreeMap, BTreeSet};

use super::Compiler;
use super::files::stem;
use crate::parse::definition::Definition;

/// The names in a file that may be tags. It is not parsed, so one in a comment counts too.
fn possible_tags(text: &str) -> BTreeSet<String> {
    let text = text.to_ascii_lowercase();
    let is_outside_name = |character: char| !character.is_alphanumeric() && !matches!(character, '-' | '_' | '.');
    let words_of = |markup| str::split(markup, is_outside_name);
    let names = text.split('<').skip(1).flat_map(|markup| {
        // A route names its components in attributes.
        words_of(markup).take(if markup.starts_with("route") { usize::MAX } else { 1 })
    });
    names.map(str::to_owned).collect()
}

impl<'a> Compiler<'a> {
    pub(super) fn used_candidates(&mut self, entries: &BTreeSet<&'a str>, candidates: &[&'a str]) -> Vec<&'a str> {
        let mut unused = BTreeMap::<String, Vec<&str>>::new();
        for &file in candidates {
            for definition in Definition::components(&self.files.read(file).unwrap_or_default()) {
                unused.entry(definition.tag.unwrap_or_else(|| stem(file).to_ascii_lowercase())).or_default().push(file);
            }
        }
        let (mut used, mut newly_used) = (BTreeSet::new(), Vec::from_iter(entries.iter().copied()));
        while !newly_used.is_empty() {
            let (included, _) = self.included(newly_used.clone());
            let sources = newly_used.into_iter().chain(included).filter_map(|file| self.source(file));
            let tags = sources.flat_map(|source| possible_tags(&source.text));
            newly_used = tags.filter_map(|tag| unused.remove(&tag)).flatten().collect();
            used.extend(newly_used.iter().copied());
        }
        used.into_iter().collect()
    }
}
