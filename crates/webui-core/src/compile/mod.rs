//! Compiles the files of an app into a protocol, and reports all their problems together.

pub(crate) mod decode;
mod discover;
pub(crate) mod files;
mod loop_bodies;
mod options;
mod styles;
mod theme;
mod usage;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

pub use files::Files;
pub use options::{CompileOptions, Css, Dom, Theme};

use crate::link::page::reached_through;
use crate::parse::definition::Definition;
use crate::parse::source::Source;
use crate::parse::{self, Helpers, Surroundings, Usage};
use crate::plugin::{self, ComponentSource, Plugin};
use crate::route::{self, RouteTable};
use crate::tree::{App, Component, CssStrategy, DomStrategy, Template, Term};
use crate::{Code, Diagnostic, Error, Protocol, Result, Severity, link, suggest};

/// How many undefined tags are compared with the components' names.
const NEAR_MISS_CHECKS: usize = 200;

/// A successful build.
#[derive(Debug)]
#[non_exhaustive]
pub struct Compiled {
    /// The compiled app.
    pub protocol: Protocol,
    /// What is probably not as it was meant.
    pub warnings: Vec<Diagnostic>,
    /// How many files were read.
    pub files: usize,
}

struct Compiler<'a> {
    files: &'a Files,
    options: &'a CompileOptions,
    helpers: Helpers,
    /// Each file that has been read, or `None` where that failed.
    sources: HashMap<&'a str, Option<Rc<Source>>>,
    diagnostics: Vec<Diagnostic>,
    checked_tags: BTreeSet<String>,
    /// The entries and included files, by the tag that each would otherwise define.
    not_components: HashMap<String, &'a str>,
    tokens: theme::Tokens,
    loop_bodies: loop_bodies::LoopBodies<'a>,
}

/// Compiles an app. A failure lists every problem that was found.
pub fn compile(files: &Files, options: &CompileOptions) -> Result<Compiled> {
    let (app, warnings, files) = compile_app(files, options)?;
    Ok(Compiled { protocol: Protocol::new(app), warnings, files })
}

/// Gives the app, its warnings, and how many files were read.
pub(crate) fn compile_app(files: &Files, options: &CompileOptions) -> Result<(App, Vec<Diagnostic>, usize)> {
    let plugin = options.plugin.as_deref().map(plugin::builtin).transpose()?;
    styles::check_file_name(options)?;
    check_helper_names(&options.helpers)?;
    let mut compiler = Compiler {
        files,
        options,
        helpers: options.helpers.iter().map(|name| (name.clone(), options.bare_helpers.contains(name))).collect(),
        sources: HashMap::new(),
        diagnostics: Vec::new(),
        checked_tags: BTreeSet::new(),
        not_components: HashMap::new(),
        tokens: theme::Tokens::default(),
        loop_bodies: loop_bodies::LoopBodies::default(),
    };
    let app = compiler.app(discover::entries(files, &options.entry)?);
    let mut diagnostics = std::mem::take(&mut compiler.diagnostics);
    if diagnostics.iter().all(|diagnostic| diagnostic.severity == Severity::Warning) {
        diagnostics.extend(compiler.check_whole(&app, plugin.map(|it| it as &dyn Plugin)));
    }
    diagnostics.sort_by_key(|it| it.location.clone().map(|at| (at.file, at.line, at.column)));
    // A file that is both an entry and included is parsed twice.
    diagnostics.dedup();
    let (errors, warnings) = diagnostics.into_iter().partition(|it| it.severity == Severity::Error);
    Error::check(errors)?;
    crate::protocol::format::check_size(prost::Message::encoded_len(&app))?;
    Ok((app, warnings, compiler.sources.len()))
}

fn check_helper_names(names: &[String]) -> Result<()> {
    match names.iter().find(|name| !crate::names::is_name(name) || *name == "json") {
        None => Ok(()),
        Some(name) => Err(Error::new(
            Code::InvalidOption,
            format!("`{name}` cannot be the name of a helper"),
            "use letters, digits, `_`, `$` and `-`; `json` is part of the escaping rules",
        )),
    }
}

impl<'a> Compiler<'a> {
    fn app(&mut self, entries: BTreeSet<&'a str>) -> App {
        let mut candidates = self.candidates(&entries);
        if self.options.only_used_components {
            candidates = self.used_candidates(&entries, &candidates);
        }
        let (included, spliced) = self.included(entries.iter().chain(&candidates).copied().collect());
        candidates.retain(|file| !included.contains(file) && !spliced.contains(*file));
        let defined = self.components(&candidates);
        let pages = entries.iter().chain(&included);
        self.not_components = pages.map(|&file| (files::stem(file).to_ascii_lowercase(), file)).collect();

        let tags: Vec<String> = defined.keys().cloned().collect();
        let (files, helpers) = (self.files, self.helpers.clone());
        let surroundings = Surroundings {
            components: &tags,
            helpers: &helpers,
            minify: self.options.minify,
            light_dom: self.options.dom == Dom::Light,
            read: &|from, reference| files.read_referred(from, reference),
        };
        let includes: BTreeMap<&str, u32> = included.iter().copied().zip(entries.len() as u32..).collect();
        let mut app = App { entries: (0..entries.len() as u32).collect(), ..App::default() };
        self.loop_bodies.first_template = entries.len() + included.len() + defined.len();
        for (files, usage) in [(entries, Usage::Entry), (included, Usage::Include)] {
            for file in files {
                app.templates.push(self.template(file, None, usage, &surroundings, &includes));
            }
        }
        for (tag, component) in defined {
            let (file, definition) = (component.file, Some(component.definition));
            let stylesheet = self.stylesheet(&tag, file);
            app.components.push(Component { tag, template: app.templates.len() as u32, stylesheet });
            app.templates.push(self.template(file, definition, Usage::Component, &surroundings, &includes));
        }
        while let Some((file, body, usage)) = self.loop_bodies.waiting.pop_front() {
            app.templates.push(self.template(file, Some(body), usage, &surroundings, &includes));
        }
        app.helpers = called_helpers(&app, &helpers);
        app.set_css(match self.options.css {
            Css::Link => CssStrategy::Link,
            Css::Style => CssStrategy::Style,
            Css::Module => CssStrategy::Module,
        });
        app.set_dom(if surroundings.light_dom { DomStrategy::Light } else { DomStrategy::Shadow });
        app.plugin = self.options.plugin.clone();
        self.apply_theme(&mut app);
        app
    }

