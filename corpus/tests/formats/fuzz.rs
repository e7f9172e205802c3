//! The fuzz target of every reader: mutated files must be read or refused, and never panic.
//! `FUZZ_ROUNDS=1000000 cargo test fuzz` runs it for longer.

use crate::{sample, try_write, write};
use priscian_corpus::formats::{Format, ReadOptions, Reader};
use priscian_corpus::input::Input;
use priscian_corpus::lasla::statistics::Statistics;

const FORMATS: [Format; 9] = [
    Format::Conllu,
    Format::Tei,
    Format::Zpn,
    Format::Tsv,
    Format::Csv,
    Format::Vertical,
    Format::Jsonl,
    Format::Text,
    Format::Words,
];
const PIECES: [&str; 24] = [
    "\t",
    "\n",
    "\r",
    " ",
    "<",
    ">",
    "&",
    "\"",
    "-\n",
    "[",
    "]",
    "ā",
    "\u{304}",
    "\u{FEFF}",
    "λ",
    "99999999999999999999",
    "0",
    "_",
    ".",
    "<lb break='no'/>",
    "<w>",
    "</w>",
    "&e;",
    "$",
];

fn seeds() -> Vec<(Format, Vec<u8>)> {
    let edition = "<?xml version='1.0'?><!DOCTYPE TEI [<!ENTITY e 'ā b'>]><TEI><text><div n='1'><sp><speaker>A</speaker><l>Rē<hi>x im</hi>pe- <lb break='no'/>rat &e;\
        <choice><sic>a</sic><corr>b</corr></choice><![CDATA[c d]]><w lemma='x'>ā</w><w join='left'>que</w></l></sp></div></text></TEI>";
    let page = "LIBER I\n[ 1 ] Cn. Fābi-\nus ho[mi]nēs 'st. 2 SOS. omnibu' 1.2 §3 ...   5\nXII. “λόγος;” (?)";
    let own = [
        (Format::Tei, edition.into()),
        (Format::Text, page.into()),
        (Format::Text, crate::text::zipped("content.xml", "<a><text:p>Rex &amp;<text:s/></text:p></a>")),
    ];
    FORMATS.map(|format| (format, write(format, &sample()).into_bytes())).into_iter().chain(own).collect()
}

fn mutate(bytes: &mut Vec<u8>, random: &mut fastrand::Rng) {
    let start = random.usize(..=bytes.len());
    let range = start..(start + random.usize(..12)).min(bytes.len());
    match random.u8(..8) {
        0 => drop(bytes.drain(range)),
        1 => drop(bytes.splice(start..(start + 1).min(bytes.len()), [random.u8(..)])),
        2 => {
            let (copy, at) = (bytes[range].to_vec(), random.usize(..=bytes.len()));
            bytes.splice(at..at, copy);
        }
        3 => bytes.truncate(start.max(bytes.len() / 2)),
        _ => {
            drop(bytes.splice(
                start..(start + random.usize(..2)).min(bytes.len()),
                PIECES[random.usize(..PIECES.len())].bytes(),
            ))
        }
    }
}

fn exercise(bytes: Vec<u8>, options: &ReadOptions) -> priscian_corpus::Result<()> {
    let mut reader = Reader::new(Input::new("file", std::io::Cursor::new(bytes), None)?, options)?;
    let edition = reader.take_edition();
    let mut sentences = reader.collect::<Result<Vec<_>, _>>()?;
    if let Some(edition) = edition {
        let tagged = edition.with_annotation(&sentences).0;
        assert!(crate::read_with(tagged.clone(), |options| options.format = Some(Format::Tei)).is_ok(), "{tagged}");
        sentences.iter_mut().for_each(|sentence| edition.locate(sentence));
    }
    FORMATS.into_iter().chain([Format::Table]).for_each(|format| drop(try_write(format, &sentences)));
    let conllu = write(Format::Conllu, &sentences);
    assert!(
        conllu.lines().all(|line| line.is_empty() || line.starts_with('#') || line.split('\t').count() == 10),
        "{conllu}"
    );
    let mut statistics = Statistics::default();
    sentences.iter().for_each(|sentence| statistics.add(sentence));
    statistics.words().for_each(drop);
    Ok(())
}

#[test]
fn fuzzed_files_never_panic() {
    let (seeds, mut accepted) = (seeds(), [0, 0]);
    for seed in 0..std::env::var("FUZZ_ROUNDS").map_or(6000, |rounds| rounds.parse().unwrap()) {
        let mut random = fastrand::Rng::with_seed(seed);
        let (format, mut bytes) = seeds[random.usize(..seeds.len())].clone();
        (0..random.usize(1..5)).for_each(|_| mutate(&mut bytes, &mut random));
        let mut options = ReadOptions::default();
        options.format = random.bool().then_some(format);
        let outcome = std::panic::catch_unwind(|| exercise(bytes.clone(), &options).is_ok());
        accepted
            [usize::from(outcome.unwrap_or_else(|_| panic!("seed {seed}: {:?}", String::from_utf8_lossy(&bytes))))] +=
            1;
    }
    assert!(accepted.iter().all(|&count| count > 0));
}
