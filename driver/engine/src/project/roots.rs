//! The project: its root, its files, and the roots that imports are looked up in.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::{Context, Result, anyhow, bail};
use elab_build_cache::lacks_scheme;
use elab_commands::Import;
use elab_core::{Day, Dialect, Options};
use elab_kernel::{Mode, Name, NamePart};

use super::dialect::Dating;
use super::file::{Root, SourceFile, mode_of, portable, spellings};
use super::search::{Places, Search};
use super::selection::Selection;
use super::settings::{Advice, Settings, read_if_present};
use super::sources::Sources;
use super::spec::ProjectSpec;
use crate::dependencies::home::Home;
use crate::dependencies::locked::locked_dependencies;
use crate::dependencies::resolve::Dependency;

/// The targets, with all that decides what they mean.
pub struct Project {
    pub folder: PathBuf,
    /// The remote cache that `elab.toml` names.
    pub remote: Option<String>,
    pub options: Options,
    /// `None` allows every axiom.
    pub allowed_axioms: Option<Vec<Name>>,
    pub advice: Vec<Advice>,
    /// In the order in which they are searched.
    pub dependencies: Vec<Dependency>,
    pub(crate) sources: Sources,
    spec: ProjectSpec,
    selection: Selection,
    standard: Search,
    hott: Search,
    /// For each mode. One that is not stated is found when a module of that mode needs it.
    datings: [OnceLock<Dating>; 2],
}

impl Project {
    /// It fetches nothing and writes nothing. A git dependency must have been [fetched](crate::fetch) before.
    pub fn open(spec: &ProjectSpec, sources: Sources) -> Result<Project> {
        let (folder, loose) = (spec.root(&sources)?, spec.loose_folders(&sources)?);
        let settings = Settings::read(&sources, &folder)?;
        let options = settings.options(&spec.options)?;
        let dependencies = locked_dependencies(spec, &sources, &folder, &settings)?;
        let given = |path: &PathBuf| sources.canonical(&spec.working_folder.join(path));
        let stated = settings.path.iter().map(|it| (folder.join(it), spec.locate(&sources, &folder, it)));
        let named =
            spec.paths.iter().map(|path| (path.clone(), given(path))).chain(stated).map(|(path, found)| {
                Ok(Root::at(&found.with_context(|| format!("cannot import from {}", path.display()))?))
            });
        let named = named.collect::<Result<Vec<_>>>()?;
        let search = |mode, ambient: &[PathBuf]| {
            let ambient = ambient.iter().flat_map(given).map(|it| Root::at(&it)).collect();
            let places =
                Places { own: &folder, named: &named, dependencies: &dependencies, ambient, loose: &loose };
            Search::new(&sources, places, mode)
        };
        let project = Project {
            remote: settings.remote.as_ref().map(|it| {
                let is_address = it.contains("://") || lacks_scheme(it, &folder);
                if is_address { it.clone() } else { folder.join(it).display().to_string() }
            }),
            options,
            allowed_axioms: settings.allowed_axioms(spec.allowed_axioms.as_deref())?,
            selection: Selection::new(
                &read_if_present(&sources, &folder.join(".project"))?,
                &settings.exclude,
            )?,
            standard: search(Mode::Standard, &spec.lean_path),
            hott: search(Mode::Hott, &spec.hlean_path),
            advice: settings.ignored_options(&spec.options),
            datings: Default::default(),
            spec: spec.clone(),
            dependencies,
            sources,
            folder,
        };
        project.state_day(spec.lean.or(settings.day()?))?;
        Ok(project)
    }

    /// Without a `given` day, the `elab.toml` of the root that holds `init` may state one.
    fn state_day(&self, given: Option<Day>) -> Result<()> {
        for mode in [Mode::Standard, Mode::Hott] {
            let stated = match self.prelude_root(mode).and_then(Root::folder) {
                Some(root) if given.is_none() && root != self.folder => Settings::read(&self.sources, root)?
                    .day()
                    .with_context(|| format!("in {}", root.display()))?,
                _ => given,
            };
            stated.into_iter().for_each(|day| _ = self.datings[mode as usize].set(Dating::stated(day)));
        }
        Ok(())
    }

    pub fn root(&self) -> Root {
        Root::at(&self.folder)
    }

