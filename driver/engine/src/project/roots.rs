//! The project: its root, its files, and the roots that imports are looked up in.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use elab_commands::Import;
use elab_core::{Day, Dialect, Options};
use elab_kernel::{Mode, Name, NamePart};

use super::dialect::Dating;
use super::file::{Root, SourceFile, mode_of, portable};
use super::settings::{Advice, Selection, Settings};
use super::sources::Sources;

/// How the caller names a project, and what it sets over the project's own settings.
#[derive(Clone, Default)]
pub struct ProjectSpec {
    /// An absolute path. The other paths are relative to it.
    pub working_folder: PathBuf,
    /// Files, folders or module names. None means the whole project.
    pub targets: Vec<String>,
    /// Roots to import from, before the project's.
    pub paths: Vec<PathBuf>,
    /// Roots to import from after the project's, for each mode. One that is missing is passed over.
    pub lean_path: Vec<PathBuf>,
    pub hlean_path: Vec<PathBuf>,
    /// Each as `NAME=VALUE`.
    pub options: Vec<String>,
    /// Comma-separated lists.
    pub allowed_axioms: Option<Vec<String>>,
    /// The day whose Lean reads the sources.
    pub lean: Option<Day>,
}

/// The targets, with all that decides what they mean.
pub struct Project {
    pub folder: PathBuf,
    /// The remote cache that `elab.toml` names.
    pub remote: Option<String>,
    pub options: Options,
    /// `None` allows every axiom.
    pub allowed_axioms: Option<Vec<Name>>,
    pub advice: Vec<Advice>,
    pub(crate) sources: Sources,
    spec: ProjectSpec,
    selection: Selection,
    standard_roots: Vec<Root>,
    hott_roots: Vec<Root>,
    stated_day: Option<Day>,
}

impl Project {
    pub fn open(spec: &ProjectSpec, sources: Sources) -> Result<Project> {
        let folder = find_root(&sources, &spec.working_folder, spec.targets.first().map(Path::new))?;
        let settings = Settings::read(&sources, &folder)?;
        let root_at = |path: &PathBuf| -> Result<Root> {
            let found = sources.canonical(&spec.working_folder.join(path));
            Ok(Root::Folder(found.with_context(|| format!("cannot import from {}", path.display()))?.into()))
        };
        let named = spec.paths.iter().cloned().chain(settings.path.iter().map(|path| folder.join(path)));
        let named = named.map(|path| root_at(&path)).collect::<Result<Vec<_>>>()?;
        let roots = |mode, ambient: &[PathBuf]| {
            let others = named.iter().cloned().chain(ambient.iter().flat_map(root_at)).collect();
            search_order(&sources, others, Root::Folder(folder.as_path().into()), mode)
        };
        Ok(Project {
            remote: settings.remote.as_ref().map(|it| {
                if it.contains("://") { it.clone() } else { folder.join(it).display().to_string() }
            }),
            options: settings.options(&spec.options)?,
            allowed_axioms: settings.allowed_axioms(spec.allowed_axioms.as_deref())?,
            selection: settings.selection(&sources, &folder)?,
            standard_roots: roots(Mode::Standard, &spec.lean_path),
            hott_roots: roots(Mode::Hott, &spec.hlean_path),
            advice: settings.ignored_options(&spec.options),
            stated_day: spec.lean.or(settings.day()?),
            spec: spec.clone(),
            sources,
            folder,
        })
    }

    pub fn root(&self) -> Root {
        Root::Folder(self.folder.as_path().into())
    }

    pub fn dating(&self, _mode: Mode) -> Dating {
        Dating::new(self.stated_day)
    }

    /// The options that the file starts with, its dialect among them.
    pub fn options_for(&self, file: &SourceFile) -> Options {
        let mut options = self.options.clone();
        options.dialect =
            if file.root == Root::Shipped { Dialect::LAST } else { self.dating(file.mode()).dialect() };
        options
    }

    /// Whether the file is the project's, and not that of a library which it imports from.
    pub fn owns(&self, file: &SourceFile) -> bool {
        let is_library =
            [Mode::Standard, Mode::Hott].iter().any(|&mode| self.roots(mode).contains(&file.root));
        !is_library || file.location().is_some_and(|location| location.starts_with(&self.folder))
    }

    /// The files that the targets name, or all of the project's.
    pub fn targets(&self) -> Result<Vec<SourceFile>> {
        let files = match &self.spec.targets[..] {
            [] => self.files_under(&self.folder)?,
            targets => targets.iter().map(|target| self.target(target)).collect::<Result<Vec<_>>>()?.concat(),
        };
        if files.is_empty() {
            bail!("there is no .lean or .hlean file to build in {}", self.folder.display());
        }
        Ok(files)
    }

