//! The examples that `--help` ends with.

pub const OVERVIEW: &str = "Examples:
  elab new proofs                  Start a project
  elab build -C proofs             Build it
  elab init && elab build          Build a project that was written for Lean 2
  elab build --watch               Build again whenever a source changes
  elab help build                  Show a command's options and examples";

pub const BUILD: &str = "Examples:
  elab build                                   The whole project
  elab build data.nat algebra/group.lean       A module and a file, with their imports
  elab build -C Spectral --path ../lean2/hott  Another folder, importing from a third
  elab build --deny-sorry --deny-warnings      As strict as CI should be";

pub const CACHE: &str = "Examples:
  elab cache stats
  elab cache gc --max-size 500MB --max-age 7d";

pub const BENCH: &str = "Examples:
  elab bench --rev main                          The work tree against main
  elab bench --rev main --fail-on-regression 10  The same, as a gate in CI
  elab bench -j 1,2,4                            How the build scales
  elab bench --save before.json                  Keep a run, for --baseline before.json";

pub const CHECK: &str = "Examples:
  elab check                       The whole project
  elab check --export all.export   A file that `elab export --all` wrote";

pub const AXIOMS: &str = "Example:
  elab axioms nat.add_comm";

pub const EXPORT: &str = "Examples:
  elab export --out exports        One file for each module
  elab export --all all.export     One self-contained file";

pub const GRAPH: &str = "Examples:
  elab graph | dot -Tsvg > imports.svg
  elab graph --format json data.nat";

pub const NEW: &str = "Examples:
  elab new proofs && elab build -C proofs
  elab new paths --hott";

pub const INIT: &str = "Examples:
  elab init && elab build          In a clone of a Lean 2 project
  elab init --search               If its history is missing or misleads
  elab init --lean2 ../lean2       From a clone of Lean 2 that you have";

pub const UPDATE: &str = "Examples:
  elab update                      Every dependency
  elab update hott                 Only this one";

pub const SERVER: &str = "Example:
  elab server                      The command for an editor's settings; docs/editors.md has them";

pub const COMPLETIONS: &str = "Examples:
  elab completions bash > ~/.local/share/bash-completion/completions/elab
  elab completions fish > ~/.config/fish/completions/elab.fish";
