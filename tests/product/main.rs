//! The program as its users meet it. Nothing here needs a corpus, Collatinus or a network.

mod collatinus;
mod dictionary;
mod evaluation;
mod files;
mod latin;
mod library;
mod modules;
mod review;
mod stats;
mod steering;
mod stored;
mod training;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

fn fixture(name: &str) -> String {
    format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// Options that take no lexicon from the computer that runs the tests.
fn bare_options() -> priscian::Options {
    let mut options = priscian::Options::default();
    [options.collatinus, options.personal, options.lila] = std::array::from_fn(|_| priscian::Location::None);
    options.added_modules = false;
    options
}

/// A folder that is also the home, so that no installed lexicon or cache is seen.
struct Sandbox(tempfile::TempDir);

struct Outcome {
    status: i32,
    out: String,
    err: String,
}

impl Sandbox {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_priscian"));
        command.args(arguments).current_dir(&self.0).env("PRISCIAN_HOME", self.path("home"));
        for name in ["COLLATINUS", "LINKS", "PERSONAL", "LILA"] {
            command.env_remove(format!("PRISCIAN_{name}"));
        }
        command.env("XDG_DATA_DIRS", self.path("shared"));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, arguments: &[&str], input: &str) -> Outcome {
        let mut child = self.command(arguments).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.to_string());
        std::thread::spawn(move || stdin.write_all(input.as_bytes()));
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Outcome { status: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
    }

    /// The output of a run that must succeed.
    fn ok(&self, arguments: &[&str], input: &str) -> String {
        let outcome = self.run(arguments, input);
        assert_eq!(outcome.status, 0, "{arguments:?}: {}", outcome.err);
        outcome.out
    }

    /// Checks that a run fails with status 1 and this in its message.
    fn fails(&self, arguments: &[&str], input: &str, message: &str) {
        let outcome = self.run(arguments, input);
        assert!(
            outcome.status == 1 && outcome.err.contains(message),
            "{arguments:?}: {} {}",
            outcome.status,
            outcome.err
        );
    }
}

/// The word rows of CoNLL-U.
fn rows(conllu: &str) -> Vec<Vec<&str>> {
    conllu
        .lines()
        .map(|line| line.split('\t').collect::<Vec<_>>())
        .filter(|row| row[0].parse::<u32>().is_ok())
        .collect()
}

fn row<'a>(conllu: &'a str, form: &str) -> Vec<&'a str> {
    rows(conllu).into_iter().find(|row| row[1] == form).unwrap_or_else(|| panic!("no {form} in\n{conllu}"))
}