    pub fn resolve(&self, importer: &SourceFile, import: &Import) -> Option<SourceFile> {
        let (stem, mode) = (stem_of(import.name), importer.mode());
        let Some(up) = import.up else {
            return self.roots(mode).iter().find_map(|root| root.find(&self.sources, &stem, mode));
        };
        match importer.location() {
            Some(file) => {
                let found = Root::Folder(file.ancestors().nth(up as usize + 1)?.into()).find(
                    &self.sources,
                    &stem,
                    mode,
                )?;
                self.file_at(&found.location()?, &importer.root)
            }
            None => Root::Shipped.find(
                &self.sources,
                &portable(&Path::new(&importer.path).ancestors().nth(up as usize + 1)?.join(stem)),
                mode,
            ),
        }
    }

    /// The names that an import of this kind could have had, down to one part more than it has.
    pub fn module_names(&self, importer: &SourceFile, import: &Import) -> Vec<String> {
        let under = |root: &Root| -> Vec<PathBuf> {
            let Root::Folder(folder) = root else {
                return elab_library::paths().map(PathBuf::from).collect();
            };
            let files = self.sources.files_under(folder, import.name.parts().len() + 1).unwrap_or_default();
            files.iter().filter_map(|file| Some(file.strip_prefix(folder).ok()?.to_owned())).collect()
        };
        let climb =
            |up: u32| Some(Root::Folder(importer.location()?.ancestors().nth(up as usize + 1)?.into()));
        let roots =
            import.up.map_or(self.roots(importer.mode()).to_vec(), |up| climb(up).into_iter().collect());
        let files = roots.iter().flat_map(under).filter(|path| mode_of(path) == Some(importer.mode()));
        files
            .map(|path| portable(&path.with_extension("")).trim_end_matches("/default").replace('/', "."))
            .collect()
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
        if mode == Mode::Standard { &self.standard_roots } else { &self.hott_roots }
    }

    fn target(&self, target: &str) -> Result<Vec<SourceFile>> {
        let (path, sources) = (&self.spec.working_folder.join(target), &self.sources);
        if sources.is_folder(path) && !target.is_empty() {
            return self.files_under(&sources.canonical(path)?);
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
                self.files_under(&self.folder.join(&stem))
            }
            Some(file) => Ok(vec![file]),
            None => bail!("there is no file, folder or module named '{target}'"),
        }
    }

    /// The module at `location`, under the innermost root that holds it, so that one file is one module.
    fn file_at(&self, location: &Path, fallback: &Root) -> Option<SourceFile> {
        let within = |root: &Root| {
            let Root::Folder(folder) = root else { return None };
            Some(SourceFile { root: root.clone(), path: portable(location.strip_prefix(folder).ok()?) })
        };
        let innermost =
            self.roots(mode_of(location)?).iter().filter_map(within).min_by_key(|file| file.path.len());
        innermost.or_else(|| within(fallback)).or_else(|| within(&Root::Folder(location.parent()?.into())))
    }

    fn files_under(&self, folder: &Path) -> Result<Vec<SourceFile>> {
        let files = self.sources.files_under(folder, usize::MAX);
        let files = files.with_context(|| format!("cannot list {}", folder.display()))?;
        let is_selected =
            |file: &&PathBuf| self.selection.includes(file.strip_prefix(&self.folder).unwrap_or(file));
        Ok(files.iter().filter(is_selected).filter_map(|file| self.file_at(file, &self.root())).collect())
    }
}

pub fn default_cache_folder(root: &Path) -> PathBuf {
    root.join(".elab")
}

/// The nearest folder upward with a project file, or else the one where the search began.
pub fn find_root(sources: &Sources, working_folder: &Path, target: Option<&Path>) -> Result<PathBuf> {
    let start = match target.map(|target| working_folder.join(target)) {
        Some(folder) if sources.is_folder(&folder) => folder,
        Some(file) if sources.is_file(&file) => file.parent().unwrap_or(working_folder).to_owned(),
        _ => working_folder.to_owned(),
    };
    let start = sources.canonical(&start)?;
    let is_root =
        |folder: &&Path| ["elab.toml", ".project"].iter().any(|it| sources.is_file(&folder.join(it)));
    Ok(start.ancestors().find(is_root).unwrap_or(&start).to_owned())
}

/// An absolute path that does not follow the file itself if it is a link.
fn beside_canonical_folder(sources: &Sources, file: &Path) -> Result<PathBuf> {
    Ok(sources.canonical(file.parent().unwrap_or(file))?.join(file.file_name().unwrap_or_default()))
}

fn search_order(sources: &Sources, mut roots: Vec<Root>, own: Root, mode: Mode) -> Vec<Root> {
    let has_init = |root: &Root| root.find(sources, "init", mode).is_some();
    roots.insert(if has_init(&own) { 0 } else { roots.len() }, own);
    if !roots.iter().any(has_init) {
        roots.push(Root::Shipped);
    }
    roots
}

fn stem_of(module: Name) -> String {
    let parts = module.parts().into_iter().map(|part| match part {
        NamePart::Text(text) => text.to_owned(),
        NamePart::Number(number) => number.to_string(),
    });
    parts.collect::<Vec<_>>().join("/")
}
