//! From a project's settings to all its dependencies, those of its dependencies too.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use elab_core::Options;

use super::declaration::{GitSource, Source};
use super::home::Checkout;
use crate::project::settings::Settings;
use crate::project::sources::Sources;
use crate::project::spec::ProjectSpec;

/// A root that the project imports from, and that is built by its own settings.
pub struct Dependency {
    pub name: String,
    pub folder: PathBuf,
    /// The fetched commit that it lies in.
    pub checkout: Option<Checkout>,
    pub(crate) options: Options,
    /// The folders of those that it names itself.
    pub(crate) needs: Vec<PathBuf>,
}

/// Gives the sources of the git dependency of this name.
pub type Obtain<'o> = &'o mut dyn FnMut(&str, &GitSource) -> Result<Checkout>;

/// The nearer ones first, and otherwise in the order written.
pub fn resolve(
    spec: &ProjectSpec,
    sources: &Sources,
    folder: &Path,
    settings: &Settings,
    obtain: Obtain<'_>,
) -> Result<Vec<Dependency>> {
    let mut resolver =
        Resolver { spec, sources, project: folder, obtain, found: Vec::new(), wishes: Vec::new() };
    resolver.follow(
        settings,
        &Holder { label: "the project".to_owned(), folder: folder.to_owned(), checkout: None },
    )?;
    let mut next = 0;
    while let Some(Dependency { name, folder, checkout, .. }) = resolver.found.get(next) {
        let holder =
            Holder { label: format!("'{name}'"), folder: folder.clone(), checkout: checkout.clone() };
        let name = name.clone();
        let settings = Settings::read(sources, &holder.folder)?;
        let mut needs: Vec<PathBuf> =
            settings.path.iter().filter_map(|path| resolver.locate(&holder, path).ok()).collect();
        needs.iter().for_each(|root| resolver.add(&name, root, holder.checkout.clone()));
        needs.extend(resolver.follow(&settings, &holder)?);
        let within = || format!("in the dependency '{name}'");
        let dependency = &mut resolver.found[next];
        dependency.options = settings.options(&spec.options).with_context(within)?;
        dependency.needs = needs;
        next += 1;
    }
    Ok(resolver.found)
}

struct Resolver<'r, 'o> {
    spec: &'r ProjectSpec,
    sources: &'r Sources,
    project: &'r Path,
    obtain: Obtain<'o>,
    found: Vec<Dependency>,
    wishes: Vec<Wish>,
}

/// The project or the dependency whose settings are being read.
struct Holder {
    label: String,
    folder: PathBuf,
    checkout: Option<Checkout>,
}

/// One mention of a dependency, and what it came to.
struct Wish {
    name: String,
    /// The repository and the folder in it, which tell the same dependency under another name.
    origin: Option<(String, PathBuf)>,
    folder: PathBuf,
    /// Who wants what, in words.
    account: String,
}

impl Resolver<'_, '_> {
    /// Adds the dependencies that `settings` name, and gives their folders.
    fn follow(&mut self, settings: &Settings, holder: &Holder) -> Result<Vec<PathBuf>> {
        let mut folders = Vec::new();
        for (name, source) in settings.dependencies(&holder.folder)? {
            let (wish, checkout) = self
                .wish(name, &source, holder)
                .with_context(|| format!("cannot get '{name}', which {} depends on", holder.label))?;
            let is_same =
                |other: &&Wish| other.name == name || other.origin.is_some() && other.origin == wish.origin;
            if let Some(other) = self.wishes.iter().filter(is_same).find(|other| other.folder != wish.folder)
            {
                bail!(
                    "two revisions of '{}' are wanted, and a build can have only one\n  {}\n  {}",
                    other.name,
                    other.account,
                    wish.account
                );
            }
            self.add(name, &wish.folder, checkout);
            folders.push(wish.folder.clone());
            self.wishes.push(wish);
        }
        Ok(folders)
    }

    fn wish(&mut self, name: &str, source: &Source, holder: &Holder) -> Result<(Wish, Option<Checkout>)> {
        let (folder, origin, wanted, checkout) = match source {
            Source::Path(path) => {
                let folder = self.locate(holder, path)?;
                let wanted = format!("the folder {}", folder.display());
                (folder, None, wanted, holder.checkout.clone())
            }
            Source::Git(source) => {
                let checkout = (self.obtain)(name, source)?;
                let folder = checkout.folder.join(&source.dir).canonicalize().ok();
                let folder =
                    folder.filter(|it| it.starts_with(&checkout.folder) && it.is_dir()).with_context(
                        || format!("{source} has no folder '{}' with Lean files", source.dir.display()),
                    )?;
                let wanted = format!("{source}, which is commit {}", &checkout.commit[..10]);
                (folder, Some((source.url.identity(), source.dir.clone())), wanted, Some(checkout))
            }
        };
        let account = format!("{} wants {wanted}", holder.label);
        Ok((Wish { name: name.to_owned(), origin, folder, account }, checkout))
    }

    fn locate(&self, holder: &Holder, path: &Path) -> Result<PathBuf> {
        let found =
            self.spec.locate(self.sources, &holder.folder, path).ok().filter(|it| self.sources.is_folder(it));
        let folder =
            found.with_context(|| format!("there is no folder {}", holder.folder.join(path).display()))?;
        ensure!(
            holder.checkout.as_ref().is_none_or(|checkout| folder.starts_with(&checkout.folder)),
            "the path '{}' leads out of the repository that names it",
            path.display()
        );
        Ok(folder)
    }

    /// Each folder is added once, so dependencies may name one another.
    fn add(&mut self, name: &str, folder: &Path, checkout: Option<Checkout>) {
        if folder != self.project && self.found.iter().all(|known| known.folder != folder) {
            let (options, needs) = Default::default();
            let (name, folder) = (name.to_owned(), folder.to_owned());
            self.found.push(Dependency { name, folder, checkout, options, needs });
        }
    }
}
