//! `priscian review`.

use super::{Reading, Tagging, files, print, say, warn};
use crate::{Options, Result, Sentence, Tagger};
use clap::Args;
use priscian_dictionary::Dictionary;
use priscian_dictionary::module::Lemma;
use priscian_editor::{Engine, Server};
use priscian_tagger::Settings;
use std::path::PathBuf;

#[derive(Args)]
pub struct Review {
    /// A raw or tagged text, or the saved work of an earlier review
    file: PathBuf,
    /// Where the work is saved [default: beside the text, as NAME.review.conllu]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// [default: any that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Only print the address, and start no browser
    #[arg(long)]
    no_open: bool,
    /// The language of translations, such as en, fr or de
    #[arg(long, alias = "lang", value_name = "CODE")]
    language: Option<String>,
    #[command(flatten)]
    tagging: Tagging,
    #[command(flatten)]
    reading: Reading,
}

struct Loaded {
    tagger: Tagger,
    options: Options,
}

impl Engine for Loaded {
    fn tag(&self, sentences: &mut [Sentence], candidates: bool) {
        self.tagger.tag_with(&Settings { candidates, ..self.tagger.settings.clone() }, sentences);
    }

    fn decode(&self, passage: &mut [Sentence], focus: Option<usize>, explain: bool) {
        let settings = Settings { focus, explain, candidates: explain, ..self.tagger.settings.clone() };
        self.tagger.with_worker_for(&settings, |tag| tag(passage));
    }

    fn dictionary(&self) -> Result<Dictionary<'_>> {
        self.tagger.dictionary(&[])
    }

    fn language(&self) -> &str {
        &self.options.language
    }

    fn with_lemma(&self, lemma: &Lemma) -> Result<(String, Box<dyn Engine>)> {
        let (key, _) = self.tagger.add_lemma(lemma, &self.options)?;
        Ok((key, Box::new(Self { tagger: Tagger::new(&self.options)?, options: self.options.clone() })))
    }

    fn sign(&self, sentence: &mut Sentence) {
        crate::stream::sign(sentence, &self.tagger.description());
    }
}

impl Review {
    pub fn run(&self) -> Result<()> {
        self.output.iter().try_for_each(|path| files::protect(self.tagging.files(), path))?;
        let server = Server::bind(self.port.unwrap_or(0))?;
        let mut options = Options { pin: true, ..self.tagging.options() };
        let tagger = super::words::in_language(options.clone(), self.language.as_ref())?;
        options.language.clone_from(&tagger.language);
        let review = priscian_editor::Review::open(
            &self.file,
            self.output.as_deref(),
            &self.reading.options(),
            Box::new(Loaded { tagger, options }),
        )?;
        print(&format!("{}\n", server.address()))?;
        review.warnings.iter().for_each(warn);
        say(format_args!("each change is saved to {}; Ctrl+C ends", review.work.display()));
        let ticket = server.ticket();
        if !self.no_open {
            std::thread::spawn(move || {
                open::that(ticket).inspect_err(|_| say("no browser could be started; open the address above"))
            });
        }
        server.run(review)
    }
}
