//! Opens a report in headless Chromium, and asks the page questions.

use std::io::{ErrorKind, Write};
use std::process::Command;

use serde_json::Value;

use crate::support::scratch::Scratch;

/// A name that would run as code, or swallow the rest of the page, if it were not escaped.
pub const HOSTILE: &str = "«<script>»";

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                     --disable-component-update --disable-sync --window-size=1280,900 --dump-dom";

/// What the body of the function `probe` returns once `page` has loaded. `None` if there is no Chromium.
pub fn ask(page: &str, probe: &str) -> Option<Value> {
    let script = format!(
        "<script>const all = (selector) => [...document.querySelectorAll(selector)];
         let answer;
         try {{ answer = (() => {{ {probe} }})(); }} catch (error) {{ answer = String(error); }}
         document.body.textContent = '@@' + JSON.stringify(answer) + '@@';</script>"
    );
    let scratch = Scratch::with(&[("page.html", &format!("{page}{script}"))]);
    let mut command = Command::new(std::env::var_os("ELAB_CHROMIUM").unwrap_or("chromium".into()));
    command.args(FLAGS.split_whitespace()).arg(format!("--user-data-dir={}", scratch.path("user").display()));
    // Chromium does not start as root with its sandbox.
    if Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n") {
        command.arg("--no-sandbox");
    }
    let output = match command.arg(format!("file://{}", scratch.path("page.html").display())).output() {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            // Unlike `eprintln!`, this is shown although the test passes.
            let test = std::thread::current().name().unwrap_or_default().to_owned();
            writeln!(std::io::stderr(), "SKIPPED {test}: there is no chromium on PATH or in ELAB_CHROMIUM")
                .ok();
            return None;
        }
        output => output.unwrap(),
    };
    let dom = String::from_utf8(output.stdout).unwrap();
    let answer =
        dom.split("@@").nth(1).unwrap_or_else(|| panic!("{}", String::from_utf8_lossy(&output.stderr)));
    let answer = answer.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&");
    Some(serde_json::from_str(&answer).unwrap_or_else(|_| panic!("the probe did not run: {dom}")))
}
