//! Lists the Lean sources, so that the binary embeds them.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let root = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").expect("cargo sets it"));
    let mut table = String::from("&[\n");
    for folder in ["standard", "hott"] {
        println!("cargo::rerun-if-changed={folder}");
        for file in sources(&root.join(folder))? {
            let parts = file.strip_prefix(root.join(folder)).expect("the file was found there").iter();
            let path = parts.map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/");
            writeln!(table, "({path:?}, include_str!({file:?})),").expect("a string takes any text");
        }
    }
    fs::write(Path::new(&env::var_os("OUT_DIR").expect("cargo sets it")).join("sources.rs"), table + "]")
}

fn sources(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            found.extend(sources(&path)?);
        } else if path.extension().is_some_and(|extension| extension == "lean" || extension == "hlean") {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}
