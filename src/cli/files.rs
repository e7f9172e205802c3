//! Which input goes to which output, for `tag` and `convert`.

use super::{Reading, progress, say, warn};
use crate::stream::{self, Sink};
use crate::{Error, Result, Tagger};
use clap::Args;
use indicatif::ProgressBar;
use priscian_corpus::formats::{Format, Reader, Writer};
use priscian_corpus::input::files_under;
use priscian_corpus::output::AtomicFile;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct Job {
    /// Files or folders [default: standard input]
    #[arg(value_name = "FILE")]
    inputs: Vec<PathBuf>,
    /// A file, or a folder that gets one file for each input [default: standard output]
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// conllu, table, tei, apn, zpn, tsv, csv, vertical, jsonl, text or words [default: by the output's extension; table on a terminal; else conllu]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    /// The work code that begins each line of an APN file
    #[arg(long, value_name = "CODE", default_value = "X01")]
    work: String,
    #[command(flatten)]
    reading: Reading,
}

/// Refuses an output that is one of the inputs, under whatever name.
pub fn protect<'a>(inputs: impl IntoIterator<Item = &'a PathBuf>, output: &Path) -> Result<()> {
    let Some(real) = output.canonicalize().ok().filter(|real| real.is_file()) else { return Ok(()) };
    match inputs.into_iter().any(|input| input.canonicalize().is_ok_and(|input| input == real)) {
        true => {
            Err(Error::file(output.display(), "this is also an input, and would be overwritten; choose another name"))
        }
        false => Ok(()),
    }
}

struct Run<'a> {
    job: &'a Job,
    tagger: Option<&'a Tagger>,
    bar: ProgressBar,
    /// Bytes in the files that are done.
    done: u64,
    failed: usize,
}

fn size(path: &Path) -> u64 {
    path.metadata().map_or(0, |found| found.len())
}

/// Huge pages make a short run a tenth faster, but raise the peak memory of a long one by a third.
/// An input of size 0 may be a pipe of any length.
fn spare_memory_unless_short(bytes: u64) {
    #[cfg(target_os = "linux")]
    if !(1..4 << 20).contains(&bytes) {
        _ = rustix::thread::disable_transparent_huge_pages(true);
    }
    #[cfg(not(target_os = "linux"))]
    let _ = bytes;
}

impl Run<'_> {
    fn copy(&mut self, input: &Path, sink: &mut Sink) -> Result<()> {
        let before = self.done;
        self.done += size(input);
        let warnings = stream::run(self.tagger, self.job.reading.open(input)?, sink, &|read| {
            self.bar.set_position(before + read)
        })?;
        self.bar.suspend(|| warnings.iter().for_each(warn));
        Ok(())
    }

    fn skip(&mut self, error: &Error) {
        self.bar.suspend(|| say(error));
        self.failed += 1;
    }

    /// Among several files a bad one is skipped whole, so each is read through before it is written.
    fn all_to(&mut self, inputs: &[PathBuf], sink: &mut Sink) -> Result<()> {
        for input in inputs {
            let check =
                || Reader::open(input, &self.job.reading.options())?.try_for_each(|sentence| sentence.map(drop));
            let can_read_twice = input.metadata().map_or(input.as_os_str() != "-", |found| found.is_file());
            match (inputs.len() > 1 && can_read_twice).then(check) {
                Some(Err(error)) => self.skip(&error),
                _ => self.copy(input, sink)?,
            }
        }
        sink.finish()
    }

    fn write_file(&mut self, inputs: &[PathBuf], path: &Path, format: Format) -> Result<()> {
        let (mut file, failed) = (AtomicFile::create(path)?, self.failed);
        self.all_to(inputs, &mut self.job.sink(&path.display().to_string(), &mut file, inputs, format))?;
        if self.failed - failed == inputs.len() { Ok(()) } else { file.commit() }
    }

    fn write_folder(&mut self, inputs: &[PathBuf], folder: &Path, format: Format) {
        let protected: BTreeSet<PathBuf> = inputs.iter().filter_map(|input| input.canonicalize().ok()).collect();
        let name = |input: &PathBuf| {
            let under =
                self.job.inputs.iter().filter(|given| given.is_dir()).find_map(|given| input.strip_prefix(given).ok());
            let name = under.map_or_else(|| PathBuf::from(input.file_name().unwrap_or_default()), Path::to_path_buf);
            if name.extension().is_some_and(|extension| extension == "gz") { name.with_extension("") } else { name }
        };
        let mut uses: BTreeMap<PathBuf, usize> = BTreeMap::new();
        inputs.iter().for_each(|input| *uses.entry(name(input).with_extension(format.extension())).or_default() += 1);
        let mut written = BTreeSet::new();
        for input in inputs {
            // `a.txt` and `a.xml` keep their extensions, so that neither replaces the other.
            let short = name(input).with_extension(format.extension());
            let path = folder.join(if uses[&short] == 1 {
                short
            } else {
                format!("{}.{}", name(input).display(), format.extension()).into()
            });
            let mut write = || {
                protect(path.canonicalize().ok().and_then(|real| protected.get(&real)), &path)?;
                if !written.insert(path.clone()) {
                    return Err(Error::file(
                        input.display(),
                        format!("another input of this name has gone to {}", path.display()),
                    ));
                }
                std::fs::create_dir_all(path.parent().unwrap_or(folder))
                    .map_err(|source| Error::io(folder.display(), source))?;
                self.write_file(std::slice::from_ref(input), &path, format)
            };
            if let Err(error) = write() {
                self.skip(&error);
            }
        }
    }
}

