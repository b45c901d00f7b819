//! The versions of a project to compare: the work tree, other folders, and copies of git revisions.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use elab_engine::git::git;
use elab_engine::{ImportGraph, Locking, Project, ProjectSpec, Root, Sources, fetch, find_root};
use elab_kernel::Mode;

use super::copy::Copy;
use crate::cli::bench::BenchOptions;
use crate::cli::build::roots_in;
use crate::cli::dependencies::home;
use crate::report::fetching::with_progress;

const WORK_TREE: &str = ".";

pub struct Version {
    /// `None` if there is no other to tell it from.
    pub name: Option<String>,
    /// Where its builds start. It is missing from a revision that is older than the project.
    pub folder: PathBuf,
    targets: Vec<String>,
    copy: Option<Copy>,
}

/// The revisions in the order given, and then the folders.
pub fn gather(call: &BenchOptions) -> Result<Vec<Version>> {
    let here = std::env::current_dir()?.canonicalize()?;
    let (mut folders, mut targets) = (call.folders.clone(), call.targets.clone());
    if folders.is_empty() && call.revisions.is_empty() && are_projects(&here, &targets)? {
        folders = targets.drain(..).map(PathBuf::from).collect();
    }
    let at = |name, folder| Version { name, folder, targets: targets.clone(), copy: None };
    let work_tree = || at(Some("work tree".to_owned()), here.clone());
    let mut versions = Vec::new();
    for revision in &call.revisions {
        if revision == WORK_TREE {
            versions.push(work_tree());
            continue;
        }
        let project = find_root(&Sources::disk(), &here, targets.first().map(Path::new))?;
        let repository = PathBuf::from(git(&project, &["rev-parse", "--show-toplevel"])?).canonicalize()?;
        let copied = |commit: &str| {
            let copy = Copy::of(&repository, commit, call.temporary_folder()?)?;
            let folder = copy.of_path(&here).unwrap_or_else(|| here.clone());
            anyhow::Ok(Version { copy: Some(copy), ..at(None, folder) })
        };
        for (name, commit) in
            commits(&project, revision, call.every, |commit| Ok(copied(commit)?.tracked_inputs(call)))?
        {
            versions.push(Version { name: Some(name), ..copied(&commit)? });
        }
    }
    for folder in &folders {
        let found = folder.canonicalize().ok().filter(|it| it.is_dir());
        let found = found.with_context(|| format!("there is no folder {}", folder.display()))?;
        versions.push(at(Some(folder.display().to_string()), found));
    }
    let stands_alone = call.save.is_some() || call.baseline.is_some();
    match &versions[..] {
        [] => versions.push(at(None, here.clone())),
        [only] if !stands_alone && (only.copy.is_some() || only.folder != here) => versions.push(work_tree()),
        _ => {}
    }
    versions.iter().try_for_each(|version| version.prepare(call))?;
    Ok(versions)
}

impl Version {
    /// The arguments of `elab build` that say what to build. They come last.
    pub fn build_arguments(&self, call: &BenchOptions) -> Result<Vec<OsString>> {
        let (spec, mut arguments) = (self.spec(call)?, Vec::<OsString>::new());
        arguments.extend(spec.paths.into_iter().flat_map(|root| ["--path".into(), root.into()]));
        arguments.extend(
            spec.stand_in
                .into_iter()
                .flat_map(|it| ["--stand-in".into(), it.work_tree.into(), it.copy.into()]),
        );
        arguments.extend(call.fetch.offline.then(|| "--offline".into()));
        arguments.extend(call.fetch.locked.then(|| "--locked".into()));
        arguments.extend(call.options.iter().map(|setting| format!("-D{setting}").into()));
        arguments.extend(call.lean.map(|day| format!("--lean={day}").into()));
        let committed = self.copy.as_ref().and_then(|copy| copy.place.committed);
        arguments.extend(committed.map(|day| format!("--committed={day}").into()));
        arguments.push("--".into());
        Ok(arguments.into_iter().chain(spec.targets.into_iter().map(OsString::from)).collect())
    }

    /// The variables that its builds get.
    pub fn environment(&self) -> Result<Vec<(&'static str, OsString)>> {
        ["LEAN_PATH", "HLEAN_PATH"]
            .into_iter()
            .map(|it| Ok((it, std::env::join_paths(self.roots_in(it))?)))
            .collect()
    }

    fn roots_in(&self, variable: &str) -> Vec<PathBuf> {
        let in_place =
            |root: PathBuf| self.copy.as_ref().map_or(Some(root.clone()), |copy| copy.root_for(&root));
        roots_in(variable).into_iter().filter_map(in_place).collect()
    }

    fn spec(&self, call: &BenchOptions) -> Result<ProjectSpec> {
        let in_place = |root: &PathBuf| match &self.copy {
            Some(copy) => copy.root_for(root).map(Ok),
            None => Some(std::path::absolute(root)),
        };
        let in_copy = |path: &Path| {
            self.copy.as_ref()?.of_path(&path.canonicalize().ok()?)?.to_str().map(str::to_owned)
        };
        Ok(ProjectSpec {
            working_folder: self.folder.clone(),
            targets: self
                .targets
                .iter()
                .map(|it| in_copy(it.as_ref()).unwrap_or_else(|| it.clone()))
                .collect(),
            paths: call.paths.iter().filter_map(in_place).collect::<Result<_, _>>()?,
            lean_path: self.roots_in("LEAN_PATH"),
            hlean_path: self.roots_in("HLEAN_PATH"),
            home: home(),
            stand_in: self.copy.as_ref().map(|copy| copy.place.clone()),
            ..ProjectSpec::default()
        })
    }

