//! Progress on standard error: a bar on a terminal, and plain lines elsewhere.

use indicatif::{ProgressBar, ProgressStyle};
use std::io::{IsTerminal, Write};
use std::time::Instant;

pub fn bar(length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3} % {eta:>4} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(length).with_style(style).with_finish(indicatif::ProgressFinish::AndClear)
}

/// A bar over so many bytes of input, if they are enough to take a while.
pub fn reading(bytes: u64, is_wanted: bool) -> ProgressBar {
    if is_wanted && bytes > 1 << 20 { bar(bytes) } else { ProgressBar::hidden() }
}

pub struct Stages {
    bar: ProgressBar,
    started: Instant,
}

impl Stages {
    pub fn new() -> Self {
        Self { bar: bar(1), started: Instant::now() }
    }
}

impl priscian_training::Progress for Stages {
    fn begin(&self, stage: &str, steps: usize) {
        self.bar.reset();
        self.bar.set_length(steps as u64);
        self.bar.set_message(stage.to_string());
        if !std::io::stderr().is_terminal() {
            self.note(stage);
        }
    }

    fn step(&self) {
        self.bar.inc(1);
    }

    fn note(&self, message: &str) {
        let seconds = self.started.elapsed().as_secs();
        self.bar.suspend(|| _ = writeln!(std::io::stderr(), "[{}:{:02}] {message}", seconds / 60, seconds % 60));
    }
}
