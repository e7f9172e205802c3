import subprocess
import sys
from pathlib import Path

import spacy

ROOT = Path(__file__).parents[2]


def test_spacy_gets_the_analyses_on_its_own_tokens(tmp_path):
    nlp = spacy.blank("la")
    nlp.add_pipe("priscian", config={"options": {"threads": 1}})
    nlp.to_disk(tmp_path)
    text = "Cn. Fabius  mecum venit. Rex populusque\nrosas amant."
    for doc in [nlp(text), *spacy.load(tmp_path).pipe([text])]:
        tokens = {token.text: token for token in doc}
        assert (tokens["rosas"].lemma_, tokens["rosas"].pos_, tokens["rosas"].morph.get("Case")) == (
            "rosa",
            "NOUN",
            ["Acc"],
        )
        assert (tokens["populusque"].lemma_, tokens["populusque"]._.enclitics) == ("populus", ["que"])
        assert [sentence[0].text for sentence in doc.sents][1:] == ["Rex"]
        assert tokens["amant"]._.confidence > 0.9 and doc.to_bytes()


def test_dask_writes_what_the_command_writes(tmp_path, command):
    texts = tmp_path / "texts"
    (texts / "verse").mkdir(parents=True)
    for name, source in [
        ("a.txt", "examples/nauta.txt"),
        ("b.txt", "tests/fixtures/small.txt"),
        ("verse/c.xml", "tests/fixtures/version-1.xml"),
    ]:
        (texts / name).write_bytes((ROOT / source).read_bytes() * (30 if name.endswith("txt") else 1))
    command("tag", texts, "-o", f"{tmp_path}/command/")
    subprocess.run([sys.executable, ROOT / "python/examples/dask_corpus.py", texts, tmp_path / "dask"], check=True)
    written = [
        {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}
        for folder in (tmp_path / "command", tmp_path / "dask")
    ]
    assert len(written[0]) == 3 and written[0] == written[1]