    /// What only the whole app shows. The problems get their excerpts here.
    fn check_whole(&self, app: &App, plugin: Option<&dyn Plugin>) -> Vec<Diagnostic> {
        let tables: Vec<RouteTable> = app.entries.iter().map(|&entry| RouteTable::of(app, entry)).collect();
        let mut problems = link::boundary_names::check(app, &tables);
        let mut used = BTreeSet::new();
        for (&entry, table) in app.entries.iter().zip(&tables) {
            problems.extend(route::check(app, table));
            used.extend(reached_through(app, entry, table, (0..table.declared.len() as u32).collect()));
        }
        let refusals =
            used.into_iter().filter_map(|index| plugin?.client_template(ComponentSource { app, index }).err());
        problems.extend(refusals.flat_map(|error| error.diagnostics().to_vec()));
        let with_excerpt = |problem: Diagnostic| {
            let place = problem.location.clone();
            match place.as_ref().and_then(|at| Some((self.sources.get(at.file.as_str())?.as_ref()?, at))) {
                Some((source, at)) => source.locate(problem, source.span_at(at.line, at.column)),
                None => problem,
            }
        };
        problems.into_iter().map(with_excerpt).collect()
    }

    /// Reads a file once, and reports it once if that fails.
    fn source(&mut self, file: &'a str) -> Option<Rc<Source>> {
        let read = || match self.files.read(file) {
            Ok(text) => Some(Rc::new(Source::new(file.to_owned(), text))),
            Err(error) => {
                self.diagnostics.extend_from_slice(error.diagnostics());
                None
            }
        };
        self.sources.entry(file).or_insert_with(read).clone()
    }

    fn template(
        &mut self,
        file: &'a str,
        definition: Option<Definition>,
        usage: Usage,
        surroundings: &Surroundings<'_>,
        includes: &BTreeMap<&str, u32>,
    ) -> Template {
        let Some(source) = self.source(file) else { return Template::default() };
        let definition = definition.unwrap_or_else(|| Definition::whole_file(&source.text));
        let mut resolve = |reference: parse::Reference<'_>| {
            if let parse::Reference::LoopBody(name) = reference {
                return self.loop_bodies.template(name, file, &source.text, usage);
            }
            let target = self.files.resolve(file, reference)?;
            Ok(includes.get(target).copied().unwrap_or_default())
        };
        let parsed = parse::parse(&source, &definition, usage, surroundings, &mut resolve);
        self.diagnostics.extend(parsed.diagnostics);
        parsed.styles.into_iter().for_each(|style| self.tokens.read(&source, style));
        for (tag, span) in parsed.undefined_tags {
            if let Some(warning) = self.taken_file(&tag, file).or_else(|| self.near_miss(tag, surroundings.components))
            {
                self.diagnostics.push(source.locate(warning, span));
            }
        }
        parsed.template
    }

    /// A glob of entries easily takes in a file that was meant as a component.
    fn taken_file(&self, tag: &str, user: &str) -> Option<Diagnostic> {
        let file = self.not_components.get(tag).filter(|&&file| file != user)?;
        let message = format!("`{file}` is an entry or is included, so <{tag}> is written as an ordinary element");
        let help = "to make it a component, leave it out of `entry` and do not include it";
        Some(Diagnostic::new(Code::UnknownComponent, message, help).into_warning())
    }

    /// A dashed tag with no file is an ordinary element, but one that is nearly a component's name
    /// is more likely a slip.
    fn near_miss(&mut self, tag: String, components: &[String]) -> Option<Diagnostic> {
        if self.checked_tags.len() == NEAR_MISS_CHECKS || !self.checked_tags.insert(tag.clone()) {
            return None;
        }
        let edits = if tag.len() > 10 { 2 } else { 1 };
        let nearest = suggest::nearest_within(edits, &tag, components.iter().map(String::as_str))?;
        let message = format!("no file defines <{tag}>, so it is written as an ordinary element");
        let help = format!("did you mean `<{nearest}>`?");
        Some(Diagnostic::new(Code::UnknownComponent, message, help).into_warning())
    }
}

fn called_helpers(app: &App, given: &Helpers) -> Vec<String> {
    let expressions = app.templates.iter().flat_map(|template| &template.expressions);
    let called = expressions.filter_map(|expression| match &expression.term {
        Some(Term::Call(call)) => given.get_key_value(&call.helper).map(|(name, _)| name),
        _ => None,
    });
    called.collect::<BTreeSet<_>>().into_iter().cloned().collect()
}