    /// The dependency whose root this is.
    pub fn dependency_at(&self, root: &Root) -> Option<&Dependency> {
        self.dependencies.iter().find(|dependency| root.folder() == Some(&dependency.folder))
    }

    /// The day of the commit that a root was fetched at. Such a root has no repository to ask.
    pub fn fetched_day(&self, root: &Root) -> Option<Day> {
        Some(self.dependency_at(root)?.checkout.as_ref()?.day)
    }

    /// The first root that has `init`.
    pub fn prelude_root(&self, mode: Mode) -> Option<&Root> {
        self.roots(mode).iter().find(|root| root.find(&self.sources, "init", mode).is_some())
    }

    pub(crate) fn home(&self) -> Option<&Home> {
        self.spec.home.as_ref()
    }

    /// The day whose Lean reads the modules of `mode`, but for those of the shipped library.
    pub fn dating(&self, mode: Mode) -> Dating {
        *self.datings[mode as usize].get_or_init(|| match self.prelude_root(mode) {
            Some(root @ Root::Folder(folder)) => {
                let copy = self.spec.stand_in.as_ref().filter(|it| folder.starts_with(&it.copy));
                let committed = self.fetched_day(root).or(copy.and_then(|it| it.committed));
                Dating::find(&self.sources, folder, mode, committed)
            }
            _ => Dating::stated(Dialect::LAST.first_day()),
        })
    }

    /// The options that the file starts with, its dialect among them.
    pub fn options_for(&self, file: &SourceFile) -> Options {
        let mut options = self.dependency_at(&file.root).map_or(&self.options, |it| &it.options).clone();
        options.dialect =
            if file.root == Root::Shipped { Dialect::LAST } else { self.dating(file.mode()).dialect };
        options
    }

    /// Whether the file is the project's, and not that of a library which it imports from.
    pub fn owns(&self, file: &SourceFile) -> bool {
        let is_library =
            [Mode::Standard, Mode::Hott].iter().any(|&mode| self.roots(mode).contains(&file.root));
        let is_inside = file.location().is_some_and(|location| location.starts_with(&self.folder));
        !is_library || is_inside && self.dependency_at(&file.root).is_none()
    }

    /// The files that the targets name, or all of the project's, and advice on those that are left out.
    pub fn targets(&self) -> Result<(Vec<SourceFile>, Vec<Advice>)> {
        let mut omitted = BTreeSet::new();
        let files = match &self.spec.targets[..] {
            [] => self.files_under(&self.folder, &mut omitted)?,
            targets => {
                targets.iter().map(|it| self.target(it, &mut omitted)).collect::<Result<Vec<_>>>()?.concat()
            }
        };
        let advice = self.selection.advice(omitted.iter().map(PathBuf::as_path));
        if files.is_empty() {
            let reasons: String = advice.iter().map(|it| format!("\n{}: {}", it.file, it.message)).collect();
            bail!("there is no .lean or .hlean file to build in {}{reasons}", self.folder.display());
        }
        Ok((files, advice))
    }

    pub fn resolve(&self, importer: &SourceFile, import: &Import) -> Option<SourceFile> {
        let (stem, mode) = (stem_of(import.name), importer.mode());
        if let (Root::Shipped, Some(up)) = (&importer.root, import.up) {
            let path = Path::new(&importer.path).ancestors().nth(up as usize + 1)?.join(stem);
            return Root::Shipped.find(&self.sources, &portable(&path), mode);
        }
        let found =
            self.roots_for(importer, import).iter().find_map(|root| root.find(&self.sources, &stem, mode))?;
        let Some(location) = found.location() else { return Some(found) };
        self.file_at(&location, if import.up.is_some() { &importer.root } else { &found.root })
    }

    /// Every file that the import could mean, whether it exists or not.
    pub(crate) fn candidates(&self, importer: &SourceFile, import: &Import) -> Vec<PathBuf> {
        let paths = spellings(&stem_of(import.name), importer.mode());
        let roots = self.roots_for(importer, import);
        roots
            .iter()
            .filter_map(Root::folder)
            .flat_map(|root| paths.iter().map(|path| root.join(path)))
            .collect()
    }