    /// Its roots and its files, without links. It fetches by its own lock file, so that no timed build has to.
    fn inputs(&self, call: &BenchOptions) -> Result<BTreeSet<PathBuf>> {
        let (spec, mut sources) = (self.spec(call)?, Sources::disk());
        let locking = Locking { is_kept: call.fetch.locked, is_pretended: true, released: None };
        with_progress(call.fetch.offline, |access| fetch(&spec, &mut sources, locking, access))?;
        let project = Project::open(&spec, sources)?;
        let roots = [Mode::Standard, Mode::Hott].into_iter().flat_map(|mode| project.roots(mode));
        let modules = ImportGraph::load(&project).unwrap_or_default().modules;
        let files = modules.iter().filter_map(|module| module.file.location()?.canonicalize().ok());
        Ok(roots.filter_map(Root::folder).map(Path::to_owned).chain(files).collect())
    }

    /// Those of a revision's inputs that are in its repository, relative to that.
    fn tracked_inputs(&self, call: &BenchOptions) -> Vec<PathBuf> {
        let inner = |path: &PathBuf| self.copy.as_ref()?.tracked_as(path);
        self.inputs(call).iter().flatten().filter_map(inner).collect()
    }

    /// A version that cannot be opened is left for its build to report.
    fn prepare(&self, call: &BenchOptions) -> Result<()> {
        let (Ok(inputs), Some(copy)) = (self.inputs(call), &self.copy) else { return Ok(()) };
        copy.ensure_apart(&inputs)
            .with_context(|| format!("cannot build {}", self.name.as_deref().unwrap_or_default()))
    }

    /// `text`, with paths into the copy turned into those that the user knows. A fetched file loses its commit, so
    /// that it is compared with itself at another.
    pub fn as_in_work_tree(&self, text: &str) -> String {
        let checkouts = home().and_then(|home| home.checkouts_folder().canonicalize().ok());
        let fetched =
            checkouts.and_then(|folder| Some(text.strip_prefix(folder.to_str()?)?.split_once("/files/")?.1));
        match (fetched, &self.copy) {
            (Some(within), _) => format!("<fetched>/{within}"),
            (None, Some(Copy { place, .. })) => {
                text.replace(&*place.copy.to_string_lossy(), &place.work_tree.to_string_lossy())
            }
            (None, None) => text.to_owned(),
        }
    }
}

/// Whether the targets are several folders that belong to different projects.
fn are_projects(here: &Path, targets: &[String]) -> Result<bool> {
    if !targets.iter().all(|target| Path::new(target).is_dir()) {
        return Ok(false);
    }
    let roots: Vec<_> = targets
        .iter()
        .map(|it| find_root(&Sources::disk(), here, Some(it.as_ref())))
        .collect::<Result<_>>()?;
    Ok(roots.iter().any(|root| *root != roots[0]))
}

/// Names and hashes. `A..B` is `A`, and then the commits on `B`'s first-parent line that change the project
/// or what it imports. Of those it takes one in `every`, and the last. `inputs_at` gives a commit's roots and files,
/// relative to the repository.
fn commits(
    project: &Path,
    revision: &str,
    every: NonZeroUsize,
    inputs_at: impl Fn(&str) -> Result<Vec<PathBuf>>,
) -> Result<Vec<(String, String)>> {
    let resolve = |name: &str| {
        let commit = format!("{}^{{commit}}", if name.is_empty() { "HEAD" } else { name });
        git(project, &["rev-parse", "--verify", "--end-of-options", &commit])
            .with_context(|| format!("there is no revision '{name}'{}", hint_if_shallow(project)))
    };
    let Some((first, last)) = revision.split_once("..") else {
        return Ok(vec![(revision.to_owned(), resolve(revision)?)]);
    };
    ensure!(!last.starts_with('.'), "a range is written A..B, and '{revision}' has three dots");
    let first = resolve(first)?;
    let range = format!("{first}..{}", resolve(last)?);
    let changing = |paths: &[String]| {
        let call = ["rev-list", "--reverse", "--first-parent", &range, "--"];
        git(project, &call.into_iter().chain(paths.iter().map(String::as_str)).collect::<Vec<_>>())
    };
    // The roots change only with the settings.
    let mut inputs = BTreeSet::new();
    for commit in
        [first.as_str(), &resolve(last)?].into_iter().chain(changing(&[":/*elab.toml".to_owned()])?.lines())
    {
        inputs.extend(inputs_at(commit)?);
    }
    let outermost =
        inputs.iter().filter(|path| !path.ancestors().skip(1).any(|above| inputs.contains(above)));
    let paths = outermost.map(|path| format!(":(top,literal){}", path.display()));
    let later = changing(&paths.chain([".".to_owned()]).collect::<Vec<_>>())?;
    // Where nothing changed, the two ends are still compared.
    let later = if later.is_empty() { resolve(last)? } else { later };
    let named = |commit: &str| Ok((git(project, &["rev-parse", "--short", commit])?, commit.to_owned()));
    let all: Vec<&str> = [first.as_str()].into_iter().chain(later.lines()).collect();
    let taken = all.iter().enumerate().filter(|&(index, _)| index % every == 0 || index + 1 == all.len());
    taken.map(|(_, commit)| named(commit)).collect()
}

fn hint_if_shallow(project: &Path) -> &'static str {
    match git(project, &["rev-parse", "--is-shallow-repository"]).as_deref() {
        Ok("true") => {
            " in this shallow clone; run `git fetch --unshallow`, or give actions/checkout `fetch-depth: 0`"
        }
        _ => "",
    }
}
