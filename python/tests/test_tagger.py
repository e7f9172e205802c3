import doctest
import pickle
import re
import sys
import threading
from pathlib import Path

import pandas
import priscian
import pytest

ROOT = Path(__file__).parents[2]
TEXT = "“Rēx 😀 populusque” vēnērunt. Nos quoque rosas legimus."
LONG = (ROOT / "examples/nauta.txt").read_text(encoding="utf-8") * 120


def test_words_have_offsets_confidence_and_candidates(tagger):
    document = tagger.tag(TEXT)
    assert [len(sentence) for sentence in document] == [8, 5]
    assert all(TEXT[word.start : word.end] == word.form and 0 <= word.confidence <= 1 for word in document.words)
    quoque, rosas = document[1].words[1:3]
    assert (rosas.lemma, rosas.upos, rosas.features["Case"]) == ("rosa", "NOUN", "Acc")
    assert "quo+que" in [candidate.division for candidate in quoque.candidates]
    assert sum(candidate.probability for candidate in quoque.candidates) == pytest.approx(1, abs=0.01)
    frame = pandas.DataFrame(document.to_records())
    assert frame[frame.token == "populusque"].lemma.tolist() == ["populus", "que"]
    assert tagger.tag("").to_conllu() == "" and not tagger.tag("").words


@pytest.mark.parametrize("format", ["conllu", "csv", "jsonl", "zpn"])
def test_output_is_the_commands(tagger, command, format):
    assert tagger.tag(LONG).write(format) == command("tag", "--to", format, text=LONG)


def test_a_batch_is_its_texts_one_by_one(tagger):
    texts = [TEXT, "", LONG, "Veni."]
    assert [one.to_conllu() for one in tagger.tag_batch(texts)] == [tagger.tag(text).to_conllu() for text in texts]


def test_a_batch_lets_other_threads_run(tagger):
    # With no forced switch, this thread gets the lock back before the other ends only if tagging releases it.
    interval, finished = sys.getswitchinterval(), []
    sys.setswitchinterval(1000)
    try:
        worker = threading.Thread(target=lambda: finished.append(tagger.tag_batch([LONG] * 10)))
        worker.start()
        assert not finished
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert len(finished[0]) == 10


def test_split_input_is_not_divided(tagger):
    document = tagger.tag_words([["Rex", "populusque"], ("venit",)])
    assert [[word.form for word in sentence] for sentence in document] == [["Rex", "populusque"], ["venit"]]
    assert document.words[2].candidates[0].lemma == "uenio"


def test_analyse_and_inflect(tagger):
    assert (priscian.analyse("attuli")[0].lemma, tagger.analyse("zorxq")) == ("affero", [])
    assert "rosārum" in [form.form for form in priscian.inflect("rosa")[0].forms]


def test_mistakes_raise_ordinary_exceptions(tagger, tmp_path):
    (tmp_path / "bad.conllu").write_text("1\tRex\n")
    for exception, message, mistake in [
        (FileNotFoundError, "nowhere", lambda: priscian.Tagger("nowhere")),
        (ValueError, "not a Priscian model", lambda: priscian.Tagger(tmp_path / "bad.conllu")),
        (ValueError, "bad.conllu:1", lambda: tagger.tag_file(tmp_path / "bad.conllu")),
        (ValueError, "hmm", lambda: priscian.Tagger(decoder="magic")),
        (ValueError, "sentence 2", lambda: tagger.tag_words([["Rex"], ["a\tb"]])),
        (ValueError, "longer than", lambda: tagger.tag("a" * 5000)),
        (ValueError, "surrogate", lambda: tagger.tag("\ud800")),
        (TypeError, "list of sentences", lambda: tagger.tag_words(["Rex", "venit"])),
        (TypeError, "bytes", lambda: tagger.tag(b"Rex")),
    ]:
        with pytest.raises(exception, match=message):
            mistake()


def test_taggers_and_documents_can_be_pickled():
    tagger = priscian.Tagger(decoder="hmm")
    document = tagger.tag(TEXT)
    assert pickle.loads(pickle.dumps(tagger)).tag(TEXT).to_conllu() == document.to_conllu()
    copy = pickle.loads(pickle.dumps(document))
    assert (copy.words, copy.write("csv")) == (document.words, document.write("csv"))
    assert copy.words[1].candidates == document.words[1].candidates


def test_a_worker_with_other_lexicons_refuses(monkeypatch):
    sent = pickle.dumps(priscian.Tagger(decoder="frequency"))
    monkeypatch.setenv("PRISCIAN_COLLATINUS", str(ROOT / "tests/fixtures/collatinus"))
    with pytest.raises(RuntimeError, match="Collatinus 7 lemmata"):
        pickle.loads(sent).tag(TEXT)


def test_the_documented_examples_run():
    assert doctest.testmod(priscian) == (0, 1)
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "python/README.md").read_text(encoding="utf-8"), re.DOTALL)
    assert blocks
    exec("\n".join(blocks), {})
