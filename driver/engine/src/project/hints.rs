//! What is said of an import that finds nothing, and of files that another takes the place of.

use std::path::{Path, PathBuf};

use elab_commands::Import;
use elab_core::offer_alike;

use super::file::{Root, SourceFile, extension, mode_of, portable};
use super::roots::{Project, stem_of};

/// The modules that Lean 2's two libraries have had since June 2015, each as `stem.extension` on a line.
const LEAN2_MODULES: &str = include_str!("lean2_modules.txt");

pub fn missing_import(project: &Project, importer: &SourceFile, import: &Import) -> String {
    let (mode, stem, written) = (importer.mode(), stem_of(import.name), import.name.to_string());
    let (own, other): (Vec<_>, Vec<_>) = nearby_files(project, importer, import)
        .into_iter()
        .partition(|(_, path)| mode_of(path) == Some(mode));
    let on_disk = |files: &[(Root, PathBuf)]| {
        let namesakes = files.iter().filter(|(_, path)| dotted(path) == stem.replace('/', "."));
        namesakes
            .filter_map(|(root, path)| root.file_at(&root.folder()?.join(path)))
            .map(|it| project.display(&it))
            .next()
    };
    let kind = extension(mode);
    let reason = match (on_disk(&own), on_disk(&other)) {
        (Some(file), _) => format!("; {file} exists, but the module must be {stem}.{kind}"),
        (None, Some(file)) => format!("; {file} exists, but a .{kind} file imports only .{kind} files"),
        (None, None) if way_to_lean2(project, importer, import).is_some() => String::new(),
        (None, None) => {
            offer_alike(&written, own.iter().map(|(_, path)| dotted(path)).filter(|it| *it != written))
        }
    };
    format!("cannot find the module '{written}'{reason}")
}

/// The end of the message on a missing import that Lean 2's library has.
pub fn way_to_lean2(project: &Project, importer: &SourceFile, import: &Import) -> Option<&'static str> {
    let file = format!("{}.{}", stem_of(import.name), extension(importer.mode()));
    let is_known = import.up.is_none() && LEAN2_MODULES.lines().any(|line| line == file);
    match project.prelude_root(importer.mode()).filter(|root| is_known && **root != project.root())? {
        root if project.fetched_day(root).is_some() => Some(
            "; other revisions of Lean 2's library have it, and `elab init --search` looks for one that fits",
        ),
        _ => Some("; Lean 2's library has it, and `elab init` makes that a dependency of this project"),
    }
}

/// The project's own module of this name, if the import finds `found` in another root instead.
pub fn passed_over(
    project: &Project,
    importer: &SourceFile,
    import: &Import,
    found: &SourceFile,
) -> Option<SourceFile> {
    let may_hide = import.up.is_none() && importer.root == project.root() && !project.owns(found);
    let own =
        may_hide.then(|| project.root().find(&project.sources, &stem_of(import.name), importer.mode()))??;
    Some(own).filter(|own| own != importer)
}

/// Advice on one of the project's files that no import can reach, with the file that it is about.
pub fn out_of_reach(project: &Project, file: &SourceFile) -> Option<(String, String)> {
    let (kind, location) = (extension(file.mode()), file.location().filter(|_| project.owns(file))?);
    if location.extension().is_some_and(|own| own != kind) {
        let message =
            format!("an import finds only files that end in .{kind}, in lower case; rename this one");
        return Some((project.display(file), message));
    }
    let folder = if file.stem().ends_with("/default") {
        location.parent()?.to_owned()
    } else {
        location.with_extension("")
    };
    let mut beside = folder.clone().into_os_string();
    beside.push(format!(".{kind}"));
    let pair = [folder.join(format!("default.{kind}")), beside.into()];
    let [taken, hidden] = pair.map(|it| file.root.file_at(&it).filter(|_| project.sources.is_file(&it)));
    let (taken, hidden) = (project.display(&taken?), project.display(&hidden?));
    Some((
        hidden,
        format!("no import reaches this file, because {taken} has the same module name and comes first"),
    ))
}

/// The files that the import could have meant, down to one part more than it has, each within its root.
fn nearby_files(project: &Project, importer: &SourceFile, import: &Import) -> Vec<(Root, PathBuf)> {
    let under = |root: &Root| -> Vec<PathBuf> {
        let Some(folder) = root.folder() else { return elab_library::paths().map(PathBuf::from).collect() };
        let files = project.sources.files_under(folder, import.name.parts().len() + 1).unwrap_or_default();
        files.iter().filter_map(|file| Some(file.strip_prefix(folder).ok()?.to_owned())).collect()
    };
    let roots = project.roots_for(importer, import);
    let files = roots.iter().flat_map(|root| under(root).into_iter().map(|path| (root.clone(), path)));
    files.filter(|(_, path)| mode_of(path).is_some()).collect()
}

fn dotted(path: &Path) -> String {
    portable(&path.with_extension("")).trim_end_matches("/default").replace('/', ".")
}
