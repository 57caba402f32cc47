//! Timing, and the lines of the report.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

pub(crate) fn cargo() -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.arg("--quiet").current_dir(xtask::workspace());
    command
}

/// Builds `tei` as it is installed, and returns its path.
pub(crate) fn build_command() -> Result<PathBuf> {
    run(cargo().args(["build", "--release", "--package", "tei-cli"]), 0)?;
    Ok(std::env::current_exe()?.with_file_name("tei"))
}

/// The most memory that a process has had so far, in bytes. Only Linux says.
pub(crate) fn peak_memory(process: u32) -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kibibytes = status.split_once("VmHWM:")?.1.split_whitespace().next()?;
    Some(kibibytes.parse::<f64>().ok()? * 1024.0)
}

/// The seconds and the peak memory of a run that may find errors. The memory is sampled.
pub(crate) fn watch(command: &mut Command) -> Result<[f64; 2]> {
    let (started, mut peak) = (Instant::now(), f64::NAN);
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    loop {
        peak = peak_memory(child.id()).unwrap_or(peak);
        if let Some(status) = child.try_wait()? {
            ensure!(matches!(status.code(), Some(0 | 1)), "{command:?} failed");
            return Ok([started.elapsed().as_secs_f64(), peak]);
        }
        std::thread::sleep(Duration::from_millis(1));
    }
}

pub(crate) fn median(mut figures: Vec<f64>) -> f64 {
    figures.sort_by(f64::total_cmp);
    figures[figures.len() / 2]
}

/// How many seconds `work` takes.
pub(crate) fn time<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let started = Instant::now();
    let result = work();
    (started.elapsed().as_secs_f64(), result)
}

/// The seconds of one run, which must end with a status of at most `worst`.
pub(crate) fn run(command: &mut Command, worst: i32) -> Result<f64> {
    let (seconds, output) = time(|| command.stdout(Stdio::null()).output());
    let program = command.get_program().display();
    let output = output.with_context(|| format!("{program} cannot be started"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(
        output.status.code().is_some_and(|code| code <= worst),
        "{program} failed: {complaint}"
    );
    Ok(seconds)
}

/// The median seconds of each task. They take turns, so that a slow spell hits them all.
pub(crate) fn medians<const N: usize>(
    rounds: usize,
    mut tasks: [&mut dyn FnMut() -> Result<f64>; N],
) -> Result<[f64; N]> {
    let mut times = [(); N].map(|()| Vec::new());
    for _ in 0..rounds {
        for (task, times) in tasks.iter_mut().zip(&mut times) {
            times.push(task()?);
        }
    }
    Ok(times.map(median))
}

pub(crate) fn line(work: &str, seconds: f64, ratio: f64, of: &str) {
    println!("  {work:<44}{:>10.1} ms {ratio:>8.2}× {of}", seconds * 1e3);
}