impl Job {
    fn sink<'a>(&self, name: &str, output: &'a mut (dyn Write + Send), inputs: &[PathBuf], format: Format) -> Sink<'a> {
        let mut writer = Writer { work: self.work.clone(), ..Writer::new(format) };
        if let Some(stem) = inputs[0].file_stem().filter(|&stem| inputs.len() == 1 && stem != "-") {
            writer.title = stem.to_string_lossy().into();
        }
        Sink::new(name, output, writer, inputs.len() > 1)
    }

    /// Whether the output is a format that lists every candidate.
    pub fn needs_candidates(&self) -> bool {
        self.to.or(self.output.as_deref().and_then(Format::from_path)) == Some(Format::Zpn)
    }

    /// `also_read` are the other files that must not be overwritten.
    pub fn run(&self, tagger: Option<&Tagger>, also_read: &[PathBuf]) -> Result<()> {
        let mut inputs = if self.inputs.is_empty() { vec!["-".into()] } else { files_under(&self.inputs)? };
        let output = self.output.as_deref().filter(|path| path.as_os_str() != "-");
        let is_folder = |path: &Path| {
            path.is_dir()
                || path.to_string_lossy().ends_with(['/', '\\'])
                || path.extension().is_none() && !path.exists() && self.inputs.iter().any(|input| input.is_dir())
        };
        // What an earlier run wrote into a folder inside the input folder is no input.
        let is_given = |folder: &PathBuf| {
            self.inputs.iter().any(|given| given.canonicalize().is_ok_and(|given| given.starts_with(folder)))
        };
        if let Some(folder) = output
            .filter(|path| path.is_dir())
            .and_then(|path| path.canonicalize().ok())
            .filter(|folder| !is_given(folder))
        {
            inputs.retain(|input| !input.canonicalize().is_ok_and(|input| input.starts_with(&folder)));
        }
        if inputs.is_empty() {
            return Err(Error::file(self.inputs[0].display(), "there is no file in this folder"));
        }
        let on_terminal = output.is_none() && std::io::stdout().is_terminal();
        let named = output.filter(|path| !is_folder(path)).and_then(Format::from_path);
        let format = self.to.or(named).unwrap_or(if on_terminal { Format::Table } else { Format::Conllu });
        let bytes = inputs.iter().map(|input| size(input)).sum();
        spare_memory_unless_short(bytes);
        let bar = progress::reading(bytes, !on_terminal);
        let mut run = Run { job: self, tagger, bar, done: 0, failed: 0 };
        match output {
            None => run.all_to(&inputs, &mut self.sink("standard output", &mut std::io::stdout(), &inputs, format))?,
            Some(folder) if is_folder(folder) && self.inputs.is_empty() => {
                return Err(Error::file(folder.display(), "this is a folder; standard input needs the name of a file"));
            }
            Some(folder) if is_folder(folder) => run.write_folder(&inputs, folder, format),
            Some(path) => {
                protect(inputs.iter().chain(also_read), path)?;
                run.write_file(&inputs, path, format)?;
            }
        }
        match run.failed {
            0 => Ok(()),
            failed => Err(Error::Other(format!("{failed} of {} files were skipped", inputs.len()))),
        }
    }
}
