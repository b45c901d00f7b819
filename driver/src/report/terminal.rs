//! The two output streams. A reader that stops early, as `head` does, is no fault.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

use elab_kernel::is_invisible;

/// For a command whose whole result this is, so that any other failure to write it counts.
pub fn write_result(text: impl AsRef<[u8]>) -> io::Result<()> {
    match io::stdout().write_all(text.as_ref()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}

/// A line of results, on standard output.
pub fn print(line: impl Display) {
    writeln!(io::stdout(), "{line}").ok();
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
