//! Finds out, before anything is shown, whether a profile can work here.

use std::process::Stdio;

use super::profiles::Profile;
use crate::app::command::{PreparedCommand, describe_status, find_program};
use crate::app::settings::Shell;

/// The error is one line.
pub fn check(profile: &Profile, shell: &Shell) -> Result<(), String> {
    let name = &profile.name;
    if let Some(program) = profile.requires.iter().find(|program| find_program(&[program]).is_none()) {
        return Err(format!("profile '{name}' needs {program}, which is not installed or not found in PATH"));
    }
    let Some(script) = &profile.check else { return Ok(()) };
    let mut check = PreparedCommand::new(shell, script.as_bytes());
    let output = check.command.stdin(Stdio::null()).stdout(Stdio::null()).output();
    let output = output.map_err(|error| check.spawn_error(error))?;
    if output.status.success() {
        return Ok(());
    }
    let stderr = String::from_utf8_lossy(&output.stderr);
    let reason = stderr.lines().map(str::trim).find(|line| !line.is_empty());
    let reason =
        reason.map_or_else(|| format!("its check ended with {}", describe_status(output.status)), str::to_owned);
    Err(format!("profile '{name}': {}", reason.trim_start_matches("fatal: ")))
}