    /// Where the import is looked for, in order.
    pub(super) fn roots_for(&self, importer: &SourceFile, import: &Import) -> Cow<'_, [Root]> {
        let location = importer.location();
        match import.up {
            None => self.search(importer.mode()).roots_for(location.as_deref()).into(),
            Some(up) => {
                location.iter().filter_map(|it| it.ancestors().nth(up as usize + 1)).map(Root::at).collect()
            }
        }
    }

    /// Relative to the project root for the project's own modules.
    pub fn display(&self, file: &SourceFile) -> String {
        match file.location() {
            _ if file.root == self.root() => file.path.clone(),
            Some(location) => location.display().to_string(),
            None => format!("<library>/{}", file.path),
        }
    }

    pub fn roots(&self, mode: Mode) -> &[Root] {
        &self.search(mode).roots
    }

    fn search(&self, mode: Mode) -> &Search {
        if mode == Mode::Standard { &self.standard } else { &self.hott }
    }

    fn target(&self, target: &str, omitted: &mut BTreeSet<PathBuf>) -> Result<Vec<SourceFile>> {
        let (path, sources) = (&self.spec.working_folder.join(target), &self.sources);
        if sources.is_folder(path) && !target.is_empty() {
            return self.files_under(&sources.canonical(path)?, omitted);
        }
        if sources.is_file(path) {
            let file = self.file_at(&beside_canonical_folder(sources, path)?, &self.root());
            return file
                .map(|file| vec![file])
                .ok_or_else(|| anyhow!("{target} is not a .lean or .hlean file"));
        }
        let stem = stem_of(Name::new(target));
        let in_project: Vec<_> = [Mode::Standard, Mode::Hott]
            .into_iter()
            .filter_map(|mode| self.root().find(&self.sources, &stem, mode))
            .collect();
        let imported = [Mode::Standard, Mode::Hott]
            .into_iter()
            .find_map(|mode| self.roots(mode).iter().find_map(|root| root.find(&self.sources, &stem, mode)));
        match imported {
            _ if !in_project.is_empty() => Ok(in_project),
            _ if sources.is_folder(&self.folder.join(&stem)) && !stem.is_empty() => {
                self.files_under(&self.folder.join(&stem), omitted)
            }
            Some(file) => Ok(vec![file]),
            None => bail!("there is no file, folder or module named '{target}'"),
        }
    }

    /// The module at `location`, under the innermost root that holds it, so that one file is one module.
    fn file_at(&self, location: &Path, fallback: &Root) -> Option<SourceFile> {
        let holding = self.roots(mode_of(location)?).iter().filter_map(|root| root.file_at(location));
        let innermost = holding.min_by_key(|file| file.path.len());
        innermost
            .or_else(|| fallback.file_at(location))
            .or_else(|| Root::at(location.parent()?).file_at(location))
    }

    /// Dependencies that are kept below `folder` are no part of it. `omitted` gains what the selection leaves out.
    fn files_under(&self, folder: &Path, omitted: &mut BTreeSet<PathBuf>) -> Result<Vec<SourceFile>> {
        let files = self.sources.files_under(folder, usize::MAX);
        let files = files.with_context(|| format!("cannot list {}", folder.display()))?;
        let fetched = self.home().and_then(|home| self.sources.canonical(&home.0).ok());
        let fetched = fetched.map(|home| Home(home).checkouts_folder());
        let mut foreign: Vec<_> = self.dependencies.iter().map(|it| &it.folder).chain(&fetched).collect();
        foreign.retain(|other| !folder.starts_with(other));
        let mut selected = Vec::new();
        for file in files
            .iter()
            .filter(|it| mode_of(it).is_some() && !foreign.iter().any(|other| it.starts_with(other)))
        {
            let path = file.strip_prefix(&self.folder).unwrap_or(file);
            if self.selection.includes(path) {
                selected.extend(self.file_at(file, &self.root()));
            } else {
                omitted.insert(path.to_owned());
            }
        }
        Ok(selected)
    }
}

pub fn default_cache_folder(root: &Path) -> PathBuf {
    root.join(".elab")
}

/// An absolute path that does not follow the file itself if it is a link.
fn beside_canonical_folder(sources: &Sources, file: &Path) -> Result<PathBuf> {
    Ok(sources.canonical(file.parent().unwrap_or(file))?.join(file.file_name().unwrap_or_default()))
}

pub(crate) fn stem_of(module: Name) -> String {
    let parts = module.parts().into_iter().map(|part| match part {
        NamePart::Text(text) => text.to_owned(),
        NamePart::Number(number) => number.to_string(),
    });
    parts.collect::<Vec<_>>().join("/")
}
