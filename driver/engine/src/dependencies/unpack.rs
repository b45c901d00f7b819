//! Writes out the Lean sources of a commit. Git only hands over the bytes, so no hook, filter or attribute applies.

use std::fs::{self, File};
use std::io::{self, BufRead, Write};
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result};

use super::home::{Checkout, DAY, FILES, Home};
use super::mirror::Mirror;
use crate::git::{bytes_of, output_of};
use crate::project::file::mode_of;

/// A file or a link in a commit's tree.
struct Entry {
    path: PathBuf,
    blob: String,
    is_link: bool,
}

/// `commit` is a full id that `mirror` has.
pub fn unpack(home: &Home, mirror: &Mirror<'_>, commit: &str) -> Result<Checkout> {
    // Another process may have made it while this one waited for the mirror.
    if let Some(checkout) = home.checkout(commit) {
        return Ok(checkout);
    }
    let (draft, place) = (mirror.folder.join("unpacking"), home.checkouts_folder().join(commit));
    let write = || {
        fs::remove_dir_all(&draft).ok();
        fs::create_dir_all(draft.join(FILES))?;
        write_files(mirror, commit, &draft.join(FILES).canonicalize()?)?;
        let day =
            output_of(mirror.git().args(["log", "-1", "--no-show-signature", "--format=%cs", commit, "--"]))?;
        fs::write(draft.join(DAY), day)?;
        fs::create_dir_all(home.checkouts_folder())?;
        if home.checkout(commit).is_none() {
            // What is there has lost a part, as to a tool that clears caches.
            fs::remove_dir_all(&place).ok();
        }
        let moved = fs::rename(&draft, &place);
        home.checkout(commit)
            .with_context(|| moved.err().map_or("it has no date".to_owned(), |it| it.to_string()))
    };
    write().with_context(|| format!("cannot unpack {commit} of {} into {}", mirror.url, place.display()))
}

fn write_files(mirror: &Mirror<'_>, commit: &str, root: &Path) -> Result<()> {
    let listing = bytes_of(mirror.git().args(["ls-tree", "-r", "-z", "--full-tree", commit]))?;
    let entries: Vec<Entry> = listing.split(|&byte| byte == 0).filter_map(wanted_entry).collect();
    let wanted = mirror.folder.join("wanted");
    fs::write(&wanted, entries.iter().map(|entry| format!("{}\n", entry.blob)).collect::<String>())?;
    let blobs = bytes_of(mirror.git().args(["cat-file", "--batch"]).stdin(File::open(wanted)?))?;
    let (mut rest, mut links) = (&blobs[..], Vec::new());
    for Entry { path, is_link, .. } in entries {
        let content = next_blob(&mut rest).with_context(|| format!("git lacks {}", path.display()))?;
        let path = root.join(path);
        path.parent().map(fs::create_dir_all).transpose()?;
        if is_link { links.push((path, content)) } else { write_read_only(&path, content)? }
    }
    // Links come last, so that nothing is written through one. Those that lead outside go again.
    links.retain(|(path, target)| link(target, path).is_ok());
    for (path, _) in links {
        if !path.canonicalize().is_ok_and(|target| target.starts_with(root)) {
            fs::remove_file(path)?;
        }
    }
    Ok(())
}

/// Reads `MODE blob ID<tab>PATH`. Submodules are left out.
fn wanted_entry(line: &[u8]) -> Option<Entry> {
    let tab = line.iter().position(|&byte| byte == b'\t')?;
    let [mode, "blob", blob] = str::from_utf8(&line[..tab]).ok()?.split(' ').collect::<Vec<_>>()[..] else {
        return None;
    };
    let (path, is_link) = (path_of(&line[tab + 1..]), mode == "120000");
    let is_plain = |part| matches!(part, Component::Normal(name) if !name.eq_ignore_ascii_case(".git"));
    let is_wanted =
        is_link || mode_of(&path).is_some() || path.ends_with("elab.toml") || path.ends_with(".project");
    (is_wanted && path.components().all(is_plain)).then(|| Entry { path, blob: blob.to_owned(), is_link })
}

/// Takes `ID blob SIZE`, a line end, the content and another line end.
fn next_blob<'b>(rest: &mut &'b [u8]) -> Option<&'b [u8]> {
    let mut head = String::new();
    rest.read_line(&mut head).ok()?;
    let (content, after) = rest.split_at_checked(head.trim_end().rsplit(' ').next()?.parse().ok()?)?;
    *rest = after.get(1..)?;
    Some(content)
}

/// Every project shares the file, so an editor that has jumped into it should not save it.
fn write_read_only(path: &Path, content: &[u8]) -> io::Result<()> {
    let mut file = File::create_new(path)?;
    file.write_all(content)?;
    let mut permissions = file.metadata()?.permissions();
    permissions.set_readonly(true);
    file.set_permissions(permissions)
}

#[cfg(unix)]
fn path_of(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
fn path_of(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}

#[cfg(unix)]
fn link(target: &[u8], path: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(path_of(target), path)
}

#[cfg(not(unix))]
fn link(_target: &[u8], _path: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
