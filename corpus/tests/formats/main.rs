//! The readers and writers, without any tagging.

mod apn;
mod fuzz;
mod round_trip;
mod sheets;
mod tei;
mod text;

use priscian_corpus::formats::{Format, ReadOptions, Reader, Writer};
use priscian_corpus::input::Input;
use priscian_corpus::{Result, Sentence};

fn read_with(bytes: impl Into<Vec<u8>>, change: impl FnOnce(&mut ReadOptions)) -> Result<Vec<Sentence>> {
    let mut options = ReadOptions::default();
    change(&mut options);
    Reader::new(Input::new("file", std::io::Cursor::new(bytes.into()), options.encoding)?, &options)?.collect()
}

fn read(bytes: impl Into<Vec<u8>>) -> Vec<Sentence> {
    read_with(bytes, |_| ()).unwrap()
}

fn refusal(bytes: impl Into<Vec<u8>>) -> String {
    read_with(bytes, |_| ()).unwrap_err().to_string()
}

fn try_write(format: Format, sentences: &[Sentence]) -> Result<String, String> {
    let (writer, mut out) = (Writer::new(format), String::new());
    (1..).zip(sentences).try_for_each(|(number, sentence)| writer.write(sentence, number, &mut out))?;
    Ok(out + writer.footer())
}

fn write(format: Format, sentences: &[Sentence]) -> String {
    try_write(format, sentences).unwrap()
}

/// Tokens separated by spaces, and sentences by bars.
fn shape(sentences: &[Sentence]) -> String {
    sentences
        .iter()
        .map(|sentence| sentence.tokens.iter().map(|token| token.form.as_str()).collect::<Vec<_>>().join(" "))
        .collect::<Vec<_>>()
        .join(" | ")
}

fn citation(sentences: &[Sentence], form: &str) -> String {
    let token = sentences.iter().flat_map(|sentence| &sentence.tokens).find(|token| token.form == form).unwrap();
    token.citation.as_deref().unwrap_or_default().into()
}

/// Annotated sentences with an enclitic, compound tenses, a crasis, Greek and punctuation.
fn sample() -> Vec<Sentence> {
    let rows = [
        "1 Roma roma PROPN A1 Case=Nom|Gender=Fem|InflClass=IndEurA|Number=Sing LASLAVariant=N|CitationHierarchy=Liber_1,Capitulum_2",
        "2 capta capio VERB Y5 Aspect=Perf|Case=Nom|Degree=Pos|Gender=Fem|InflClass=LatI2|Number=Sing|VerbForm=Part|Voice=Pass LASLAVariant=2",
        "3 erat sum AUX Z5 Aspect=Imp|InflClass=LatAnom|Mood=Ind|Number=Sing|Person=3|Tense=Past|VerbForm=Fin LASLAVariant=2",
        "4-5 virique _ _ _ _ _",
        "4 viri uir NOUN A2 Case=Nom|Gender=Masc|InflClass=IndEurO|Number=Plur Conf=0.75",
        "5 que que CCONJ S _ _",
        "6 fugati fugo VERB Y1 Aspect=Perf|Case=Nom|Degree=Pos|Gender=Masc|InflClass=LatA|Number=Plur|VerbForm=Part|Voice=Pass SpaceAfter=No",
        "7 . . PUNCT _ _ _",
        "",
        "1-2 necessest _ _ _ _ _",
        "1 necesse necesse ADJ C6 Degree=Pos _",
        "2 est sum AUX B6 Aspect=Imp|InflClass=LatAnom|Mood=Ind|Number=Sing|Person=3|Tense=Pres|VerbForm=Fin LASLAVariant=1",
        "3 λόγος λόγος X _ _ _",
    ];
    let line = |row: &str| {
        row.rsplit_once(' ')
            .map_or(String::new(), |(first, misc)| format!("{}\t_\t_\t_\t{misc}", first.replace(' ', "\t")))
    };
    read(rows.map(line).join("\n"))
}
