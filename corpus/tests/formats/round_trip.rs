//! What a format writes, it reads back.

use crate::{read, sample, write};
use priscian_corpus::formats::Format;
use priscian_corpus::{Analysis, Sentence, Token, Word};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn analyses() -> Vec<Analysis> {
    let words = sample().into_iter().flat_map(|sentence| sentence.tokens).flat_map(|token| token.words);
    words
        .filter_map(|word| word.analysis)
        .filter(|analysis| matches!(analysis.tag.xpos(), "A1" | "A2" | "B6" | "C6"))
        .collect()
}

fn sentences(form: &'static str) -> impl Strategy<Value = Vec<Sentence>> {
    let que = sample()[0].tokens[3].words[1].analysis.clone();
    let token = (form, prop::sample::select(analyses()), any::<bool>(), 1..99u8).prop_map(
        move |(form, analysis, has_que, verse)| {
            let mut token = Token::new(&form);
            token.words[0].analysis = Some(analysis);
            token.citation = Some(format!("Locus_{verse}").into());
            if has_que {
                token.form.push_str("que");
                token.words.push(Word::new("que"));
                token.words[1].analysis = que.clone();
            }
            token
        },
    );
    let sentence = prop::collection::vec(token, 1..6).prop_map(|tokens| {
        let mut sentence = Sentence::default();
        sentence.tokens = tokens;
        sentence
    });
    prop::collection::vec(sentence, 1..4)
}

fn view<T>(sentences: &[Sentence], of_word: impl Fn(&Token, &Word) -> T) -> Vec<Vec<T>> {
    sentences
        .iter()
        .map(|sentence| {
            sentence.tokens.iter().flat_map(|token| token.words.iter().map(|word| of_word(token, word))).collect()
        })
        .collect()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(4), cases: 100, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn full_formats_keep_everything(original in sentences("[a-zāλ=+@'\"<>&,;\\\\#-]{0,4}[a-z]{2}")) {
        let all = |token: &Token, word: &Word| (token.form.clone(), token.citation.clone(), word.form.clone(), word.analysis.clone());
        for format in [Format::Conllu, Format::Csv, Format::Jsonl, Format::Tei] {
            prop_assert_eq!(view(&read(write(format, &original)), all), view(&original, all), "{}", format);
        }
    }

    #[test]
    fn lasla_formats_keep_lemma_and_grammar(original in sentences("[a-i]{2,9}")) {
        let grammar = |token: &Token, word: &Word| {
            let analysis = word.analysis.clone().unwrap();
            (token.form.clone(), token.citation.clone(), word.form.clone(), analysis.headword(), analysis.tag.core())
        };
        for format in [Format::Apn, Format::Zpn, Format::Tsv] {
            prop_assert_eq!(view(&read(write(format, &original)), grammar), view(&original, grammar), "{}", format);
        }
    }

    #[test]
    fn the_vertical_format_keeps_form_lemma_and_tag(original in sentences("[a-z<>&]{0,4}[a-z]")) {
        let shown = |_: &Token, word: &Word| word.analysis.as_ref().map(|analysis| (word.form.clone(), analysis.lemma.clone(), analysis.tag.morph(), analysis.tag.upos()));
        prop_assert_eq!(view(&read(write(Format::Vertical, &original)), shown), view(&original, shown));
    }

    #[test]
    fn plain_text_loses_no_letter(text in "[a-eA-Cā .,;:?'\"()\\[\\]\\n\\r-]{0,80}") {
        let letters = |text: &str| text.chars().filter(|c| c.is_alphabetic()).collect::<String>();
        let sentences = crate::read_with(text.clone(), |options| (options.format, options.references) = (Some(Format::Text), "none".parse().unwrap())).unwrap();
        prop_assert_eq!(letters(&crate::shape(&sentences)), letters(&text));
        for token in sentences.iter().flat_map(|sentence| &sentence.tokens) {
            prop_assert_eq!(letters(&text[token.span().unwrap()]), letters(&token.form));
        }
    }
}
