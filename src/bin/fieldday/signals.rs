//! Ctrl-C, SIGTERM and SIGHUP stop the search and not the process, so that the best plan is written.

use std::sync::atomic::{AtomicBool, Ordering};

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

fn interrupt() {
    IS_INTERRUPTED.store(true, Ordering::Relaxed);
}

pub(crate) fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Ordering::Relaxed)
}

/// Call it before any other thread starts. Gives a warning if the signals cannot be caught.
pub(crate) fn catch_interrupts() -> Option<String> {
    catch().err().map(|error| format!("Ctrl-C or a signal will end the run without a result: {error}"))
}

#[cfg(unix)]
fn catch() -> std::io::Result<()> {
    use nix::sys::signal::{SIGHUP, SIGINT, SIGTERM, SigSet};

    // A run under `nohup` is meant to outlive its terminal. Linux lists the ignored signals, with SIGHUP as bit 0.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    let signals =
        SigSet::from_iter([SIGINT, SIGTERM].into_iter().chain((ignored.unwrap_or(0) & 1 == 0).then_some(SIGHUP)));
    signals.thread_block()?;
    let waiting = std::thread::Builder::new().spawn(move || signals.wait().map(|_| interrupt()));
    waiting.map(drop).inspect_err(|_| _ = signals.thread_unblock())
}

#[cfg(not(unix))]
fn catch() -> std::io::Result<()> {
    ctrlc::set_handler(interrupt).map_err(std::io::Error::other)
}
