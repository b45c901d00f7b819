//! Digests the sources that decide what a build gives, so that two installs of one version have the same cache keys.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use walkdir::WalkDir;

/// Within the workspace. The shipped library is left out, since each module's text is in its own key.
const CRATES: [&str; 4] = ["kernel", "kernel/certifier", "build-cache", "driver/engine"];

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let here = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").expect("cargo sets it"));
    // A package that was unpacked alone cannot see the other crates.
    let Some(workspace) = here.ancestors().nth(2).filter(|_| here.ends_with("driver/engine")) else {
        return Ok(());
    };
    let mut crates: Vec<PathBuf> = CRATES.iter().map(|it| workspace.join(it)).collect();
    for entry in fs::read_dir(workspace.join("elaborator"))? {
        crates.extend(Some(entry?.path()).filter(|it| it.join("Cargo.toml").is_file()));
    }
    crates.sort();
    let parts = crates.iter().flat_map(|it| [it.join("Cargo.toml"), it.join("src")]);
    let mut hasher = blake3::Hasher::new();
    for part in parts.chain(["Cargo.toml", "Cargo.lock"].map(|it| workspace.join(it))) {
        println!("cargo::rerun-if-changed={}", part.display());
        for entry in WalkDir::new(part).sort_by_file_name() {
            let entry = entry?;
            if is_source(entry.path()) {
                let inner = entry.path().strip_prefix(workspace).expect("it was found there");
                // A checkout on Windows has other separators and line ends.
                let name = inner.to_string_lossy().replace('\\', "/");
                let text = fs::read_to_string(entry.path())?.replace("\r\n", "\n");
                hasher.update(format!("{name}\0{text}\0").as_bytes());
            }
        }
    }
    println!("cargo::rustc-env=ELAB_SOURCE_DIGEST={}", hasher.finalize());
    Ok(())
}

/// What an editor leaves beside a source is none.
fn is_source(file: &Path) -> bool {
    file.is_file()
        && file.extension().is_some_and(|it| ["rs", "toml", "lock", "txt"].iter().any(|kind| it == *kind))
}
