//! The project: its root, its files, and the roots that imports are looked up in.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use elab_commands::Import;
use elab_core::Options;
use elab_kernel::{Mode, Name, NamePart};
use walkdir::WalkDir;

use crate::cli::BuildOptions;
use crate::settings::{Selection, Settings};
use crate::source::{Root, SourceFile, mode_of, portable};

pub struct Project {
    pub folder: PathBuf,
    pub cache_folder: PathBuf,
    /// The remote cache that `elab.toml` names.
    pub remote: Option<String>,
    pub options: Options,
    /// `None` allows every axiom.
    pub allowed_axioms: Option<Vec<Name>>,
    selection: Selection,
    standard_roots: Vec<Root>,
    hott_roots: Vec<Root>,
}

impl Project {
    pub fn open(call: &BuildOptions) -> Result<Project> {
        let folder = find_root(call.targets.first().map(Path::new))?;
        let settings = Settings::read(&folder)?;
        let named = call.paths.iter().cloned().chain(settings.path.iter().map(|path| folder.join(path)));
        let named = named
            .map(|path| root_at(&path).with_context(|| format!("cannot import from {}", path.display())))
            .collect::<Result<Vec<_>>>()?;
        let own = Root::Folder(folder.as_path().into());
        Ok(Project {
            cache_folder: call.cache_dir.clone().unwrap_or_else(|| default_cache_folder(&folder)),
            remote: settings.remote.as_ref().map(|it| {
                if it.contains("://") { it.clone() } else { folder.join(it).display().to_string() }
            }),
            options: settings.options(&call.options)?,
            allowed_axioms: settings.allowed_axioms(call.allow_axioms.as_deref())?,
            selection: settings.selection(&folder)?,
            standard_roots: search_order(&named, &own, Mode::Standard, "LEAN_PATH"),
            hott_roots: search_order(&named, &own, Mode::Hott, "HLEAN_PATH"),
            folder,
        })
    }

    pub fn root(&self) -> Root {
        Root::Folder(self.folder.as_path().into())
    }

    /// Whether the file is the project's, and not that of a library which it imports from.
    pub fn owns(&self, file: &SourceFile) -> bool {
        let is_library =
            [Mode::Standard, Mode::Hott].iter().any(|&mode| self.roots(mode).contains(&file.root));
        !is_library || file.location().is_some_and(|location| location.starts_with(&self.folder))
    }

    /// The files that the targets name, or all of the project's.
    pub fn targets(&self, targets: &[String]) -> Result<Vec<SourceFile>> {
        let files = match targets {
            [] => self.files_under(&self.folder)?,
            _ => targets.iter().map(|target| self.target(target)).collect::<Result<Vec<_>>>()?.concat(),
        };
        if files.is_empty() {
            bail!("there is no .lean or .hlean file to build in {}", self.folder.display());
        }
        Ok(files)
    }

    pub fn resolve(&self, importer: &SourceFile, import: &Import) -> Option<SourceFile> {
        let (stem, mode) = (stem_of(import.name), importer.mode());
        let Some(up) = import.up else {
            return self.roots(mode).iter().find_map(|root| root.find(&stem, mode));
        };
        match importer.location() {
            Some(file) => {
                let found = Root::Folder(file.ancestors().nth(up as usize + 1)?.into()).find(&stem, mode)?;
                self.file_at(&found.location()?, &importer.root)
            }
            None => Root::Shipped.find(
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
            let entries = WalkDir::new(folder).max_depth(import.name.parts().len() + 1).into_iter().flatten();
            entries.filter_map(|entry| Some(entry.path().strip_prefix(folder).ok()?.to_owned())).collect()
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
        let path = Path::new(target);
        if path.is_dir() {
            return self.files_under(&path.canonicalize()?);
        }
        if path.is_file() {
            let file = self.file_at(&beside_canonical_folder(path)?, &self.root());
            return file
                .map(|file| vec![file])
                .ok_or_else(|| anyhow!("{target} is not a .lean or .hlean file"));
        }
        let stem = stem_of(Name::new(target));
        let in_project: Vec<_> = [Mode::Standard, Mode::Hott]
            .into_iter()
            .filter_map(|mode| self.root().find(&stem, mode))
            .collect();
        let imported = [Mode::Standard, Mode::Hott]
            .into_iter()
            .find_map(|mode| self.roots(mode).iter().find_map(|root| root.find(&stem, mode)));
        match imported {
            _ if !in_project.is_empty() => Ok(in_project),
            _ if self.folder.join(&stem).is_dir() && !stem.is_empty() => {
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
        let is_hidden = |entry: &walkdir::DirEntry| {
            entry.depth() > 0 && entry.file_name().to_string_lossy().starts_with('.')
        };
        let mut files = Vec::new();
        for entry in
            WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(|entry| !is_hidden(entry))
        {
            let entry = entry.with_context(|| format!("cannot list {}", folder.display()))?;
            let file = self.file_at(entry.path(), &self.root()).filter(|_| entry.path().is_file());
            files.extend(file.filter(|_| {
                self.selection.includes(entry.path().strip_prefix(&self.folder).unwrap_or(entry.path()))
            }));
        }
        Ok(files)
    }
}

pub fn default_cache_folder(root: &Path) -> PathBuf {
    root.join(".elab")
}

/// The nearest folder upward with a project file, or else the one where the search began.
pub fn find_root(target: Option<&Path>) -> Result<PathBuf> {
    let start = match target {
        Some(folder) if folder.is_dir() => folder.canonicalize()?,
        Some(file) if file.is_file() => {
            beside_canonical_folder(file)?.parent().map(Path::to_owned).unwrap_or_default()
        }
        _ => env::current_dir()?.canonicalize()?,
    };
    let is_root = |folder: &&Path| folder.join("elab.toml").is_file() || folder.join(".project").is_file();
    Ok(start.ancestors().find(is_root).unwrap_or(&start).to_owned())
}

/// An absolute path that does not follow the file itself if it is a link.
fn beside_canonical_folder(file: &Path) -> Result<PathBuf> {
    let folder = file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    Ok(folder.canonicalize()?.join(file.file_name().unwrap_or_default()))
}

fn root_at(path: &Path) -> Result<Root> {
    Ok(Root::Folder(path.canonicalize()?.into()))
}

fn search_order(named: &[Root], own: &Root, mode: Mode, variable: &str) -> Vec<Root> {
    let from_environment = env::var_os(variable)
        .map(|paths| env::split_paths(&paths).filter_map(|path| root_at(&path).ok()).collect());
    let mut roots = [named.to_vec(), from_environment.unwrap_or_default()].concat();
    let has_init = |root: &Root| root.find("init", mode).is_some();
    roots.insert(if has_init(own) { 0 } else { roots.len() }, own.clone());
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
