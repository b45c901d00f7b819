//! The shipped library as files, so that an editor can jump into it.

use std::path::PathBuf;
use std::sync::LazyLock;
use std::{fs, io};

use elab_build_cache::{KeyBuilder, write_whole};
use elab_core::Dialect;

use crate::dependencies::home::Home;

/// Each version of the library has a folder of its own.
static VERSION: LazyLock<String> = LazyLock::new(|| {
    KeyBuilder::new("shipped").with(&files().collect::<Vec<_>>()).finish().to_hex()[..16].to_owned()
});

/// The root of a read-only copy, which is a project of its own.
pub fn written_out(home: &Home) -> io::Result<PathBuf> {
    let folder = home.shipped_folder().join(&*VERSION);
    if !folder.join("elab.toml").is_file() {
        let settings = format!("lean = \"{}\"\n", Dialect::LAST.first_day());
        // The project file comes last, and so shows that the copy is whole.
        for (path, text) in files().chain([("elab.toml", settings.as_str())]) {
            let file = folder.join(path);
            write_whole(&file, text.as_bytes())?;
            let mut permissions = fs::metadata(&file)?.permissions();
            permissions.set_readonly(true);
            fs::set_permissions(&file, permissions)?;
        }
    }
    folder.canonicalize()
}

fn files<'t>() -> impl Iterator<Item = (&'t str, &'t str)> {
    elab_library::paths().filter_map(|path| Some((path, elab_library::source(path)?)))
}
