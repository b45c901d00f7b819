//! What it costs to run a process.

use std::io::{Read, Seek};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use wait4::Wait4;

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Cost {
    pub cpu_seconds: f64,
    pub wall_seconds: f64,
    /// Of the largest process, if there were several.
    pub peak_bytes: u64,
    /// Work divided by span. Only elab reports it.
    pub parallelism: Option<f64>,
}

/// If the process fails, the inner error is the first line of its output that tells of an error.
pub fn measure(command: &mut Command) -> Result<Result<Cost, String>> {
    let mut log = tempfile::tempfile()?;
    command.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log.try_clone()?);
    let began = Instant::now();
    let ended = command
        .spawn()
        .and_then(|mut child| child.wait4())
        .with_context(|| format!("cannot run {}", command.get_program().display()))?;
    if ended.status.success() {
        return Ok(Ok(Cost {
            cpu_seconds: (ended.rusage.utime + ended.rusage.stime).as_secs_f64(),
            wall_seconds: began.elapsed().as_secs_f64(),
            peak_bytes: ended.rusage.maxrss,
            parallelism: None,
        }));
    }
    let mut output = Vec::new();
    log.rewind()?;
    log.read_to_end(&mut output)?;
    let output = String::from_utf8_lossy(&output);
    Ok(Err(output
        .lines()
        .find(|line| line.contains("error"))
        .map_or(ended.status.to_string(), str::to_owned)))
}
