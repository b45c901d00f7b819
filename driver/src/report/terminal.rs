//! The two output streams. A reader that stops early, as `head` does, is no fault.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::OnceLock;

use elab_kernel::is_invisible;

/// Why a line of results was lost, if one was.
static LOSS: OnceLock<io::ErrorKind> = OnceLock::new();

/// For a command whose whole result this is, so that any other failure to write it counts.
pub fn write_result(text: impl AsRef<[u8]>) -> io::Result<()> {
    match io::stdout().write_all(text.as_ref()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}

/// A line of results, on standard output.
pub fn print(line: impl Display) {
    if let Err(error) = write_result(format!("{line}\n")) {
        LOSS.get_or_init(|| error.kind());
    }
}

/// Fails if [`print`] has. A command goes on after that, since its work is not lost.
pub fn confirm_results() -> anyhow::Result<()> {
    LOSS.get().map_or(Ok(()), |kind| anyhow::bail!("cannot write to standard output: {kind}"))
}

/// A line about the work, on standard error.
pub fn tell(line: impl Display) {
    writeln!(io::stderr(), "{line}").ok();
}

pub fn is_coloured() -> bool {
    io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// `text` with an escape for each character that a terminal would act on, but for line ends and tabs.
pub fn harmless(text: &str) -> String {
    let is_harmful = |c| is_invisible(c) && !matches!(c, '\n' | '\t');
    text.chars().fold(String::with_capacity(text.len()), |mut shown, c| {
        if is_harmful(c) {
            shown.extend(c.escape_unicode())
        } else {
            shown.push(c)
        }
        shown
    })
}
