//! How to build. Nothing here changes what a module means.

use std::path::PathBuf;
use std::time::Duration;

use elab_kernel::TermBounds;

/// By default there is one worker, and the project's own cache.
#[derive(Clone)]
pub struct Config {
    pub workers: usize,
    pub term_bounds: TermBounds,
    pub uses_cache: bool,
    /// In place of the project's own.
    pub cache_folder: Option<PathBuf>,
    /// `None` leaves out the remote cache that the project names too.
    pub remote: Option<RemoteConfig>,
    pub fail_fast: bool,
    /// Whether the importers of a failed module are built.
    pub keep_going: bool,
    pub deny_warnings: bool,
    pub deny_sorry: bool,
    /// Whether a module's report says why it was not cached.
    pub explains: bool,
    /// Whether cached modules, too, are loaded and certified, for what goes on from the build.
    pub keeps_all: bool,
}

/// How to use a remote cache.
#[derive(Clone)]
pub struct RemoteConfig {
    /// In place of the one that the project names. Only this one is sent the token.
    pub location: Option<String>,
    pub token: Option<String>,
    pub timeout: Duration,
    pub writes: bool,
    /// Whether its declarations are used without the kernel's check.
    pub is_trusted: bool,
}

impl Default for Config {
    fn default() -> Config {
        Config {
            workers: 1,
            term_bounds: TermBounds::On,
            uses_cache: true,
            cache_folder: None,
            remote: None,
            fail_fast: false,
            keep_going: false,
            deny_warnings: false,
            deny_sorry: false,
            explains: false,
            keeps_all: false,
        }
    }
}

impl Config {
    pub(crate) fn writes_remote(&self) -> bool {
        self.remote.as_ref().is_some_and(|remote| remote.writes)
    }

    pub(crate) fn trusts_remote(&self) -> bool {
        self.remote.as_ref().is_some_and(|remote| remote.is_trusted)
    }
}
