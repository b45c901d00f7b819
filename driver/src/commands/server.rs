//! `elab server`.

use std::env;
use std::path::PathBuf;

use anyhow::Result;
use elab_engine::ProjectSpec;
use elab_engine::editing::Setup;

use crate::cli::build::roots_in;
use crate::cli::dependencies::home;
use crate::server::{relay, worker};

pub fn run(is_worker: bool) -> Result<bool> {
    if is_worker { worker::run(setup()?).map(|()| true) } else { relay::run() }
}

/// The environment means what it does to a build that is started here.
fn setup() -> Result<Setup> {
    let roots = |variable| roots_in(variable).into_iter().map(std::path::absolute).collect::<Result<_, _>>();
    let (lean_path, hlean_path) = (roots("LEAN_PATH")?, roots("HLEAN_PATH")?);
    Ok(Setup {
        spec: ProjectSpec { lean_path, hlean_path, home: home(), ..ProjectSpec::default() },
        workers: std::thread::available_parallelism().map_or(1, usize::from),
        cache_folder: env::var_os("ELAB_CACHE_DIR").filter(|it| !it.is_empty()).map(PathBuf::from),
    })
}
