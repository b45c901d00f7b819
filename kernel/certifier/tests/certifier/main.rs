//! Tests of the kernel's side of a verdict.

mod barrier;
mod exports;

use elab_certifier::Stored;
use elab_kernel::{Constant, Environment, Mode, Name, Proof};

/// An environment that shows the kernel whatever a test likes, as a faulty elaborator might.
struct Shown(Vec<Stored>);

impl Environment for Shown {
    fn mode(&self) -> Mode {
        Mode::Standard
    }

    fn find(&self, name: Name) -> Option<&'static Constant> {
        self.0.iter().map(|&(constant, _)| constant).find(|constant| constant.name() == name)
    }

    fn proof(&self, name: Name) -> Option<Proof> {
        self.0.iter().find(|(constant, _)| constant.name() == name)?.1
    }

    fn has_universe(&self, _: Name) -> bool {
        false
    }
}
